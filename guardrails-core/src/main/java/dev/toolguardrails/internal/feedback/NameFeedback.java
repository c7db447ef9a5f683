package dev.toolguardrails.internal.feedback;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.repair.KeyFixes;
import dev.toolguardrails.internal.repair.Repair;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Feedback on a call to a tool that is gone or never existed. */
public final class NameFeedback {
  private static final int FEW_TOOLS = 12;

  /** The tools that could be suggested, which of them the caller may use, and their rules. */
  public record Choices(
      ToolSet tools, Predicate<ToolDefinition> usable, Function<String, Signature> signatures) {}

  private NameFeedback() {}

  /** No tool has the call's name. */
  public static Feedback unknown(ToolCall call, Choices choices, JsonLimits limits) {
    String name = call.name();
    Optional<ObjectNode> sent = Salvage.read(call.argumentsJson(), limits);
    JsonNode arguments = sent.orElseGet(Json::object);
    List<NameSuggestions.Suggestion> ranked = NameSuggestions.rank(name, arguments, choices);
    String absent =
        Text.isBlank(name)
            ? "The tool name is empty."
            : "There is no tool named " + Text.name(name) + ".";
    Feedback feedback = new Feedback(Outcome.RETRY, name).trusted(" No tool has that name.");
    if (ranked.isEmpty()) {
      List<String> carried = NameSuggestions.calledInside(arguments, choices);
      String others =
          carried.isEmpty()
              ? available(choices)
              : " Call each tool directly: " + list(carried, ", ") + ".";
      return feedback
          .finding(Finding.ofTool(Violation.Code.UNKNOWN_TOOL, absent + others))
          .advice("Use only the tools you were given. If none fits, tell the user.");
    }
    List<String> names = ranked.stream().map(NameSuggestions.Suggestion::name).toList();
    Signature best = choices.signatures().apply(names.get(0));
    feedback
        .finding(
            Finding.ofTool(
                Violation.Code.UNKNOWN_TOOL, absent + " Did you mean " + list(names, " or ") + "?"))
        .suggestions(names)
        .example(Examples.of(best, Json.object(), List.of()).orElse(null));
    // An example would choose among several tools for the model.
    if (names.size() == 1) {
      show(feedback, best, call, sent, limits);
    }
    return exampleFor(best, feedback)
        .advice(
            names.size() == 1 && ranked.get(0).likeness() == NameLikeness.Kind.RESPELT
                ? "Call it again under the exact name."
                : "Call a tool by its exact name, and only if it does what you need; otherwise tell the user.");
  }

  /** Adds the model's arguments as the tool would take them, and what it would not take. */
  private static void show(
      Feedback feedback,
      Signature tool,
      ToolCall call,
      Optional<ObjectNode> sent,
      JsonLimits limits) {
    Salvage salvage = new Salvage(tool, limits);
    ObjectNode arguments = sent.orElseGet(() -> salvage.of(call.argumentsJson()));
    // Models write whole calls where the name belongs.
    salvage.withFieldsNamed(Salvage.keysIn(NameLikeness.tail(call.name())), arguments);
    Repair repair = tool.repair(arguments.deepCopy(), limits);
    if (sent.isPresent()) {
      List<Fault> faults =
          repair.result().faults().stream()
              .filter(fault -> !(fault.at().in(arguments) instanceof Hole))
              .toList();
      feedback
          .mention(
              new FaultWording(tool, repair.arguments(), faults, limits).findings(), faults.size())
          .correction(Correction.of(tool, repair, limits));
    }
    feedback.shown(Example.of(tool, arguments, repair, List.of(), feedback.explained(), limits));
  }

  /** The call's tool has a replacement, under which some fields may have new names. */
  public static Feedback deprecated(
      ToolCall call, Signature replacement, Map<String, String> renamed, JsonLimits limits) {
    String successor = Text.name(replacement.name());
    String fields =
        renamed.entrySet().stream()
            .map(
                field ->
                    " The field "
                        + Text.name(field.getKey())
                        + " is now "
                        + Text.name(field.getValue())
                        + ".")
            .collect(joining());
    Feedback feedback =
        new Feedback(Outcome.RETRY, call.name())
            .finding(
                Finding.ofTool(
                    Violation.Code.DEPRECATED_TOOL,
                    Text.name(call.name())
                        + " is deprecated. Use "
                        + successor
                        + " instead."
                        + fields))
            .trusted(
                replacement.declaredName() == null
                    ? " It is deprecated."
                    : " It is deprecated: use " + Text.name(replacement.declaredName()) + ".")
            .suggestions(List.of(replacement.name()));
    Optional<ObjectNode> sent = Salvage.read(call.argumentsJson(), limits);
    ObjectNode arguments =
        sent.map(ObjectNode::deepCopy)
            .orElseGet(() -> new Salvage(replacement, limits).of(call.argumentsJson(), renamed));
    KeyFixes.rename(arguments, renamed);
    if (sent.isPresent()) {
      ArgumentFeedback.explain(
          feedback, replacement, sent.get(), replacement.repair(arguments, limits), limits);
    } else {
      ArgumentFeedback.salvage(feedback, replacement, arguments, limits);
    }
    return exampleFor(replacement, feedback).advice("Call " + successor + " instead.");
  }

  /** What a model reads beside the result of a deprecated tool that has no replacement here. */
  public static String stillRuns(String tool) {
    return "⚠️ " + Text.name(tool) + " is deprecated and may be removed. The call was not blocked.";
  }

  private static Feedback exampleFor(Signature tool, Feedback feedback) {
    return feedback.showsExample()
        ? feedback.line("The example is for " + Text.name(tool.name()) + ".")
        : feedback;
  }

  private static String available(Choices choices) {
    List<String> usable =
        choices.tools().definitions().stream()
            .filter(choices.usable())
            .limit(FEW_TOOLS + 1)
            .map(ToolDefinition::name)
            .toList();
    if (usable.isEmpty()) {
      return " No tools are available.";
    }
    return usable.size() > FEW_TOOLS ? "" : " The tools are: " + list(usable, ", ") + ".";
  }

  private static String list(List<String> tools, String between) {
    return tools.stream().map(Text::name).collect(joining(between));
  }
}
