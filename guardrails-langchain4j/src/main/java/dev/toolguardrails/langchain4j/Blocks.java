package dev.toolguardrails.langchain4j;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.text.Text;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The blocks that come from the adapter, not from the hook. */
final class Blocks {
  private static final Logger LOG = LoggerFactory.getLogger(Blocks.class);

  private Blocks() {}

  /** Thrown on, the failure would reach the tool error handler, which may show it to the model. */
  static Decision unchecked(ToolCall call, RuntimeException failure) {
    LOG.error("Blocked a call to {}: it could not be checked", Text.name(call.name()), failure);
    return block(
            Outcome.DENY,
            Violation.Code.INTERNAL_ERROR,
            call,
            "It could not be checked.",
            "Do not resend it; tell the user.")
        .build();
  }

  static Decision renamed(ToolCall call, String name) {
    return block(
            Outcome.RETRY,
            Violation.Code.UNKNOWN_TOOL,
            call,
            "Use the tool " + Text.name(name) + " instead.",
            "Send it again under that name.")
        .suggestions(List.of(name))
        .build();
  }

  static Decision unknown(ToolCall call) {
    return block(
            Outcome.RETRY,
            Violation.Code.UNKNOWN_TOOL,
            call,
            "There is no such tool.",
            "Use one of the tools on offer.")
        .build();
  }

  private static Decision.Builder block(
      Outcome outcome, Violation.Code code, ToolCall call, String cause, String next) {
    return Decision.builder(outcome, call)
        .violations(List.of(Violation.of(code, "", cause)))
        .systemMessage(
            "⚠️ Blocked %s call. %s\nThe call did not run. %s"
                .formatted(Text.name(call.name()), cause, next));
  }
}
