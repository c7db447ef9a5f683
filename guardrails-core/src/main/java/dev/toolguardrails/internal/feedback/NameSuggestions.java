package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.internal.validate.Shape;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.Stream;

/** Ranks the tools that a model may have meant by a name that none has. */
final class NameSuggestions {
  private static final int MOST_SUGGESTED = 3;
  private static final int SHORTLIST = 24;
  private static final double GOOD_ENOUGH = 0.6;
  private static final double FIT_WEIGHT = 0.35;

  /** A tool this far behind the best would only distract. */
  private static final double MARGIN = 0.25;

  private static final Cache<ToolSet, List<NameLikeness>> INDEXES =
      Caffeine.newBuilder().weakKeys().maximumSize(256).executor(Runnable::run).build();

  /** A tool, how like its name is, and its score with the fit of the arguments added. */
  record Suggestion(String name, double likeness, double score) {}

  private NameSuggestions() {}

  static List<Suggestion> rank(String name, JsonNode arguments, NameFeedback.Choices choices) {
    NameLikeness asked = NameLikeness.of(name);
    List<NameLikeness> index =
        INDEXES.get(
            choices.tools(),
            tools ->
                tools.definitions().stream().map(tool -> NameLikeness.of(tool.name())).toList());
    Map<String, Double> likeness = new LinkedHashMap<>();
    for (int i : shortlist(asked, index, choices)) {
      likeness.put(choices.tools().definitions().get(i).name(), asked.to(index.get(i)));
    }
    namedInside(arguments, choices)
        .forEach(tool -> likeness.merge(tool, GOOD_ENOUGH + MARGIN, Math::max));
    List<Suggestion> ranked = new ArrayList<>();
    likeness.forEach(
        (tool, alike) -> {
          double fit = fit(arguments, choices.signatures().apply(tool).validator().shape());
          // Several fields that are exactly a tool's own point to it, whatever the name.
          double score =
              Math.max(
                  alike + FIT_WEIGHT * fit, fit == 1 && arguments.size() > 1 ? GOOD_ENOUGH : 0);
          ranked.add(new Suggestion(tool, alike, score));
        });
    ranked.sort(
        Comparator.comparing((Suggestion tool) -> tool.likeness < NameLikeness.SAME)
            .thenComparing(tool -> -tool.score));
    return ranked.stream()
        .filter(tool -> tool.score >= Math.max(GOOD_ENOUGH, ranked.get(0).score - MARGIN))
        .limit(MOST_SUGGESTED)
        .toList();
  }

  /** The positions of the usable tools that are worth a close look, in order. */
  private static List<Integer> shortlist(
      NameLikeness asked, List<NameLikeness> index, NameFeedback.Choices choices) {
    double[] rough = index.stream().mapToDouble(asked::roughlyTo).toArray();
    PriorityQueue<Integer> best = new PriorityQueue<>(Comparator.comparingDouble(i -> rough[i]));
    for (int i = 0; i < rough.length; i++) {
      boolean better = best.size() < SHORTLIST || rough[i] > rough[best.element()];
      if (better && choices.usable().test(choices.tools().definitions().get(i))) {
        best.add(i);
      }
      if (best.size() > SHORTLIST) {
        best.remove();
      }
    }
    return best.stream().sorted().toList();
  }

  /** The tools named by the items of a list, as in an invented tool that wraps parallel calls. */
  private static Stream<String> namedInside(JsonNode arguments, NameFeedback.Choices choices) {
    return Json.values(arguments)
        .filter(JsonNode::isArray)
        .flatMap(Json::values)
        .flatMap(Json::values)
        .filter(JsonNode::isTextual)
        .limit(SHORTLIST)
        .flatMap(value -> choices.tools().get(ToolNames.withoutLeaks(value.textValue())).stream())
        .filter(choices.usable())
        .map(ToolDefinition::name);
  }

  /** From 0 to 1: the fields that the tool has, among those sent and those it requires. */
  private static double fit(JsonNode arguments, Shape tool) {
    long matching = tool.fieldNames().stream().filter(arguments::has).count();
    long all =
        arguments.size() + tool.required().stream().filter(field -> !arguments.has(field)).count();
    return all == 0 ? 0.5 : (double) matching / all;
  }
}
