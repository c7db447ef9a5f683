package dev.toolguardrails;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.feedback.BatchFeedback;
import dev.toolguardrails.internal.feedback.Feedback;
import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.rules.ToolRules;
import dev.toolguardrails.policy.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Sends each call that a call carries through the pipeline. One that is blocked blocks them all.
 */
final class InnerCalls {
  /** More would not fit in a message, and each costs an example. */
  private static final int MOST_BLOCKED = 50;

  private final Limits limits;
  private final Permissions permissions;
  private final ArgumentChecks arguments;

  InnerCalls(Settings settings, Permissions permissions, ArgumentChecks arguments) {
    this.limits = settings.limits;
    this.permissions = permissions;
    this.arguments = arguments;
  }

  boolean inspect(Review review, Consumer<Review> pipeline) {
    ToolRules.Carrier carrier = review.rules().carrier();
    if (carrier == null) {
      return true;
    }
    List<Location> places = new ArrayList<>();
    boolean readable = find(carrier, 0, Location.ROOT, review.arguments, places);
    if (!readable && permissions.restricts()) {
      return review.block(
          review.faults == null
              ? Refusals.unreadableCalls(review.call.name(), carrier.nameField())
              : review.faults);
    }
    return withinLimits(review, places.size())
        && inspectEach(review, carrier, places, pipeline)
        && adopt(review, places.size());
  }

  /** Collects the places of the calls, and returns whether all of them could be read. */
  private static boolean find(
      ToolRules.Carrier carrier, int step, Location at, JsonNode value, List<Location> places) {
    if (!at.isRoot() && (value.isMissingNode() || value.isNull())) {
      return true;
    }
    if (step == carrier.calls().steps().size()) {
      return value.path(carrier.nameField()).isTextual()
          && places.add(at)
          && isOnlySpelling(carrier.nameField(), value)
          && isOnlySpelling(carrier.argumentsField(), value);
    }
    String field = carrier.calls().steps().get(step).name();
    if (field != null) {
      return value.isObject()
          && find(carrier, step + 1, at.field(field), value.path(field), places)
          && isOnlySpelling(field, value);
    }
    boolean readable = value.isArray();
    for (int i = 0; value.isArray() && i < value.size(); i++) {
      readable &= find(carrier, step + 1, at.item(i), value.get(i), places);
    }
    return readable;
  }

  /** Many tools bind keys in any letter case, and would then run a call that was never checked. */
  private static boolean isOnlySpelling(String field, JsonNode object) {
    return Json.keys(object).stream()
        .noneMatch(key -> key.equalsIgnoreCase(field) && !key.equals(field));
  }

  private boolean withinLimits(Review review, int calls) {
    review.outermost().carried += calls;
    if (calls > 0 && review.depth() >= limits.callDepth) {
      return review.block(
          Refusals.tooLarge(
              review.call.name(),
              "calls are carried inside calls deeper than the limit of " + limits.callDepth));
    }
    return review.outermost().carried <= limits.innerCalls
        || review.block(
            Refusals.tooLarge(
                review.call.name(),
                "it carries more calls than the limit of " + limits.innerCalls));
  }

  private static boolean inspectEach(
      Review review, ToolRules.Carrier carrier, List<Location> places, Consumer<Review> pipeline) {
    List<Review.Inner> inner = new ArrayList<>();
    for (int blocked = 0; inner.size() < places.size() && blocked < MOST_BLOCKED; ) {
      Location at = places.get(inner.size());
      BatchFeedback.Position position =
          new BatchFeedback.Position(
              inner.size() + 1, at.field(carrier.nameField()), at.field(carrier.argumentsField()));
      JsonNode sent = position.arguments().in(review.arguments);
      String text = sent.isContainerNode() ? Json.write(sent) : sent.asText("");
      Review each =
          new Review(
              review.call.toBuilder()
                  .name(position.name().in(review.arguments).textValue())
                  .arguments(text)
                  .build(),
              review);
      pipeline.accept(each);
      blocked += each.isBlocked() ? 1 : 0;
      inner.add(new Review.Inner(position, each));
    }
    review.inner = inner;
    return review.blockForInner(places.size());
  }

  /** Takes over the inner calls' faults, warnings and repairs. */
  private boolean adopt(Review review, int total) {
    List<String> changes = new ArrayList<>();
    for (Review.Inner inner : review.inner) {
      Review each = inner.review();
      String place = inner.position().describe(total) + ": ";
      review.tolerate(inner.position().lift(each.tolerated));
      review.warn(each.warnings.stream().map(place::concat).toList());
      if (!each.repairs.isEmpty()) {
        inner.position().arguments().set(review.arguments, each.arguments);
        inner.position().name().set(review.arguments, TextNode.valueOf(each.call.name()));
        each.repairs.forEach(change -> changes.add(place + change));
      }
    }
    if (changes.isEmpty()) {
      return true;
    }
    review.repaired(review.call.toBuilder().arguments(review.arguments).build(), changes);
    boolean passed = arguments.read(review) && arguments.validate(review);
    Feedback faults = review.faults;
    return passed && (faults == null || review.level != Level.STRICT || review.block(faults));
  }
}
