package dev.toolguardrails.internal.state;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.StateStore;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keeps what each run has used of its budgets. One record a run makes a charge atomic. */
public final class Ledger {
  private static final Duration IDLE_TIME = Duration.ofDays(1);
  private static final int MOST_ACCOUNTS = 256;
  private static final String WHOLE_RUN = "run";
  private static final String OF_SERVER = " @";

  /** Shared by the tools that come after the record is full, which can only make it stricter. */
  private static final String OTHER_TOOLS = "others";

  /**
   * One call to charge.
   *
   * @param tool the tool's name without a prefix
   * @param server empty for a tool that is known to have none; null if it could be any server's
   * @param budgets those that cap the call
   */
  public record Use(String tool, @Nullable String server, List<Budget> budgets) {}

  /** The budget that has no room for the use at an index. */
  public record Shortfall(int index, Budget budget) {}

  private final Records runs;
  private final Duration timeToLive;

  public Ledger(StateStore store, List<Budget> budgets) {
    this.runs = new Records(store, "budget", 1);
    this.timeToLive =
        budgets.stream()
            .flatMap(budget -> budget.time().stream())
            .max(Comparator.naturalOrder())
            .orElse(Duration.ZERO)
            .plus(IDLE_TIME);
  }

  /** What {@link #charge} would return, with nothing charged. */
  public Optional<Shortfall> preview(String run, List<Use> uses, long now) {
    return chargeAll(runs.read(run), uses, now);
  }

  /** Charges all the uses to a run, or none of them. */
  public Optional<Shortfall> charge(String run, List<Use> uses, long now) {
    return runs.updateUnlessRefused(run, timeToLive, record -> chargeAll(record, uses, now));
  }

  /** Gives back what was charged for calls that will not run after all. */
  public void refund(String run, List<Use> uses) {
    runs.update(
        run,
        timeToLive,
        record -> {
          for (Use use : uses) {
            for (String name : accounts(record, use).keySet()) {
              if (add(Records.child(record, name), -1) <= 0) {
                record.remove(name);
              }
            }
          }
          return true;
        });
  }

  private static Optional<Shortfall> chargeAll(ObjectNode record, List<Use> uses, long now) {
    for (int i = 0; i < uses.size(); i++) {
      for (Map.Entry<String, List<Budget>> entry : accounts(record, uses.get(i)).entrySet()) {
        ObjectNode account = Records.child(record, entry.getKey());
        account.putIfAbsent("since", LongNode.valueOf(now));
        JsonNode shared =
            entry.getKey().equals(WHOLE_RUN) ? Json.object() : shared(record, uses.get(i));
        long calls = add(account, 1) + shared.path("calls").longValue();
        long since = Math.min(account.path("since").longValue(), shared.path("since").asLong(now));
        Duration elapsed = Duration.ofMillis(now - since);
        for (Budget budget : entry.getValue()) {
          if (calls > budget.calls().orElse(Integer.MAX_VALUE)
              || elapsed.compareTo(budget.time().orElse(elapsed)) > 0) {
            return Optional.of(new Shortfall(i, budget));
          }
        }
      }
    }
    return Optional.empty();
  }

  /**
   * The other account whose calls may have gone to this tool. Calls whose server is unknown, which
   * 0.1.0 never stored, count for every server; and so the busiest server counts for them.
   */
  private static JsonNode shared(ObjectNode record, Use use) {
    String anyServer = account(use.tool, null);
    if (use.server != null) {
      return record.path(anyServer);
    }
    return record.properties().stream()
        .filter(account -> account.getKey().startsWith(anyServer + OF_SERVER))
        .map(Map.Entry::getValue)
        .max(Comparator.comparingLong(account -> account.path("calls").longValue()))
        .orElseGet(Json::object);
  }

  /** The accounts that a use is charged to, each with the budgets that cap it. */
  private static Map<String, List<Budget>> accounts(ObjectNode record, Use use) {
    String own = account(use.tool, use.server);
    String tool = record.has(own) || record.size() < MOST_ACCOUNTS ? own : OTHER_TOOLS;
    return use.budgets.stream()
        .collect(
            Collectors.groupingBy(
                budget -> budget.tools().isPresent() ? tool : WHOLE_RUN,
                LinkedHashMap::new,
                Collectors.toList()));
  }

  private static String account(String tool, @Nullable String server) {
    return "tool "
        + Records.bounded(tool)
        + (server == null ? "" : OF_SERVER + Records.bounded(server));
  }

  private static long add(ObjectNode account, int calls) {
    long sum = account.path("calls").longValue() + calls;
    account.put("calls", sum);
    return sum;
  }
}
