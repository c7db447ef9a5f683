package dev.toolguardrails.cli.report;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/**
 * A value for each of the most frequent keys, in bounded memory. It is exact up to {@link #LIMIT}
 * keys; each time that is passed, the rarer half is forgotten.
 */
final class Leaders<K, V> {
  static final int LIMIT = 10_000;

  private final Map<K, V> values = new HashMap<>();
  private final Supplier<V> empty;
  private final ToLongFunction<V> frequency;
  private long shortfall;

  Leaders(Supplier<V> empty, ToLongFunction<V> frequency) {
    this.empty = empty;
    this.frequency = frequency;
  }

  static <K> Leaders<K, Tally> ofTallies() {
    return new Leaders<>(Tally::new, tally -> tally.calls);
  }

  /** The key's value, for the caller to add to. */
  V at(K key) {
    if (values.size() == LIMIT && !values.containsKey(key)) {
      long median = values.values().stream().mapToLong(frequency).sorted().toArray()[LIMIT / 2];
      values.values().removeIf(value -> frequency.applyAsLong(value) <= median);
      shortfall += median;
    }
    return values.computeIfAbsent(key, unused -> empty.get());
  }

  /** The most calls that may have been forgotten for any one key; 0 if all is exact. */
  long shortfall() {
    return shortfall;
  }

  /** The entries that score above zero, highest first and then by key. */
  List<Map.Entry<K, V>> ranked(ToLongFunction<V> score) {
    Comparator<Map.Entry<K, V>> byScore =
        Comparator.comparingLong(entry -> -score.applyAsLong(entry.getValue()));
    return values.entrySet().stream()
        .filter(entry -> score.applyAsLong(entry.getValue()) > 0)
        .sorted(byScore.thenComparing(entry -> String.valueOf(entry.getKey())))
        .toList();
  }
}
