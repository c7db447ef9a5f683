package dev.toolguardrails.internal.feedback;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.repair.Repair;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.Shape;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Feedback on a call whose arguments are wrong. */
public final class ArgumentFeedback {
  private ArgumentFeedback() {}

  /** The arguments are an object with these faults; the repair is what could be made of them. */
  public static Feedback invalid(
      Signature tool,
      JsonNode arguments,
      List<Fault> faults,
      @Nullable Repair repair,
      JsonLimits limits) {
    List<Finding> findings = new FaultWording(tool, arguments, faults, limits).findings();
    if (repair == null) {
      return explain(Feedback.about(tool), tool, arguments, faults, findings, limits);
    }
    // The model would meet these next, as with a bad item in an array that it sent as a string.
    Set<List<Object>> named =
        faults.stream().map(fault -> List.of(fault.kind(), fault.fields())).collect(toSet());
    List<Fault> hidden =
        repair.result().faults().stream()
            .filter(fault -> !named.contains(List.of(fault.kind(), fault.fields())))
            .toList();
    List<Finding> all =
        Stream.concat(
                findings.stream(),
                new FaultWording(tool, repair.arguments(), hidden, limits).findings().stream())
            .toList();
    return explain(
            Feedback.about(tool),
            tool,
            arguments,
            Stream.concat(faults.stream(), hidden.stream()).toList(),
            all,
            limits)
        .correction(Correction.of(tool, repair, limits));
  }

  /** The text is not one JSON object. If repair can read it, its other faults are named too. */
  public static Feedback malformed(
      Signature tool, String text, @Nullable Repair repair, JsonLimits limits) {
    Feedback feedback =
        Feedback.about(tool)
            .finding(
                Finding.ofArguments(
                    Violation.Code.MALFORMED_ARGUMENTS, SyntaxWording.of(text, limits)))
            .trusted(" Its arguments were not one valid JSON object.");
    return repair == null
        ? explain(feedback, tool, Json.object(), List.of(), List.of(), limits)
        : explain(feedback, tool, repair, limits);
  }

  /** Adds what is still wrong with arguments after repair, and their correction. */
  static Feedback explain(Feedback feedback, Signature tool, Repair repair, JsonLimits limits) {
    List<Fault> faults = repair.result().faults();
    List<Finding> findings = new FaultWording(tool, repair.arguments(), faults, limits).findings();
    return explain(feedback, tool, repair.arguments(), faults, findings, limits)
        .correction(Correction.of(tool, repair, limits));
  }

  /** Adds the faults, an example that shows the fields at fault, and the advice. */
  private static Feedback explain(
      Feedback feedback,
      Signature tool,
      JsonNode arguments,
      List<Fault> faults,
      List<Finding> findings,
      JsonLimits limits) {
    List<Finding> listed = findings.subList(0, Math.min(findings.size(), Feedback.MOST_LISTED));
    Shape shape = tool.validator().shape();
    List<Finding> declared =
        listed.stream()
            .filter(
                finding -> finding.fields().stream().allMatch(field -> isDeclared(field, shape)))
            .toList();
    String again = "Fix it and call " + Text.name(tool.name()) + " again.";
    return feedback
        .faults(findings, faults.size())
        .trusted(Feedback.missingSentence(declared))
        .example(
            Examples.of(tool, arguments, shown(faults, new Guesses(tool, arguments, limits)))
                .orElse(null))
        .advice(
            listed.stream().anyMatch(Finding::isMissing)
                ? again + " If you lack a value, ask the user; do not invent one."
                : again);
  }

  /** The fields at fault, with an unknown one standing for the field that it misspells. */
  private static List<Location> shown(List<Fault> faults, Guesses guesses) {
    return faults.stream()
        .limit(Feedback.MOST_LISTED)
        .flatMap(
            fault ->
                fault.kind() == Fault.Kind.UNKNOWN
                    ? guesses.field(fault.at()).map(fault.at().up()::field).stream()
                    : Stream.of(fault.at()))
        .toList();
  }

  /** The keys of a map are the model's own text, even where a schema judges its values. */
  private static boolean isDeclared(Location field, Shape shape) {
    return field.steps().stream()
        .allMatch(
            step ->
                step.key() == null
                    || shape.at(step.up()).fieldNames().contains(step.key())
                    || shape.at(step.up()).required().contains(step.key()));
  }
}
