package dev.toolguardrails;

import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.text.Text;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Everything that the guard logs, none of which holds an argument's value. */
final class Log {
  private static final String EVENT = "tool_validation_failed";
  private static final Logger LOGGER = LoggerFactory.getLogger(Guardrails.class);

  private Log() {}

  /** A call was blocked, or ran with faults. */
  static void validationFailed(Review review, Outcome outcome, Events events) {
    if (!LOGGER.isWarnEnabled()) {
      return;
    }
    String tool = Text.name(Events.name(review));
    List<Violation.Code> codes = Events.codes(review);
    List<String> fields = events.fields(review, finding -> true);
    Throwable failure = review.notes().failure();
    LOGGER
        .atWarn()
        .addKeyValue("event", EVENT)
        .addKeyValue("tool", tool)
        .addKeyValue("outcome", outcome)
        .addKeyValue("codes", codes)
        .addKeyValue("fields", fields)
        .setCause(failure == null ? null : withoutMessage(failure))
        .log(EVENT + " tool={} outcome={} codes={} fields={}", tool, outcome, codes, fields);
  }

  static void schemaProblem(String tool, String problem) {
    LOGGER.warn("tool_schema_problem tool={}: {}", Text.name(tool), problem);
  }

  static void policyProblem(String problem) {
    LOGGER.warn("tool_policy_problem: {}", problem);
  }

  static void storeFailed(Throwable failure) {
    failed("The state store", failure);
  }

  /** Something failed that the guard can do without. */
  static void ignored(String what, Throwable failure) {
    LOGGER.warn("The guard went on without {}, which failed", what, withoutMessage(failure));
  }

  /** The state store's and the listeners' own messages are safe: they never see a secret. */
  static void failed(String what, Throwable failure) {
    LOGGER.warn("{} failed: {}", what, Text.line(failure.toString(), 500));
  }

  /** Code that sees arguments may quote them in its exception, so only debug level shows that. */
  private static Throwable withoutMessage(Throwable failure) {
    if (LOGGER.isDebugEnabled()) {
      return failure;
    }
    Throwable bare =
        new RuntimeException(
            failure.getClass().getName() + " (log at debug level for its message)");
    bare.setStackTrace(failure.getStackTrace());
    return bare;
  }
}
