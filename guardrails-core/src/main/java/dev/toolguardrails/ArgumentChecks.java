package dev.toolguardrails;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.feedback.ArgumentFeedback;
import dev.toolguardrails.internal.feedback.Feedback;
import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.internal.feedback.Signature;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.JsonReader;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.pattern.StepBudget;
import dev.toolguardrails.internal.repair.Repair;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.Input;
import dev.toolguardrails.internal.validate.Validator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a call's arguments, validates them, and repairs them where that is asked for. */
final class ArgumentChecks {

  /**
   * What became of a call's arguments.
   *
   * @param call with any repairs
   * @param faults what is wrong with them, for the level to judge
   * @param failure what a check threw
   */
  record Checked(
      ToolCall call,
      JsonNode arguments,
      List<String> repairs,
      @Nullable Feedback faults,
      @Nullable Throwable failure) {

    static Checked unchanged(ToolCall call, JsonNode arguments) {
      return new Checked(call, arguments, List.of(), null, null);
    }

    Checked withFaults(Feedback feedback) {
      return new Checked(call, arguments, repairs, feedback, failure);
    }
  }

  private final Settings settings;
  private final JsonLimits limits;
  private final JsonLimits repairLimits;

  ArgumentChecks(Settings settings) {
    this.settings = settings;
    this.limits = settings.limits.json;
    this.repairLimits = limits.forSecondReading();
  }

  /**
   * The arguments, or a missing node if the text is no JSON object, which is a fault like any
   * other.
   *
   * @throws JsonSyntaxException if the text is over a limit
   */
  JsonNode read(ToolCall call) {
    JsonNode value = parse(call);
    return value.isObject() ? value : MissingNode.getInstance();
  }

  private JsonNode parse(ToolCall call) {
    try {
      return JsonReader.read(call.argumentsJson(), limits);
    } catch (JsonSyntaxException e) {
      if (e.kind() == JsonSyntaxException.Kind.TOO_LARGE) {
        throw e;
      }
      return MissingNode.getInstance();
    }
  }

  /**
   * Finds the faults of the arguments, or replaces the call with one that has none. It never
   * changes the tree.
   */
  Checked check(ResolvedTool tool, ToolCall call, JsonNode arguments) {
    Checked sent = Checked.unchanged(call, arguments);
    if (settings.has(Settings.Option.REJECT_BROKEN_SCHEMAS) && !tool.rules().problems().isEmpty()) {
      return sent.withFaults(
          Refusals.internalError(call.name(), "The tool's definition is broken."));
    }
    Input input = tool.rules().uncurated().validator().input();
    if (!arguments.isObject() && input.meansNoFields(call.argumentsJson())) {
      return check(tool, call.toBuilder().arguments("{}").build(), Json.object());
    }
    // A call that is known to be wrong never passes just because explaining it failed.
    boolean wrong = false;
    try {
      JsonNode value = input.isFields() ? null : input.read(call.argumentsJson(), parse(call));
      if (value == null && !arguments.isObject()) {
        wrong = true;
        return fix(tool, sent, List.of());
      }
      ArgumentRules.Rules rules = tool.rules().forCall(call, arguments);
      Validator.Result result =
          value == null
              ? validator(rules, call).validate(arguments, call.argumentsJson())
              : rules.signature().validator().validate(value);
      wrong = !result.isValid();
      if (!wrong) {
        return pass(tool, sent, rules, result);
      }
      return value == null
          ? fix(tool, sent, result.faults())
          : sent.withFaults(ArgumentFeedback.input(rules.signature(), value, result.faults()));
    } catch (StepBudget.ExhaustedException | JsonSyntaxException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError e) {
      return wrong ? failed(sent, e) : passIfFailingOpen(sent, e);
    }
  }

  private Checked fix(ResolvedTool tool, Checked sent, List<Fault> faults) {
    ToolCall call = sent.call;
    Repair repair =
        Repair.of(
                call.name(),
                call.argumentsJson(),
                arguments -> validator(tool.rules().forCall(call, arguments), call),
                repairLimits,
                tool.isRead())
            .orElse(null);
    ArgumentRules.Rules rules =
        tool.rules().forCall(call, repair == null ? sent.arguments : repair.arguments());
    if (repair != null && repair.result().isValid() && settings.has(Settings.Option.REPAIR)) {
      ToolCall repaired = call.toBuilder().arguments(repair.arguments()).build();
      return pass(
          tool,
          new Checked(
              repaired,
              read(repaired),
              repair.changes().lines(rules.signature().redaction()),
              null,
              null),
          rules,
          repair.result());
    }
    return sent.withFaults(
        faults.isEmpty()
            ? ArgumentFeedback.malformed(
                signature(rules, call), call.argumentsJson(), repair, limits)
            : ArgumentFeedback.invalid(
                signature(rules, call), sent.arguments, faults, repair, repairLimits));
  }

  /** The arguments pass the schemas; what is left is the tool's own check, and any that threw. */
  private Checked pass(
      ResolvedTool tool, Checked valid, ArgumentRules.Rules rules, Validator.Result result) {
    Throwable failure =
        result.checkFailure() == null ? rules.conditionFailure() : result.checkFailure();
    List<Fault> unbound = List.of();
    try {
      unbound = BindingFaults.of(tool.definition(), validator(rules, valid.call), valid.arguments);
    } catch (Exception | LinkageError | AssertionError e) {
      failure = e;
    }
    if (unbound.isEmpty()) {
      return failure == null ? valid : passIfFailingOpen(valid, failure);
    }
    try {
      return valid.withFaults(
          ArgumentFeedback.invalid(
              signature(rules, valid.call), valid.arguments, unbound, null, repairLimits));
    } catch (RuntimeException e) {
      return failed(valid, e);
    }
  }

  private Validator validator(ArgumentRules.Rules rules, ToolCall call) {
    Validator validator = rules.signature().validator();
    return settings.usesBlankMarker(call) ? validator.readingMarker() : validator;
  }

  private Signature signature(ArgumentRules.Rules rules, ToolCall call) {
    Signature tool = rules.signature();
    return new Signature(
        tool.name(),
        tool.declaredName(),
        validator(rules, call),
        tool.example(),
        tool.documentation(),
        tool.redaction());
  }

  private Checked passIfFailingOpen(Checked sent, Throwable failure) {
    if (settings.has(Settings.Option.FAIL_OPEN)) {
      Log.ignored("a check of the arguments", failure);
      return sent;
    }
    return failed(sent, failure);
  }

  /**
   * Like any fault of the arguments this is the level's to judge, so a trial run blocks nothing.
   */
  private static Checked failed(Checked sent, Throwable failure) {
    return new Checked(
        sent.call,
        sent.arguments,
        sent.repairs,
        Refusals.internalError(sent.call.name(), "A check of the arguments failed to run."),
        failure);
  }
}
