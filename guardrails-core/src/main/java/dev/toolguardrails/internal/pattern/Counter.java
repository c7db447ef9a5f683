package dev.toolguardrails.internal.pattern;

/**
 * All the attempts that are inside one counted repeat such as {@code [a-z]{8,4096}}. They read the
 * same characters, so they advance and fail together, at the cost of one. Time is the number of
 * code points scanned.
 */
final class Counter {
  private static final int NEVER = Integer.MIN_VALUE;

  private final int min;
  private final int max;

  /** When the attempts that have not yet read {@code min} characters began, modulo {@code min}. */
  private final long[] young;

  /** Attempts that began before this time have failed. */
  private int aliveSince;

  private int lastEntry = NEVER;

  /** The latest attempt to have read {@code min} characters, which outlives the earlier ones. */
  private int lastGrown = NEVER;

  Counter(int min, int max, int textLength) {
    this.young = new long[Math.min(min, textLength) / Long.SIZE + 1];
    this.min = min;
    this.max = max;
  }

  /** Starts an attempt. */
  void enter(int time) {
    if (!isAlive(time)) {
      aliveSince = time;
    }
    lastEntry = time;
    if (min == 0) {
      lastGrown = time;
    } else {
      young[time % min / Long.SIZE] |= 1L << (time % min);
    }
  }

  /** Moves every attempt over the character that ends at {@code time}, or fails them all. */
  void advance(int time, boolean matched) {
    if (!matched) {
      lastEntry = NEVER;
      lastGrown = NEVER;
    } else if (min > 0 && takeYoung(time % min) && time - min >= aliveSince) {
      lastGrown = time - min;
    }
  }

  private boolean takeYoung(int slot) {
    boolean present = (young[slot / Long.SIZE] & (1L << slot)) != 0;
    young[slot / Long.SIZE] &= ~(1L << slot);
    return present;
  }

  boolean isAlive(int time) {
    return lastEntry != NEVER && time - lastEntry <= max;
  }

  boolean canLeave(int time) {
    return lastGrown != NEVER && time - lastGrown <= max;
  }
}
