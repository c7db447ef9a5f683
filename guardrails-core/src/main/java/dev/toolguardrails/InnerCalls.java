package dev.toolguardrails;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.feedback.BatchFeedback;
import dev.toolguardrails.internal.feedback.Feedback;
import dev.toolguardrails.internal.feedback.Finding;
import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.rules.ToolRules;
import dev.toolguardrails.policy.Level;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Sends each call that a call carries through the pipeline. One that is blocked blocks them all.
 */
final class InnerCalls {

  /** Judges one inner call, whose arguments are known unless they came as text. */
  interface Inspection {
    Review of(ToolCall call, @Nullable JsonNode arguments, Outer outer);
  }

  private final Limits limits;
  private final boolean mustBeReadable;
  private final ArgumentChecks arguments;

  InnerCalls(Settings settings, ArgumentChecks arguments) {
    this.limits = settings.limits;
    this.mustBeReadable = settings.restricts();
    this.arguments = arguments;
  }

  /** The review with the calls inside it, and with their faults, warnings and repairs. */
  Review inspect(Review review, @Nullable Outer outer, Inspection inspection) {
    ToolRules.Carrier carrier =
        review.tool().rules().forCall(review.call(), review.arguments()).carrier();
    if (carrier == null) {
      return review;
    }
    String name = review.call().name();
    List<Location> places = new ArrayList<>();
    if (!find(carrier, 0, Location.ROOT, review.arguments(), places) && mustBeReadable) {
      return review.blocked(Refusals.unreadableCalls(name, carrier.nameField()));
    }
    Outer around = Outer.within(review.tool(), outer);
    if (!places.isEmpty() && around.depth() > limits.callDepth) {
      return review.blocked(
          Refusals.tooLarge(
              name, "calls are carried inside calls deeper than the limit of " + limits.callDepth));
    }
    if (around.carried().addAndGet(places.size()) > limits.innerCalls) {
      return review.blocked(
          Refusals.tooLarge(name, "it carries more calls than the limit of " + limits.innerCalls));
    }
    List<Review.Inner> inner = new ArrayList<>();
    for (Location at : places) {
      BatchFeedback.Position position =
          new BatchFeedback.Position(
              inner.size() + 1, at.field(carrier.nameField()), at.field(carrier.argumentsField()));
      JsonNode sent = position.arguments().in(review.arguments());
      ToolCall call =
          review.call().toBuilder()
              .name(position.name().in(review.arguments()).textValue())
              .arguments(sent.isContainerNode() ? Json.write(sent) : sent.asText(""))
              .build();
      inner.add(
          new Review.Inner(position, inspection.of(call, sent.isObject() ? sent : null, around)));
    }
    Review batch = review.carrying(List.copyOf(inner));
    return batch.isBlocked() ? batch : withChanges(withFaults(batch));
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

  /** Takes over the faults that were let through in the inner calls, and their warnings. */
  private static Review withFaults(Review batch) {
    List<Finding> tolerated = new ArrayList<>();
    Map<BatchFeedback.Position, List<String>> warnings = new LinkedHashMap<>();
    for (Review.Inner inner : batch.inner()) {
      Notes notes = inner.review().notes();
      tolerated.addAll(inner.position().lift(notes.tolerated()));
      if (!notes.warnings().isEmpty()) {
        warnings.put(inner.position(), notes.warnings());
      }
    }
    return batch.noting(
        batch
            .notes()
            .tolerating(tolerated)
            .warning(BatchFeedback.warnings(batch.inner().size(), warnings)));
  }

  /** Writes the inner calls that were changed back into the batch, which must then pass again. */
  private Review withChanges(Review batch) {
    List<Review.Inner> changed =
        batch.inner().stream()
            .filter(inner -> !inner.review().call().equals(inner.review().proposed()))
            .toList();
    if (changed.isEmpty()) {
      return batch;
    }
    JsonNode tree = batch.arguments().deepCopy();
    List<String> repairs = new ArrayList<>();
    for (Review.Inner inner : changed) {
      Review each = inner.review();
      if (each.arguments().isObject()) {
        inner.position().arguments().set(tree, each.arguments());
      }
      inner.position().name().set(tree, TextNode.valueOf(each.call().name()));
      each.notes()
          .repairs()
          .forEach(
              change ->
                  repairs.add(inner.position().describe(batch.inner().size()) + ": " + change));
    }
    ToolCall call = batch.call().toBuilder().arguments(tree).build();
    // Read only for the limits: the tree knows which blanks were meant, and the text does not.
    arguments.read(call);
    Review repaired = batch.running(call, tree).noting(batch.notes().repaired(repairs));
    boolean strict = requireNonNull(batch.strictness()).level() == Level.STRICT;
    Feedback faults =
        strict ? arguments.check(batch.tool(), call, repaired.arguments()).faults() : null;
    return faults == null ? repaired : repaired.blocked(faults);
  }
}
