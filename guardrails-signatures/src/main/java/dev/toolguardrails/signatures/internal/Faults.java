package dev.toolguardrails.signatures.internal;

import dev.toolguardrails.internal.json.Location;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** What is expected at each wrong place. Not thread-safe. */
final class Faults {
  private static final int MOST = 100;

  private final Map<String, String> byPointer = new LinkedHashMap<>();
  private final boolean kept;

  private Faults(boolean kept) {
    this.kept = kept;
  }

  static Faults kept() {
    return new Faults(true);
  }

  /** For a walk that is only after the exact value. */
  static Faults ignored() {
    return new Faults(false);
  }

  /** Whether a check is worth making. */
  boolean areWanted() {
    return kept && byPointer.size() < MOST;
  }

  void expect(Location at, String words) {
    if (areWanted()) {
      byPointer.merge(at.pointer(), words, (a, b) -> a.contains(b) ? a : a + ", and " + b);
    }
  }

  boolean isEmpty() {
    return byPointer.isEmpty();
  }

  boolean hasAt(Location at) {
    return !isEmpty() && byPointer.containsKey(at.pointer());
  }

  boolean hasWithin(Location at) {
    String pointer = at.pointer();
    return byPointer.keySet().stream()
        .anyMatch(found -> found.equals(pointer) || found.startsWith(pointer + "/"));
  }

  /** The words for any one place, for a walk of a single value. */
  Optional<String> first() {
    return byPointer.values().stream().findFirst();
  }

  Map<String, String> byPointer() {
    Map<String, String> expectations = new LinkedHashMap<>(byPointer);
    expectations.computeIfPresent("", (root, words) -> "Expected " + words + ".");
    return expectations;
  }
}
