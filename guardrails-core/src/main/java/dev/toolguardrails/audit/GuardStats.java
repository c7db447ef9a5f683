package dev.toolguardrails.audit;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A snapshot of a guard's counts since it was built. Immutable and thread-safe. */
public final class GuardStats {
  /** What is counted. Each check adds to exactly one of the first five. */
  public enum Count {
    /** Calls allowed. */
    ALLOWED,
    /** Calls sent back to be fixed. */
    RETRIED,
    /** Calls denied. */
    DENIED,
    /** Calls that were left waiting for approval. */
    ASKED,
    /** Calls that ended their run. */
    STOPPED,
    /** Allowed calls that were repaired. */
    REPAIRED,
    /** Allowed calls with faults, which a relaxed level let through. */
    RELAXED,
    /** Allowed calls that followed a block of the same tool in the same run. */
    CORRECTED,
    /** Times that a compiled schema was found in the cache. */
    SCHEMA_CACHE_HITS,
    /** Times that a schema had to be compiled. */
    SCHEMA_CACHE_MISSES
  }

  private final Map<Count, Long> counts = new EnumMap<>(Count.class);

  private GuardStats(ToLongFunction<Count> source) {
    for (Count count : Count.values()) {
      counts.put(count, Math.max(0, source.applyAsLong(count)));
    }
  }

  /** A snapshot of the counts that the function gives now. */
  public static GuardStats of(ToLongFunction<Count> source) {
    return new GuardStats(source);
  }

  /** One of the counts. */
  public long count(Count count) {
    return counts.getOrDefault(count, 0L);
  }

  /** All checks. */
  public long checkCount() {
    return count(Count.ALLOWED) + blockedCount();
  }

  /** The checks that did not allow the call. */
  public long blockedCount() {
    return count(Count.RETRIED) + count(Count.DENIED) + count(Count.ASKED) + count(Count.STOPPED);
  }

  /** The share of checks that did not allow the call; 0 if there were none. */
  public double blockRate() {
    return share(blockedCount(), checkCount(), 0);
  }

  /** Corrected calls as a share of those sent back to be fixed; 0 if there were none. */
  public double correctionRate() {
    return share(count(Count.CORRECTED), count(Count.RETRIED), 0);
  }

  /** The share of schema look-ups that needed no compiling; 1 if there were none. */
  public double schemaCacheHitRate() {
    long hits = count(Count.SCHEMA_CACHE_HITS);
    return share(hits, hits + count(Count.SCHEMA_CACHE_MISSES), 1);
  }

  /** What happened since an earlier snapshot; no count goes under zero. */
  public GuardStats minus(GuardStats earlier) {
    return of(count -> count(count) - earlier.count(count));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof GuardStats that && counts.equals(that.counts);
  }

  @Override
  public int hashCode() {
    return counts.hashCode();
  }

  @Override
  public String toString() {
    return "GuardStats" + counts;
  }

  private static double share(long part, long whole, double ifNone) {
    return whole == 0 ? ifNone : Math.min(1, (double) part / whole);
  }
}
