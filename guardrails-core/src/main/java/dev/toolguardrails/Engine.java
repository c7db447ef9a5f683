package dev.toolguardrails;

import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.internal.gate.Gate;
import dev.toolguardrails.internal.state.Tickets;
import dev.toolguardrails.policy.StateStore;
import java.util.List;

/** The parts of one guard, put together. Thread-safe. */
final class Engine implements Gate {
  final Resources resources;
  final Counters counters;
  final Names names;
  final Linter linter;
  final Recorder recorder;
  final ApprovalDesk approvals;
  final Pipeline pipeline;
  private final Redactions redactions;

  Engine(Settings settings) {
    StateStore store =
        settings.store == null ? StateStore.inMemory(settings.clock) : settings.store;
    resources = new Resources(store, settings.listeners);
    counters = settings.counters == null ? new Counters() : settings.counters;
    RuleBook book = new RuleBook(settings);
    ToolResolver resolver = new ToolResolver(settings, book, counters);
    BuildChecks.run(settings, book, resolver);
    names = new Names(settings, book, resolver);
    linter = new Linter(settings, book, resolver);
    redactions = new Redactions(book);
    Events events = new Events(settings, redactions);
    recorder = new Recorder(settings, events, counters);
    Tickets tickets = new Tickets(store, settings.clock);
    approvals = new ApprovalDesk(tickets, events, recorder);
    Admission admission = new Admission(settings, store, new Approvals(settings, tickets, events));
    pipeline =
        new Pipeline(
            settings,
            new Shortcut(settings, resolver),
            new Inspector(settings, names, store),
            admission,
            recorder,
            store);
  }

  @Override
  public List<Checked> check(List<ToolCall> calls, Demand demand) {
    return pipeline.check(calls, review -> meet(demand, review)).stream()
        .map(this::checked)
        .toList();
  }

  private static Review meet(Demand demand, Review review) {
    return demand
        .problem(review.call(), review.arguments(), review.tool().contract())
        .map(problem -> review.blocked(Refusals.cannotRun(review.call().name(), problem)))
        .orElse(review);
  }

  private Checked checked(Verdict verdict) {
    Review review = verdict.review();
    return new Checked(
        verdict.decision(),
        review.tool().contract(),
        review.isBlocked() ? null : redactions.of(review, review.arguments()));
  }
}
