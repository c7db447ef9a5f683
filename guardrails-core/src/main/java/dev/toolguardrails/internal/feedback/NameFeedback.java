package dev.toolguardrails.internal.feedback;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.repair.KeyFixes;
import dev.toolguardrails.internal.repair.LenientReader;
import dev.toolguardrails.internal.repair.Repair;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.List;
import java.util.Map;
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
    List<NameSuggestions.Suggestion> ranked =
        NameSuggestions.rank(name, readable(call, limits), choices);
    String absent =
        Text.isBlank(name)
            ? "The tool name is empty."
            : "There is no tool named " + Text.name(name) + ".";
    Feedback feedback = new Feedback(Outcome.RETRY, name).trusted(" No tool has that name.");
    if (ranked.isEmpty()) {
      return feedback
          .finding(Finding.ofTool(Violation.Code.UNKNOWN_TOOL, absent + available(choices)))
          .advice("Use only the tools you were given. If none fits, tell the user.");
    }
    List<String> names = ranked.stream().map(NameSuggestions.Suggestion::name).toList();
    Signature best = choices.signatures().apply(names.get(0));
    boolean respelt =
        ranked.stream().filter(tool -> tool.likeness() == NameLikeness.SAME).count() == 1;
    String near =
        respelt
            ? " Did you mean " + Text.name(best.name()) + "?"
            : " The closest: " + list(names) + ".";
    feedback
        .finding(Finding.ofTool(Violation.Code.UNKNOWN_TOOL, absent + near))
        .suggestions(names)
        .example(Examples.of(best, Json.object(), List.of()).orElse(null));
    if (respelt) {
      Repair.of(best.name(), call.argumentsJson(), same -> best.validator(), limits)
          .ifPresent(repair -> feedback.correction(Correction.of(best, repair, limits).unspoken()));
    }
    // A near name can mean the opposite, as lock does of unlock.
    return exampleFor(best, feedback)
        .advice(
            respelt
                ? "Call it again under the exact name."
                : "Call a tool by its exact name, and only if it does what you need; otherwise tell the user.");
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
    if (readable(call, limits) instanceof ObjectNode arguments) {
      KeyFixes.rename(arguments, renamed);
      Repair repair =
          Repair.of(replacement.name(), arguments, same -> replacement.validator(), limits);
      ArgumentFeedback.explain(feedback, replacement, repair, limits);
    } else {
      feedback.example(Examples.of(replacement, Json.object(), List.of()).orElse(null));
    }
    return exampleFor(replacement, feedback).advice("Call " + successor + " instead.");
  }

  /** What a model reads beside the result of a deprecated tool that has no replacement here. */
  public static String stillRuns(String tool) {
    return "⚠️ " + Text.name(tool) + " is deprecated and may be removed. The call was not blocked.";
  }

  private static Feedback exampleFor(Signature tool, Feedback feedback) {
    return feedback.hasExample()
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
    return usable.size() > FEW_TOOLS ? "" : " The tools are: " + list(usable) + ".";
  }

  private static String list(List<String> tools) {
    return tools.stream().map(Text::name).collect(joining(", "));
  }

  private static JsonNode readable(ToolCall call, JsonLimits limits) {
    try {
      JsonNode arguments = LenientReader.arguments(call.argumentsJson(), limits).value();
      return arguments.isObject() ? arguments : MissingNode.getInstance();
    } catch (JsonSyntaxException e) {
      return MissingNode.getInstance();
    }
  }
}
