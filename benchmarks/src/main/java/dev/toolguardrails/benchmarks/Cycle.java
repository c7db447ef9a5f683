package dev.toolguardrails.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Hands out items in turn, for ever, so that one benchmark operation is one call. */
final class Cycle<T> {
  private final List<T> items;
  private int next;

  Cycle(List<T> items) {
    this.items = new ArrayList<>(items);
  }

  /** A cycle of items that all give the expected result, since a wrong one may be faster. */
  static <T> Cycle<T> verified(List<T> items, Predicate<T> givesExpectedResult) {
    for (T item : items) {
      if (!givesExpectedResult.test(item)) {
        throw new IllegalStateException("unexpected result for " + item);
      }
    }
    return new Cycle<>(items);
  }

  T next() {
    T item = items.get(next);
    next = next + 1 == items.size() ? 0 : next + 1;
    return item;
  }
}
