package dev.toolguardrails.internal.state;

import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.text.Glob;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.StateStore;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Keeps what each run has used of its budgets. One record a run makes a charge atomic. */
public final class Ledger {
  private static final Duration IDLE_TIME = Duration.ofDays(1);
  private static final int MOST_ACCOUNTS = 256;
  private static final String WHOLE_RUN = "run";

  /** Shared by the tools that come after the record is full, which can only make it stricter. */
  private static final String OTHER_TOOLS = "others";

  /**
   * One call to charge.
   *
   * @param carrier whether it only carries other calls, which the run pays for in its place
   */
  public record Use(String tool, boolean carrier) {}

  /** The budget that has no room for the use at an index. */
  public record Shortfall(int index, Budget budget) {}

  private final Records runs;
  private final List<Budget> budgets;
  private final InstantSource clock;
  private final Duration timeToLive;

  public Ledger(StateStore store, List<Budget> budgets, InstantSource clock) {
    this.runs = new Records(store, "budget", 1);
    this.budgets = budgets;
    this.clock = clock;
    this.timeToLive =
        budgets.stream()
            .flatMap(budget -> budget.time().stream())
            .max(Comparator.naturalOrder())
            .orElse(Duration.ZERO)
            .plus(IDLE_TIME);
  }

  /** Charges all the uses to a run, or none of them. */
  public Optional<Shortfall> charge(String run, List<Use> uses) {
    if (uses.stream().noneMatch(this::isBudgeted)) {
      return Optional.empty();
    }
    long now = clock.millis();
    return runs.update(
        run,
        timeToLive,
        record -> {
          ObjectNode charged = record.deepCopy();
          for (int i = 0; i < uses.size(); i++) {
            Optional<Budget> exceeded = charge(charged, uses.get(i), now);
            if (exceeded.isPresent()) {
              return Optional.of(new Shortfall(i, exceeded.get()));
            }
          }
          record.setAll(charged);
          return Optional.empty();
        });
  }

  /** Gives back what was charged for calls that will not run after all. */
  public void refund(String run, List<Use> uses) {
    runs.update(
        run,
        timeToLive,
        record -> {
          for (Use use : uses) {
            for (String name : accounts(record, use).keySet()) {
              ObjectNode account = Records.child(record, name);
              if (add(account, -1) <= 0) {
                record.remove(name);
              }
            }
          }
          return true;
        });
  }

  private Optional<Budget> charge(ObjectNode record, Use use, long now) {
    for (Map.Entry<String, List<Budget>> entry : accounts(record, use).entrySet()) {
      ObjectNode account = Records.child(record, entry.getKey());
      account.putIfAbsent("since", LongNode.valueOf(now));
      long calls = add(account, 1);
      Duration elapsed = Duration.ofMillis(now - account.path("since").longValue());
      for (Budget budget : entry.getValue()) {
        if (calls > budget.calls().orElse(Integer.MAX_VALUE)
            || elapsed.compareTo(budget.time().orElse(elapsed)) > 0) {
          return Optional.of(budget);
        }
      }
    }
    return Optional.empty();
  }

  /** The accounts that a use is charged to, each with the budgets that cap it. */
  private Map<String, List<Budget>> accounts(ObjectNode record, Use use) {
    List<String> spellings = ToolNames.spellings(use.tool);
    String own = "tool " + Records.bounded(spellings.get(spellings.size() - 1));
    String tool = record.has(own) || record.size() < MOST_ACCOUNTS ? own : OTHER_TOOLS;
    return budgets.stream()
        .filter(budget -> applies(budget, use))
        .collect(
            Collectors.groupingBy(
                budget -> budget.tools().isPresent() ? tool : WHOLE_RUN,
                LinkedHashMap::new,
                Collectors.toList()));
  }

  private boolean isBudgeted(Use use) {
    return budgets.stream().anyMatch(budget -> applies(budget, use));
  }

  private static boolean applies(Budget budget, Use use) {
    return budget.tools().map(glob -> new Glob(glob).matchesTool(use.tool)).orElse(!use.carrier);
  }

  private static long add(ObjectNode account, int calls) {
    long sum = account.path("calls").longValue() + calls;
    account.put("calls", sum);
    return sum;
  }
}
