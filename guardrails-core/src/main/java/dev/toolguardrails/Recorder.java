package dev.toolguardrails;

import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditListener;
import dev.toolguardrails.audit.GuardStats;
import dev.toolguardrails.hook.Decision;
import java.util.List;
import java.util.stream.Stream;

/** Tells the statistics, the log and the listeners of each decision. Thread-safe. */
final class Recorder {
  private final Counters counters;
  private final Events events;
  private final List<AuditListener> required;
  private final List<AuditListener> others;

  Recorder(Settings settings, RuleBook book, Counters counters) {
    this.counters = counters;
    this.events = new Events(settings, book);
    this.required = settings.listeners.stream().filter(AuditListener::isRequired).toList();
    this.others = settings.listeners.stream().filter(listener -> !listener.isRequired()).toList();
  }

  /**
   * The start of a check. Reading the clock is not free, so it is left to guards with listeners.
   */
  long now() {
    return required.isEmpty() && others.isEmpty() ? 0 : System.nanoTime();
  }

  /** Tells the listeners without whom no call may run, and returns whether all of them heard. */
  boolean recordRequired(List<Review> reviews, List<Decision> decisions, long start) {
    boolean heard = true;
    for (int i = 0; i < reviews.size() && !required.isEmpty(); i++) {
      heard &= tell(required, reviews.get(i), decisions.get(i), start);
    }
    return heard;
  }

  /** Tells everyone else of decisions that are final. */
  void record(List<Review> reviews, List<Decision> decisions, long start) {
    for (int i = 0; i < reviews.size(); i++) {
      Review review = reviews.get(i);
      Decision decision = decisions.get(i);
      count(review, decision);
      if (!review.findings().isEmpty()) {
        Log.validationFailed(review, decision.outcome());
      }
      if (!others.isEmpty()) {
        tell(others, review, decision, start);
      }
    }
  }

  boolean publish(AuditEvent event) {
    boolean heard = tell(required, event);
    tell(others, event);
    return heard;
  }

  /** Closes every listener that can be closed, even if one of them fails. */
  void close() {
    IllegalStateException failure = null;
    for (AuditListener listener : Stream.concat(required.stream(), others.stream()).toList()) {
      try {
        if (listener instanceof AutoCloseable closeable) {
          closeable.close();
        }
      } catch (Exception e) {
        failure =
            failure == null
                ? new IllegalStateException("a listener failed to close: " + e.getMessage(), e)
                : failure;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  private void count(Review review, Decision decision) {
    counters.add(
        switch (decision.outcome()) {
          case ALLOW -> GuardStats.Count.ALLOWED;
          case RETRY -> GuardStats.Count.RETRIED;
          case DENY -> GuardStats.Count.DENIED;
          case ASK -> GuardStats.Count.ASKED;
          case STOP -> GuardStats.Count.STOPPED;
        });
    if (decision.isAllowed()) {
      counters.addIf(!review.repairs.isEmpty(), GuardStats.Count.REPAIRED);
      counters.addIf(!review.tolerated.isEmpty(), GuardStats.Count.RELAXED);
      counters.addIf(review.corrected, GuardStats.Count.CORRECTED);
    }
  }

  private boolean tell(
      List<AuditListener> listeners, Review review, Decision decision, long start) {
    try {
      return tell(listeners, events.of(review, decision, start));
    } catch (RuntimeException | OutOfMemoryError e) {
      Log.ignored("making an audit event", e);
      return false;
    }
  }

  private static boolean tell(List<AuditListener> listeners, AuditEvent event) {
    boolean hasValues = event.arguments().isPresent() || event.result().isPresent();
    AuditEvent bare = hasValues ? event.toBuilder().arguments(null).result(null).build() : event;
    boolean heard = true;
    for (AuditListener listener : listeners) {
      try {
        listener.onEvent(listener.wantsValues() ? event : bare);
      } catch (RuntimeException e) {
        Log.failed("An audit listener", e);
        heard = false;
      }
    }
    return heard;
  }
}
