package dev.toolguardrails;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.feedback.ArgumentFeedback;
import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.internal.feedback.Signature;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.JsonReader;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.pattern.StepBudget;
import dev.toolguardrails.internal.repair.Repair;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.Validator;
import dev.toolguardrails.policy.Level;
import java.util.List;

/** Reads a call's arguments, validates them, and repairs them where that is asked for. */
final class ArgumentChecks {
  private final Settings settings;
  private final JsonLimits limits;
  private final JsonLimits repairLimits;

  ArgumentChecks(Settings settings) {
    this.settings = settings;
    this.limits = settings.limits.json;
    this.repairLimits = limits.forSecondReading();
  }

  /**
   * Only size blocks here. Text that is not JSON is a fault, and faults are the level's to judge.
   */
  boolean read(Review review) {
    try {
      JsonNode value = JsonReader.read(review.call.argumentsJson(), limits);
      review.arguments = value.isObject() ? value : MissingNode.getInstance();
    } catch (JsonSyntaxException e) {
      review.arguments = MissingNode.getInstance();
      if (e.kind() == JsonSyntaxException.Kind.TOO_LARGE) {
        return review.block(Refusals.tooLarge(review.call.name(), String.valueOf(e.getMessage())));
      }
    }
    review.rules = review.tool().rules(review.call, review.arguments);
    return true;
  }

  /** Notes the faults of the arguments, or replaces the call with one that has none. */
  boolean validate(Review review) {
    if (review.level == Level.DISABLED || review.faults != null) {
      return true;
    }
    if (!review.tool().problems().isEmpty()
        && settings.has(Settings.Option.REJECT_BROKEN_SCHEMAS)) {
      review.faults =
          Refusals.internalError(review.call.name(), "The tool's definition is broken.");
      return true;
    }
    // A call that is known to be wrong never passes just because explaining it failed.
    boolean wrong = !review.arguments.isObject();
    try {
      if (wrong) {
        return fix(review, List.of());
      }
      Validator.Result result =
          review
              .rules()
              .signature()
              .validator()
              .validate(review.arguments, review.call.argumentsJson());
      wrong = !result.isValid();
      return wrong ? fix(review, result.faults()) : pass(review, result);
    } catch (StepBudget.ExhaustedException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError e) {
      return wrong ? failed(review, e) : passIfFailingOpen(review, e);
    }
  }

  private boolean fix(Review review, List<Fault> faults) {
    ToolCall call = review.call;
    Repair repair =
        Repair.of(
                call.name(),
                call.argumentsJson(),
                arguments -> review.tool().rules(call, arguments).signature().validator(),
                repairLimits)
            .orElse(null);
    if (repair != null && repair.result().isValid() && settings.has(Settings.Option.REPAIR)) {
      review.repaired(call.toBuilder().arguments(repair.arguments()).build(), repair.changes());
      return read(review) && pass(review, repair.result());
    }
    Signature signature =
        review
            .tool()
            .rules(call, repair == null ? review.arguments : repair.arguments())
            .signature();
    review.faults =
        faults.isEmpty()
            ? ArgumentFeedback.malformed(signature, call.argumentsJson(), repair, limits)
            : ArgumentFeedback.invalid(signature, review.arguments, faults, repair, repairLimits);
    return true;
  }

  private boolean pass(Review review, Validator.Result result) {
    RuntimeException failure =
        result.checkFailure() == null ? review.rules().conditionFailure() : result.checkFailure();
    return failure == null || passIfFailingOpen(review, failure);
  }

  private boolean passIfFailingOpen(Review review, Throwable failure) {
    if (settings.has(Settings.Option.FAIL_OPEN)) {
      Log.ignored("a check of the arguments", failure);
      return true;
    }
    return failed(review, failure);
  }

  /**
   * Like any fault of the arguments this is the level's to judge, so a trial run blocks nothing.
   */
  private static boolean failed(Review review, Throwable failure) {
    review.failure = failure;
    review.faults =
        Refusals.internalError(review.call.name(), "A check of the arguments failed to run.");
    return true;
  }
}
