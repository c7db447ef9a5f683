package dev.toolguardrails;

import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditListener;
import dev.toolguardrails.audit.GuardStats;
import dev.toolguardrails.hook.Decision;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tells the statistics, the log and the listeners of each decision. Thread-safe. */
final class Recorder {
  private final Counters counters;
  private final Events events;
  private final List<AuditListener> required;
  private final List<AuditListener> others;

  /** Decisions with their events, each made once. An event is null if it could not be made. */
  final class Entry {
    private final List<Verdict> verdicts;
    private final List<@Nullable AuditEvent> made = new ArrayList<>();

    private Entry(List<Verdict> verdicts, long start) {
      this.verdicts = verdicts;
      if (!required.isEmpty() || !others.isEmpty()) {
        Duration duration = Duration.ofNanos(System.nanoTime() - start);
        verdicts.forEach(verdict -> made.add(event(verdict, duration)));
      }
    }

    /** Tells the listeners without whom no call may run, and returns whether all of them heard. */
    boolean tellRequired() {
      boolean heard = true;
      for (AuditEvent event : made) {
        heard &= event == null ? required.isEmpty() : tell(required, event);
      }
      return heard;
    }

    /** Tells everyone else of decisions that are final, and returns those. */
    List<Verdict> tellOthers() {
      verdicts.forEach(Recorder.this::count);
      made.stream().filter(Objects::nonNull).forEach(event -> tell(others, event));
      return verdicts;
    }
  }

  Recorder(Settings settings, Events events, Counters counters) {
    this.counters = counters;
    this.events = events;
    this.required = settings.listeners.stream().filter(AuditListener::isRequired).toList();
    this.others = settings.listeners.stream().filter(listener -> !listener.isRequired()).toList();
  }

  Entry entry(List<Verdict> verdicts, long start) {
    return new Entry(verdicts, start);
  }

  /** Tells the statistics and the log. */
  void count(Verdict verdict) {
    Decision decision = verdict.decision();
    Review review = verdict.review();
    counters.add(
        switch (decision.outcome()) {
          case ALLOW -> GuardStats.Count.ALLOWED;
          case RETRY -> GuardStats.Count.RETRIED;
          case DENY -> GuardStats.Count.DENIED;
          case ASK -> GuardStats.Count.ASKED;
          case STOP -> GuardStats.Count.STOPPED;
        });
    if (decision.isAllowed()) {
      counters.addIf(!review.notes().repairs().isEmpty(), GuardStats.Count.REPAIRED);
      counters.addIf(!review.notes().tolerated().isEmpty(), GuardStats.Count.RELAXED);
      counters.addIf(verdict.corrected(), GuardStats.Count.CORRECTED);
    }
    if (!review.findings().isEmpty()) {
      Log.validationFailed(review, decision.outcome(), events);
    }
  }

  /** Tells the statistics of a call that took the {@link Shortcut}. */
  void countUsual(boolean corrected) {
    counters.add(GuardStats.Count.SCHEMA_CACHE_HITS);
    counters.add(GuardStats.Count.ALLOWED);
    counters.addIf(corrected, GuardStats.Count.CORRECTED);
  }

  boolean publish(AuditEvent event) {
    boolean heard = tell(required, event);
    tell(others, event);
    return heard;
  }

  private @Nullable AuditEvent event(Verdict verdict, Duration duration) {
    try {
      return events.of(verdict, duration);
    } catch (RuntimeException | VirtualMachineError e) {
      Log.ignored("making an audit event", e);
      return null;
    }
  }

  private static boolean tell(List<AuditListener> listeners, AuditEvent event) {
    boolean hasValues = event.arguments().isPresent() || event.result().isPresent();
    AuditEvent bare = hasValues ? event.toBuilder().arguments(null).result(null).build() : event;
    boolean heard = true;
    for (AuditListener listener : listeners) {
      try {
        listener.onEvent(listener.wantsValues() ? event : bare);
      } catch (Throwable e) {
        Log.failed("An audit listener", e);
        heard = false;
      }
    }
    return heard;
  }
}
