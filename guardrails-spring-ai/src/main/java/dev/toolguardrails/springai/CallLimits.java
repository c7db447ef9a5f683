package dev.toolguardrails.springai;

import org.springframework.ai.model.tool.ToolCallLimitExceededException;

/** Spring AI 2's own limit on tool calls, whose exception 1.1 does not have. */
final class CallLimits {
  private static final String BREACH =
      "org.springframework.ai.model.tool.ToolCallLimitExceededException";

  private CallLimits() {}

  static boolean isBreach(RuntimeException thrown) {
    return thrown.getClass().getName().equals(BREACH);
  }

  /** The exception with the blocked calls back in its history, which the delegate never saw. */
  static RuntimeException completed(RuntimeException breach, Round round) {
    return Breach.completed(breach, round);
  }

  /** A class of its own, which is loaded only once there has been a breach. */
  private static final class Breach {
    static RuntimeException completed(RuntimeException thrown, Round round) {
      ToolCallLimitExceededException breach = (ToolCallLimitExceededException) thrown;
      return new ToolCallLimitExceededException(
          breach.getToolName(),
          breach.getLimit(),
          round.cutShort(breach.getPartialToolExecutionResult()));
    }
  }
}
