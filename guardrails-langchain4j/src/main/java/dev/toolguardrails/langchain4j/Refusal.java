package dev.toolguardrails.langchain4j;

import dev.langchain4j.service.tool.ToolExecutionResult;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * The result of a call that did not run. It carries what the loop must do once the round is over.
 */
final class Refusal extends ToolExecutionResult {
  private final Decision decision;
  private final @Nullable RuntimeException ending;

  Refusal(Decision decision) {
    this(decision, decision.outcome() == Outcome.STOP ? new ToolLoopException(decision) : null);
  }

  Refusal(Decision decision, @Nullable RuntimeException ending) {
    super(builder().isError(true).resultText(decision.systemMessage()));
    this.decision = decision;
    this.ending = ending;
  }

  Decision decision() {
    return decision;
  }

  String trustedMessage() {
    return decision.trustedMessage();
  }

  /** Throws if the invocation is to end here. */
  void endIfDue() {
    if (ending != null) {
      throw ending;
    }
  }
}
