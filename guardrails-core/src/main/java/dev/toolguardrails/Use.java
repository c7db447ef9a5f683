package dev.toolguardrails;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.policy.PolicyRule;
import dev.toolguardrails.internal.policy.SentArguments;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One tool that the policy holds a call to. A call that runs under an old name is held to the
 * replacement too, or the old name would be a way around the replacement's rules.
 *
 * @param arguments under that tool's names for the fields
 * @param isReplacement whether the call names another tool, which this one has replaced
 */
record Use(Review review, ResolvedTool tool, SentArguments arguments, boolean isReplacement) {

  /** The uses of one call, without those of the calls inside it. */
  static List<Use> of(Review review) {
    Use own =
        new Use(
            review,
            review.tool(),
            new SentArguments(review.arguments(), review.tool().rules().aliases()),
            false);
    Target.Replacement replacement = review.target().replacement();
    if (replacement == null) {
      return List.of(own);
    }
    ResolvedTool tool = replacement.tool();
    return List.of(
        own,
        new Use(
            review,
            tool,
            new SentArguments(
                renamed(review.arguments(), replacement.renamedFields()), tool.rules().aliases()),
            true));
  }

  /** The uses of calls and of all the calls inside them, in order. */
  static List<Use> ofAll(List<Review> reviews) {
    return reviews.stream()
        .flatMap(Review::withInner)
        .flatMap(review -> of(review).stream())
        .toList();
  }

  ToolCall call() {
    return review.call();
  }

  /** The effects of one kind that the tool's rules have on this call. */
  <T extends PolicyRule.Effect> List<T> effects(Class<T> kind) {
    return rules(kind).map(rule -> kind.cast(rule.effect())).toList();
  }

  /** The tool's rules of one kind that apply to this call. */
  Stream<PolicyRule> rules(Class<? extends PolicyRule.Effect> kind) {
    return tool.access().rules().stream()
        .filter(rule -> kind.isInstance(rule.effect()) && rule.appliesTo(call(), arguments));
  }

  /** A field that comes under both its names cannot be judged, and nor can the call then. */
  private static JsonNode renamed(JsonNode arguments, Map<String, String> names) {
    ObjectNode copy = Json.object();
    for (Map.Entry<String, JsonNode> field : arguments.properties()) {
      if (copy.replace(names.getOrDefault(field.getKey(), field.getKey()), field.getValue())
          != null) {
        return MissingNode.getInstance();
      }
    }
    return arguments.isObject() ? copy : arguments;
  }
}
