package dev.toolguardrails;

import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.internal.policy.Runs;
import dev.toolguardrails.internal.state.Ledger;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.ToolId;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.StateStore;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Works out what calls cost their runs. */
final class Budgets implements Quota {
  private final List<Budget> perRun;
  private final Ledger ledger;

  Budgets(Policy policy, StateStore store) {
    this.perRun = policy.budgets().stream().filter(budget -> budget.tools().isEmpty()).toList();
    this.ledger = new Ledger(store, policy.budgets());
  }

  @Override
  public List<Charge> charges(List<Use> uses, long start) {
    Map<String, List<Use>> byRun =
        uses.stream()
            .filter(use -> !budgetsOf(use).isEmpty())
            .collect(
                Collectors.groupingBy(
                    use -> Runs.of(use.call()), LinkedHashMap::new, Collectors.toList()));
    return byRun.entrySet().stream()
        .<Charge>map(run -> new OfRun(run.getKey(), run.getValue(), start))
        .toList();
  }

  /** A batch costs its run the calls inside it, and an old name costs it one call. */
  private List<Budget> budgetsOf(Use use) {
    boolean countsForRun = use.review().inner().isEmpty() && !use.isReplacement();
    List<Budget> own = use.tool().access().budgets();
    return countsForRun ? Stream.concat(perRun.stream(), own.stream()).toList() : own;
  }

  private Ledger.Use entry(Use use) {
    ToolId tool = use.tool().id();
    String none = use.tool().definition() == null ? null : "";
    return new Ledger.Use(
        tool.bareName(),
        tool.server() == null ? none : ToolNames.fold(tool.server()),
        budgetsOf(use));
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

  /** It goes by when the check started, so that a wait for approval cannot use up the time. */
  private final class OfRun implements Charge {
    private final String run;
    private final List<Use> uses;
    private final List<Ledger.Use> entries;
    private final long start;

    OfRun(String run, List<Use> uses, long start) {
      this.run = run;
      this.uses = uses;
      this.entries = uses.stream().map(Budgets.this::entry).toList();
      this.start = start;
    }

    @Override
    public Optional<Refused> preview(long now) {
      return ledger.preview(run, entries, start).map(this::refused);
    }

    @Override
    public Optional<Refused> take(long now) {
      return ledger.charge(run, entries, start).map(this::refused);
    }

    @Override
    public void giveBack() {
      ledger.refund(run, entries);
    }

    @Override
    public Review review() {
      return uses.get(0).review();
    }

    private Refused refused(Ledger.Shortfall lack) {
      Review over = uses.get(lack.index()).review();
      return new Refused(
          over, Block.of(Refusals.overBudget(over.call().name(), reason(lack.budget()))));
    }
  }
}
