package dev.toolguardrails.cli.report;

import dev.toolguardrails.audit.AuditEvent;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * Tallies by period, in any order of arrival. Periods lengthen as the span grows, so that there are
 * never more than a given number.
 */
final class Timeline {
  private static final long SECOND = 1_000;
  private static final long MINUTE = 60 * SECOND;
  private static final long HOUR = 60 * MINUTE;
  private static final long DAY = 24 * HOUR;

  /**
   * In milliseconds. Each divides the next, so periods merge exactly; after the last they double.
   */
  private static final long[] LENGTHS = {
    1,
    2,
    10,
    20,
    100,
    200,
    SECOND,
    2 * SECOND,
    10 * SECOND,
    30 * SECOND,
    MINUTE,
    2 * MINUTE,
    10 * MINUTE,
    30 * MINUTE,
    HOUR,
    2 * HOUR,
    6 * HOUR,
    12 * HOUR,
    DAY,
    7 * DAY
  };

  /** A Monday at midnight, so that weeks start on one. */
  private static final Instant ORIGIN = Instant.parse("1970-01-05T00:00:00Z");

  private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
  private static final Instant LATEST = Instant.parse("9999-01-01T00:00:00Z");

  private final int maxPeriods;
  private final Tally total = new Tally();
  private TreeMap<Long, Tally> periods = new TreeMap<>();
  private long length = LENGTHS[0];

  Timeline(int maxPeriods) {
    this.maxPeriods = maxPeriods;
  }

  /** One period, which may be empty. */
  record Period(Instant start, Tally tally) {}

  /** The time, moved into the years that can be reckoned with and printed. */
  static Instant clamp(Instant time) {
    if (time.isBefore(EARLIEST)) {
      return EARLIEST;
    }
    return time.isAfter(LATEST) ? LATEST : time;
  }

  void add(AuditEvent event) {
    long millis = clamp(event.time()).toEpochMilli() - ORIGIN.toEpochMilli();
    total.add(event);
    periods.computeIfAbsent(Math.floorDiv(millis, length), index -> new Tally()).add(event);
    while (periods.lastKey() - periods.firstKey() >= maxPeriods) {
      lengthen();
    }
  }

  Tally total() {
    return total;
  }

  Duration periodLength() {
    return Duration.ofMillis(length);
  }

  /** Every period from the first call to the last. */
  List<Period> periods() {
    if (periods.isEmpty()) {
      return List.of();
    }
    return LongStream.rangeClosed(periods.firstKey(), periods.lastKey())
        .mapToObj(
            index ->
                new Period(
                    ORIGIN.plusMillis(index * length), periods.getOrDefault(index, new Tally())))
        .toList();
  }

  /** Compares the calls before and after the boundary that comes closest to halving them. */
  Trend trend() {
    Tally earlier = new Tally();
    Tally later = new Tally();
    long seen = 0;
    for (Tally period : periods.values()) {
      (2 * seen + period.judged <= total.judged ? earlier : later).add(period);
      seen += period.judged;
    }
    return new Trend(earlier, later);
  }

  private void lengthen() {
    int known = Arrays.binarySearch(LENGTHS, length);
    long factor = known >= 0 && known + 1 < LENGTHS.length ? LENGTHS[known + 1] / length : 2;
    TreeMap<Long, Tally> merged = new TreeMap<>();
    periods.forEach(
        (index, tally) -> merged.merge(Math.floorDiv(index, factor), tally, Tally::add));
    periods = merged;
    length *= factor;
  }
}
