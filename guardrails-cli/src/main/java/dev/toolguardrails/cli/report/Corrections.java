package dev.toolguardrails.cli.report;

import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.hook.Outcome;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How often a call that was sent back was followed by a corrected one. The guard marks corrections,
 * but hook processes with no shared state cannot; where no record is marked, they are inferred from
 * the order of each run's calls.
 */
final class Corrections {
  private static final int MAX_OPEN = 20_000;

  /** When each run last had a call to each tool sent back, oldest first. */
  private final Map<List<String>, Instant> open = new LinkedHashMap<>();

  private long sentBack;
  private long marked;
  private long inferred;

  void add(AuditEvent event) {
    String run = event.runId().orElse(null);
    if (run == null) {
      return;
    }
    List<String> key = List.of(run, event.tool());
    Outcome outcome = event.outcome().orElseThrow();
    if (outcome == Outcome.RETRY) {
      sentBack++;
      open.remove(key);
      open.put(key, event.time());
      if (open.size() > MAX_OPEN) {
        open.remove(open.keySet().iterator().next());
      }
    } else if (outcome == Outcome.ALLOW) {
      marked += event.isCorrected() ? 1 : 0;
      Instant blocked = open.remove(key);
      inferred += blocked != null && !event.time().isBefore(blocked) ? 1 : 0;
    }
  }

  /** Only calls with a run id count, since no other can be followed. */
  long sentBack() {
    return sentBack;
  }

  long corrected() {
    return Math.min(sentBack, isInferred() ? inferred : marked);
  }

  boolean isInferred() {
    return marked == 0 && inferred > 0;
  }
}
