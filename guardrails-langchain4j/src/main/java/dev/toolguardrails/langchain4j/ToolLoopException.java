package dev.toolguardrails.langchain4j;

import dev.langchain4j.exception.LangChain4jException;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.internal.text.Text;

/**
 * Ends an invocation whose model keeps sending calls that the guard blocks. Every call has its
 * answer in chat memory by then, so the conversation can go on with the next message.
 */
public final class ToolLoopException extends LangChain4jException {
  private static final long serialVersionUID = 1L;

  private final transient Decision decision;

  ToolLoopException(Decision decision) {
    super(
        "Stopped the run: the model keeps sending bad calls to "
            + Text.name(decision.call().name()));
    this.decision = decision;
  }

  /** The decision that stopped the run, with the last call and its faults. It is not serialized. */
  public Decision decision() {
    return decision;
  }
}
