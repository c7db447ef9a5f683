package dev.toolguardrails.internal.pattern;

/**
 * The work that the pattern matches of one tool call may do beyond reading their text. Each
 * character read earns a few steps back, so an ordinary match is free however long its text is,
 * even after another match has run out. Counts steps, not time, so verdicts are repeatable. Not
 * thread-safe.
 */
public final class StepBudget {
  private static final int FREE_STEPS_PER_CHARACTER = 32;

  private final long capacity;
  private long remaining;

  /** Creates a budget of {@code steps}, which must not be negative. */
  public StepBudget(long steps) {
    if (steps < 0) {
      throw new IllegalArgumentException("steps must not be negative, but is " + steps);
    }
    capacity = Math.min(steps, Long.MAX_VALUE / 2);
    remaining = capacity;
  }

  /** Pays for {@code steps} of work that read {@code characters} new characters. */
  void spend(long steps, int characters) {
    // Savings are capped, or one long text would pay for seconds of backtracking in the next.
    remaining =
        Math.min(capacity, remaining - steps + (long) characters * FREE_STEPS_PER_CHARACTER);
    if (remaining < 0) {
      remaining = 0;
      throw new ExhaustedException();
    }
  }

  /** Thrown in place of a verdict when a match needs too many steps or too much memory. */
  public static final class ExhaustedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ExhaustedException() {
      super("the pattern needs too much work on this text", null, false, false);
    }
  }
}
