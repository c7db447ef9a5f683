package dev.toolguardrails;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.toolguardrails.internal.feedback.Feedback;
import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.internal.policy.NamedField;
import dev.toolguardrails.internal.policy.PolicyRule;
import dev.toolguardrails.internal.policy.Runs;
import dev.toolguardrails.internal.state.EarlierCalls;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.policy.StateStore;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Holds calls to the policy's rules of order. */
final class Orders {
  private final EarlierCalls earlier;

  Orders(StateStore store) {
    this.earlier = new EarlierCalls(store);
  }

  /**
   * The first call that lacks an earlier one. A call counts for those after it in its batch.
   *
   * @param excused whether a call has been through this check before, perhaps in another run
   */
  Optional<Refused> firstUnmet(List<Use> uses, Predicate<Review> excused) {
    Set<String> inBatch = new HashSet<>();
    for (Use use : uses) {
      for (PolicyRule.After order : use.effects(PolicyRule.After.class)) {
        try {
          List<EarlierCalls.Fact> needed = facts(use, order, order.field());
          boolean met =
              !needed.isEmpty()
                  && needed.stream()
                      .allMatch(fact -> inBatch.contains(fact.id()) || earlier.has(fact));
          if (!met && !excused.test(use.review())) {
            return Optional.of(
                new Refused(use.review(), Block.forNow(feedback(use, order, needed.isEmpty()))));
          }
        } catch (Exception | LinkageError e) {
          return Optional.of(Refused.storeDown(use.review(), "The order of calls", e));
        }
      }
      established(use).forEach(fact -> inBatch.add(fact.id()));
    }
    return Optional.empty();
  }

  /** Notes calls that were allowed. If that fails, a later call is only told to repeat them. */
  void note(List<Use> uses) {
    try {
      uses.stream().flatMap(Orders::established).forEach(earlier::add);
    } catch (Exception | LinkageError e) {
      Log.storeFailed(e);
    }
  }

  private static Stream<EarlierCalls.Fact> established(Use use) {
    return use.tool().access().awaitedBy().stream()
        .flatMap(order -> facts(use, order, order.earlierField()).stream());
  }

  private static List<EarlierCalls.Fact> facts(
      Use use, PolicyRule.After order, @Nullable NamedField field) {
    String earlierField = order.earlierField() == null ? "" : order.earlierField().text();
    List<JsonNode> values =
        field == null ? List.of(NullNode.instance) : field.valuesIn(use.arguments());
    return values.stream()
        .map(
            value ->
                new EarlierCalls.Fact(
                    Runs.of(use.call()), ToolNames.fold(order.tool()), earlierField, value))
        .toList();
  }

  private static Feedback feedback(Use use, PolicyRule.After order, boolean unreadable) {
    String tool = use.call().name();
    if (order.field() == null || order.earlierField() == null) {
      return Refusals.outOfOrder(tool, order.tool(), "");
    }
    String field = order.field().text();
    String earlierField = order.earlierField().text();
    String same =
        field.equals(earlierField)
            ? " with the same " + field
            : " with this call's " + field + " as its " + earlierField;
    return Refusals.outOfOrder(
        tool,
        order.tool(),
        unreadable ? same + ", which both calls must give under that name alone" : same);
  }
}
