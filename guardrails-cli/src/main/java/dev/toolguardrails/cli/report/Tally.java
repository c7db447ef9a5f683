package dev.toolguardrails.cli.report;

import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.hook.Outcome;

/** Counts of some set of decisions. */
final class Tally {
  long calls;
  long blocked;
  long relaxed;
  long judged;
  long faulty;

  void add(AuditEvent event) {
    boolean allowed = event.outcome().orElseThrow() == Outcome.ALLOW;
    calls++;
    blocked += allowed ? 0 : 1;
    if (event.isJudged()) {
      judged++;
    }
    if (event.isFaulty()) {
      faulty++;
      relaxed += allowed ? 1 : 0;
    }
  }

  Tally add(Tally other) {
    calls += other.calls;
    blocked += other.blocked;
    relaxed += other.relaxed;
    judged += other.judged;
    faulty += other.faulty;
    return this;
  }

  /** The calls that were blocked, or would have been at the strict level. */
  long flagged() {
    return blocked + relaxed;
  }

  /** The share of judged calls that were right; not a number if none was judged. */
  double success() {
    return (double) (judged - faulty) / (double) judged;
  }
}
