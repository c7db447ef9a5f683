package dev.toolguardrails.hook;

/** What to do with a call. Only {@link #ALLOW} runs a tool. */
public enum Outcome {
  /** Run it; it may have been repaired, and may come with warnings. */
  ALLOW,
  /** The model should fix the call and send it again. */
  RETRY,
  /** Policy forbids the call; the model should not send it again. */
  DENY,
  /** The call is valid, but needs a person's approval. */
  ASK,
  /** The model keeps failing; end the run. */
  STOP
}
