package dev.toolguardrails.springai;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.internal.text.Text;
import java.util.List;
import org.springframework.ai.chat.messages.Message;

/** Ends a request whose model keeps sending calls that the guard blocks. */
public final class ToolLoopException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient Decision decision;
  private final transient List<Message> history;

  ToolLoopException(Decision decision, List<Message> history) {
    super("Stopped the run at a blocked call to " + Text.name(decision.call().name()));
    this.decision = decision;
    this.history = List.copyOf(history);
  }

  /** The decision that stopped the run, with the last call and its faults. It is not serialized. */
  public Decision decision() {
    return decision;
  }

  /**
   * The conversation so far, in which every call has its answer: the allowed calls of the last
   * round have run. It is not serialized.
   */
  public List<Message> conversationHistory() {
    return history;
  }
}
