package dev.toolguardrails;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.audit.GuardStats;
import dev.toolguardrails.audit.GuardStats.Count;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;

/** The live counts behind {@link GuardStats}. */
final class Counters {
  private final Map<Count, LongAdder> counts = new EnumMap<>(Count.class);

  Counters() {
    for (Count count : Count.values()) {
      counts.put(count, new LongAdder());
    }
  }

  void add(Count count) {
    adder(count).increment();
  }

  void addIf(boolean happened, Count count) {
    if (happened) {
      add(count);
    }
  }

  GuardStats snapshot() {
    return GuardStats.of(count -> adder(count).sum());
  }

  private LongAdder adder(Count count) {
    return requireNonNull(counts.get(count));
  }
}
