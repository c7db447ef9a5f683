package dev.toolguardrails.internal.feedback;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.repair.Repair;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.Shape;
import dev.toolguardrails.internal.validate.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Feedback on a call whose arguments are wrong. */
public final class ArgumentFeedback {
  private ArgumentFeedback() {}

  /**
   * The arguments are an object with these faults; the repair is what could be made of them: null
   * if they are too large, or if the faults are those of the tool's own check.
   */
  public static Feedback invalid(
      Signature tool,
      JsonNode arguments,
      List<Fault> faults,
      @Nullable Repair repair,
      JsonLimits limits) {
    Feedback feedback = Feedback.about(tool);
    List<Finding> findings =
        new ArrayList<>(new FaultWording(tool, arguments, faults, limits).findings());
    if (repair == null) {
      describe(feedback, tool, arguments, faults, findings, limits);
      new Salvage(tool, limits)
          .outline(arguments, faults)
          .ifPresent(outline -> showOutline(feedback, tool, outline, faults, limits));
      return feedback;
    }
    // The model would meet these next, as with a bad item in an array that it sent as a string.
    List<Fault> hidden = notAmong(faults, repair.result().faults());
    findings.addAll(new FaultWording(tool, repair.arguments(), hidden, limits).findings());
    List<Fault> all = Stream.concat(faults.stream(), hidden.stream()).toList();
    describe(feedback, tool, arguments, all, findings, limits);
    return show(feedback, tool, arguments, repair, limits)
        .correction(Correction.of(tool, repair, limits));
  }

  /** The text is not one JSON object. If repair can read it, its other faults are named too. */
  public static Feedback malformed(
      Signature tool, String text, @Nullable Repair repair, JsonLimits limits) {
    Feedback feedback =
        Feedback.about(tool)
            .finding(
                Finding.ofArguments(
                    Violation.Code.MALFORMED_ARGUMENTS, SyntaxWording.of(text, tool, limits)))
            .trusted(" Its arguments were not one valid JSON object.");
    JsonLimits second = limits.forSecondReading();
    return repair == null
        ? salvage(feedback, tool, new Salvage(tool, second).of(text), second)
        : explain(
            feedback, tool, Salvage.read(text, second).orElseGet(Json::object), repair, second);
  }

  /** The tool takes a value other than an object, such as a string, and this one has faults. */
  public static Feedback input(Signature tool, JsonNode value, List<Fault> faults) {
    List<Finding> findings = new ArrayList<>();
    for (Fault fault : Feedback.kept(faults)) {
      if (fault.at().isRoot() && fault.kind() == Fault.Kind.TYPE) {
        findings.add(Finding.ofArguments(fault.kind().code(), wrongInput(fault.types(), value)));
      } else {
        findings.addAll(
            new FaultWording(tool, value, List.of(fault), JsonLimits.ARGUMENTS.forSecondReading())
                .findings());
      }
    }
    return Feedback.about(tool).faults(findings, faults.size()).advice(again(tool));
  }

  /** Adds what is still wrong with arguments after repair, their example and their correction. */
  static Feedback explain(
      Feedback feedback, Signature tool, JsonNode sent, Repair repair, JsonLimits limits) {
    List<Fault> faults = repair.result().faults();
    List<Finding> findings = new FaultWording(tool, repair.arguments(), faults, limits).findings();
    describe(feedback, tool, repair.arguments(), faults, findings, limits);
    return show(feedback, tool, sent, repair, limits)
        .correction(Correction.of(tool, repair, limits));
  }

  /** Adds an example made of what could be kept of unreadable arguments, and the advice. */
  static Feedback salvage(Feedback feedback, Signature tool, ObjectNode kept, JsonLimits limits) {
    describe(feedback, tool, Json.object(), List.of(), List.of(), limits);
    return show(feedback, tool, kept, tool.repair(kept.deepCopy(), limits), limits);
  }

  private static Feedback show(
      Feedback feedback, Signature tool, JsonNode sent, Repair repair, JsonLimits limits) {
    return feedback.shown(Example.of(tool, sent, repair, List.of(), feedback.explained(), limits));
  }

  private static void showOutline(
      Feedback feedback,
      Signature tool,
      ObjectNode outline,
      List<Fault> faults,
      JsonLimits limits) {
    List<Fault> unseen = notAmong(tool.validator().validate(outline).faults(), faults);
    Repair repair = tool.repair(outline.deepCopy(), limits);
    feedback.shown(Example.of(tool, outline, repair, unseen, feedback.explained(), limits));
  }

  /** Adds the faults, valid arguments that have the fields at fault, and the advice. */
  private static void describe(
      Feedback feedback,
      Signature tool,
      JsonNode arguments,
      List<Fault> faults,
      List<Finding> findings,
      JsonLimits limits) {
    Shape shape = tool.validator().shape();
    List<Finding> declared =
        findings.stream()
            .filter(Finding::isMissing)
            .filter(
                finding -> finding.fields().stream().allMatch(field -> isDeclared(field, shape)))
            .toList();
    Guesses guesses = new Guesses(tool, arguments, faults, limits);
    feedback
        .faults(findings, faults.size())
        .trusted(FaultList.missingSentence(declared))
        .example(Examples.of(tool, arguments, fieldsOf(faults, guesses)).orElse(null))
        .advice(
            findings.stream().anyMatch(Finding::isMissing)
                ? again(tool) + " If you lack a value, ask the user; do not invent one."
                : again(tool));
  }

  private static List<Fault> notAmong(List<Fault> known, List<Fault> faults) {
    Set<List<Object>> named =
        known.stream().map(fault -> List.of(fault.kind(), fault.fields())).collect(toSet());
    return faults.stream()
        .filter(fault -> !named.contains(List.of(fault.kind(), fault.fields())))
        .toList();
  }

  private static String again(Signature tool) {
    return "Fix it and call " + Text.name(tool.name()) + " again.";
  }

  private static String wrongInput(int types, JsonNode value) {
    return "This tool takes "
        + Types.describe(types)
        + ", not "
        + Types.describe(value)
        + (Types.has(types, Types.STRING) ? ". Send the text alone." : ". Send that value alone.");
  }

  /** The fields at fault, with an unknown one standing for the field that it misspells. */
  private static List<Location> fieldsOf(List<Fault> faults, Guesses guesses) {
    return faults.stream()
        .limit(Feedback.MOST_LISTED)
        .flatMap(
            fault ->
                fault.kind() == Fault.Kind.UNKNOWN
                    ? guesses.move(fault.at()).map(Guesses.Move::to).stream()
                    : Stream.of(fault.at()))
        .toList();
  }

  /** The keys of a map are the model's own text, even where a schema judges its values. */
  private static boolean isDeclared(Location field, Shape shape) {
    return field.steps().stream()
        .allMatch(step -> step.key() == null || Withheld.declares(shape.at(step.up()), step.key()));
  }
}
