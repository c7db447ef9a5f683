package dev.toolguardrails;

import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.internal.state.Ledger;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.StateStore;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Charges valid calls to their runs, and gives the charge back if they do not run after all. */
final class Budgets {
  private final boolean none;
  private final Ledger ledger;

  Budgets(Settings settings, StateStore store) {
    this.none = settings.policy.budgets().isEmpty();
    this.ledger = new Ledger(store, settings.policy.budgets(), settings.clock);
  }

  /** Charges all of the calls, or blocks the one there is no room for and charges none. */
  boolean charge(List<Review> reviews) {
    if (none) {
      return true;
    }
    List<Review> charged = new ArrayList<>();
    for (Map.Entry<String, List<Review>> run : byRun(reviews).entrySet()) {
      if (!charge(run.getKey(), run.getValue())) {
        refund(charged);
        return false;
      }
      charged.addAll(run.getValue());
    }
    return true;
  }

  void refund(List<Review> reviews) {
    if (none) {
      return;
    }
    try {
      byRun(reviews).forEach((run, ofRun) -> ledger.refund(run, uses(withInner(ofRun))));
    } catch (RuntimeException e) {
      Log.failed("The state store", e);
    }
  }

  private boolean charge(String run, List<Review> reviews) {
    List<Review> calls = withInner(reviews);
    try {
      Optional<Ledger.Shortfall> shortfall = ledger.charge(run, uses(calls));
      shortfall.ifPresent(
          lack -> {
            Review over = calls.get(lack.index());
            over.blockWithOuter(Refusals.overBudget(over.call.name(), reason(lack.budget())));
          });
      return shortfall.isEmpty();
    } catch (RuntimeException e) {
      Review first = reviews.get(0);
      Log.failed("The state store", e);
      return first.block(
          Refusals.internalError(first.call.name(), "The budget could not be checked."));
    }
  }

  private static String reason(Budget budget) {
    String cap =
        budget
            .time()
            .map(time -> time.toString().substring(2).toLowerCase(Locale.ROOT))
            .orElseGet(() -> Text.count(budget.calls().orElse(0), "call"));
    return "This call is over the run's budget of "
        + cap
        + (budget.tools().isPresent() ? " for this tool." : ".");
  }

  /** Calls with no run id are one run for each agent, or leaving it out would lift every budget. */
  private static Map<String, List<Review>> byRun(List<Review> reviews) {
    return reviews.stream()
        .collect(
            Collectors.groupingBy(
                review ->
                    review
                        .call
                        .runId()
                        .map("run:"::concat)
                        .orElse("agent:" + review.call.agentId().orElse("")),
                LinkedHashMap::new,
                Collectors.toList()));
  }

  private static List<Review> withInner(List<Review> reviews) {
    return reviews.stream().flatMap(Review::withInner).toList();
  }

  private static List<Ledger.Use> uses(List<Review> calls) {
    return calls.stream()
        .map(call -> new Ledger.Use(call.fullName(), !call.inner.isEmpty()))
        .toList();
  }
}
