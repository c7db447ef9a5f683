package dev.toolguardrails.audit;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The first values to ask for a place, up to a limit. Thread-safe. */
final class Admitted<T> {
  private final Set<T> values = ConcurrentHashMap.newKeySet();
  private final int limit;

  Admitted(int limit) {
    this.limit = limit;
  }

  /** Whether the value has a place, now or from before. */
  boolean admit(T value) {
    if (values.size() < limit && !values.contains(value)) {
      addIfRoom(value);
    }
    return values.contains(value);
  }

  private synchronized void addIfRoom(T value) {
    if (values.size() < limit) {
      values.add(value);
    }
  }
}
