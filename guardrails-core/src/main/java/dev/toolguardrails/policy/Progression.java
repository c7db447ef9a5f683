package dev.toolguardrails.policy;

import dev.toolguardrails.internal.text.Require;

/**
 * Raises the level for an agent by its recent record with one tool and action. Only the latest
 * calls count, so an agent that improves earns its way back. Immutable and thread-safe.
 */
public final class Progression {
  private static final int LONGEST_WINDOW = 1_000;

  private final double keepAbove;
  private final double raiseAbove;
  private final int minCalls;
  private final int window;
  private final int warnAfter;
  private final int strictAfter;

  private Progression(Builder builder) {
    keepAbove = builder.keepAbove;
    raiseAbove = builder.raiseAbove;
    minCalls = builder.minCalls;
    window = builder.window;
    warnAfter = builder.warnAfter;
    strictAfter = builder.strictAfter;
  }

  /** Starts from the default thresholds. */
  public static Builder builder() {
    return new Builder();
  }

  /** How many of the latest calls count. */
  public int window() {
    return window;
  }

  /** The level for an agent's next call, given its calls in the window. */
  public Level level(Level configured, int calls, int failures, int failuresInARow) {
    if (configured == Level.DISABLED || configured == Level.STRICT) {
      return configured;
    }
    boolean judged = calls >= minCalls;
    double compliance = (double) (calls - failures) / Math.max(calls, 1);
    if (failuresInARow >= strictAfter || (judged && compliance <= raiseAbove)) {
      return Level.STRICT;
    }
    if (judged && compliance <= keepAbove) {
      return configured == Level.SOFT ? Level.WARNING : Level.STRICT;
    }
    return failuresInARow >= warnAfter ? Level.WARNING : configured;
  }

  /** Builds a {@link Progression}. Not thread-safe. */
  public static final class Builder {
    private double keepAbove = 0.9;
    private double raiseAbove = 0.7;
    private int minCalls = 10;
    private int window = 50;
    private int warnAfter = 3;
    private int strictAfter = 5;

    private Builder() {}

    /** Sets the share of right calls above which the level is kept; 0.9 by default. */
    public Builder keepAbove(double compliance) {
      keepAbove = share(compliance, "keepAbove");
      return this;
    }

    /** Sets the share above which the level rises one step, not to strict; 0.7 by default. */
    public Builder raiseAbove(double compliance) {
      raiseAbove = share(compliance, "raiseAbove");
      return this;
    }

    /** Sets how many calls it takes to judge compliance; 10 by default. */
    public Builder minCalls(int calls) {
      minCalls = Require.atLeast(calls, 1, "minCalls");
      return this;
    }

    /** Sets how many of the latest calls count, up to 1,000; 50 by default. */
    public Builder window(int calls) {
      window = Require.between(calls, 1, LONGEST_WINDOW, "window");
      return this;
    }

    /** Sets after how many failures in a row the level is at least warning; 3 by default. */
    public Builder warnAfter(int failures) {
      warnAfter = Require.atLeast(failures, 1, "warnAfter");
      return this;
    }

    /** Sets after how many failures in a row the level is strict; 5 by default. */
    public Builder strictAfter(int failures) {
      strictAfter = Require.atLeast(failures, 1, "strictAfter");
      return this;
    }

    /**
     * Returns the progression.
     *
     * @throws IllegalArgumentException if the thresholds are out of order
     */
    public Progression build() {
      Require.that(raiseAbove <= keepAbove, "raiseAbove must not exceed keepAbove");
      Require.that(warnAfter <= strictAfter, "warnAfter must not exceed strictAfter");
      Require.that(
          Math.max(minCalls, strictAfter) <= window,
          "minCalls and strictAfter must not exceed window");
      return new Progression(this);
    }

    private static double share(double value, String name) {
      Require.that(
          value >= 0 && value < 1, name + " must be at least 0 and under 1, but is " + value);
      return value;
    }
  }
}
