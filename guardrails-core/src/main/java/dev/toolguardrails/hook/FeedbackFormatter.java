package dev.toolguardrails.hook;

/** Replaces the wording of a blocked call's message. It must be thread-safe. */
@FunctionalInterface
public interface FeedbackFormatter {
  /**
   * Returns what the model is told. If this throws or returns blank text, the default is used.
   *
   * @param decision the block, whose {@link Decision#systemMessage()} is the default wording
   */
  String format(Decision decision);
}
