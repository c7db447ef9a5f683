package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.internal.validate.Shape;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Ranks the tools that a model may have meant by a name that none has. */
final class NameSuggestions {
  private static final int MOST_SUGGESTED = 3;
  private static final int SHORTLIST = 24;

  /** A tool whose fields fit this much worse than another's would only distract. */
  private static final double MARGIN = 0.5;

  /** The keys under which a list of calls names their tools. */
  private static final List<String> NAME_KEYS =
      List.of("recipient_name", "name", "tool", "tool_name", "function");

  private static final Cache<ToolSet, List<NameLikeness>> INDEXES =
      Caffeine.newBuilder().weakKeys().maximumSize(256).executor(Runnable::run).build();

  /** A tool, how its name is like the one asked for, and how well the arguments fit it. */
  record Suggestion(String name, NameLikeness.Kind likeness, double fit) {}

  private NameSuggestions() {}

  /** The usable tools with the same name in another spelling. Arguments only rank these. */
  static List<Suggestion> rank(String name, JsonNode arguments, NameFeedback.Choices choices) {
    NameLikeness asked = NameLikeness.of(name);
    List<ToolDefinition> tools = choices.tools().definitions();
    List<NameLikeness> index =
        INDEXES.get(
            choices.tools(),
            same -> tools.stream().map(tool -> NameLikeness.of(tool.name())).toList());
    Map<NameLikeness.Kind, List<ToolDefinition>> alike = new EnumMap<>(NameLikeness.Kind.class);
    for (int i = 0; i < tools.size(); i++) {
      ToolDefinition tool = tools.get(i);
      asked
          .to(index.get(i))
          .ifPresent(kind -> alike.computeIfAbsent(kind, none -> new ArrayList<>()).add(tool));
    }
    alike.put(NameLikeness.Kind.FUSED, fused(asked, index, choices));
    alike.computeIfPresent(
        NameLikeness.Kind.NAMESPACE,
        (kind, inside) ->
            inside.size() == 1
                    && Spelling.words(inside.get(0).name()).stream().noneMatch(NameWords::destroys)
                ? inside
                : null);
    for (Map.Entry<NameLikeness.Kind, List<ToolDefinition>> kind : alike.entrySet()) {
      List<Suggestion> ranked =
          kind.getValue().stream()
              .filter(choices.usable())
              .limit(SHORTLIST)
              .map(tool -> suggestion(tool, kind.getKey(), arguments, choices))
              .sorted(Comparator.comparing(Suggestion::fit).reversed())
              .toList();
      if (!ranked.isEmpty()) {
        return ranked.stream()
            .filter(tool -> tool.fit >= ranked.get(0).fit - MARGIN)
            .limit(MOST_SUGGESTED)
            .toList();
      }
    }
    return List.of();
  }

  /** The tools that a list of calls names, as in an invented tool that wraps parallel calls. */
  static List<String> calledInside(JsonNode arguments, NameFeedback.Choices choices) {
    return Json.values(arguments)
        .filter(JsonNode::isArray)
        .flatMap(Json::values)
        .filter(call -> Json.values(call).anyMatch(JsonNode::isObject))
        .flatMap(call -> NAME_KEYS.stream().map(call::path))
        .filter(JsonNode::isTextual)
        .limit(SHORTLIST)
        .flatMap(value -> choices.tools().get(ToolNames.withoutLeaks(value.textValue())).stream())
        .filter(choices.usable())
        .map(ToolDefinition::name)
        .distinct()
        .toList();
  }

  /** The tools whose names, run together, are the whole of the one asked for. */
  private static List<ToolDefinition> fused(
      NameLikeness asked, List<NameLikeness> index, NameFeedback.Choices choices) {
    List<ToolDefinition> parts = new ArrayList<>();
    for (int at = 0; at < asked.letters().length(); ) {
      int start = at;
      Optional<Integer> longest =
          IntStream.range(0, index.size())
              .filter(i -> !index.get(i).letters().isEmpty())
              .filter(i -> asked.letters().startsWith(index.get(i).letters(), start))
              .boxed()
              .max(Comparator.comparing(i -> index.get(i).letters().length()));
      if (longest.isEmpty() || parts.size() == SHORTLIST) {
        return List.of();
      }
      parts.add(choices.tools().definitions().get(longest.get()));
      at += index.get(longest.get()).letters().length();
    }
    // Names of one word each spell other names by chance, as "cancel" and "order" do.
    boolean byChance =
        parts.stream().distinct().count() > 1
            && parts.stream().anyMatch(tool -> Spelling.words(tool.name()).size() == 1)
            && parts.stream().mapToInt(tool -> Spelling.words(tool.name()).size()).sum()
                == asked.words().size();
    return parts.size() < 2 || byChance ? List.of() : parts.stream().distinct().toList();
  }

  private static Suggestion suggestion(
      ToolDefinition tool,
      NameLikeness.Kind kind,
      JsonNode arguments,
      NameFeedback.Choices choices) {
    Shape shape = choices.signatures().apply(tool.name()).validator().shape();
    return new Suggestion(tool.name(), kind, fit(arguments, shape));
  }

  /** From 0 to 1: the fields that the tool has, among those sent and those it requires. */
  private static double fit(JsonNode arguments, Shape tool) {
    long matching = tool.fieldNames().stream().filter(arguments::has).count();
    long all =
        arguments.size() + tool.required().stream().filter(field -> !arguments.has(field)).count();
    return all == 0 ? 0.5 : (double) matching / all;
  }
}
