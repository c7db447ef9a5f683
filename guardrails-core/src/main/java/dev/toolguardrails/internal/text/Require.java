package dev.toolguardrails.internal.text;

import static java.util.Objects.requireNonNull;

import java.time.Duration;

/** Argument checks for builders; each failure names the parameter. */
public final class Require {
  private Require() {}

  /** Returns the value if it is not blank. */
  public static String text(String value, String name) {
    that(!requireNonNull(value, name).isBlank(), name + " must not be blank");
    return value;
  }

  /** Returns the value if it is within the bounds, both included. */
  public static int between(int value, int min, int max, String name) {
    String range = max == Integer.MAX_VALUE ? "at least " + min : "from " + min + " to " + max;
    that(value >= min && value <= max, name + " must be " + range + ", but is " + value);
    return value;
  }

  /** Returns the value if it is not under the bound. */
  public static int atLeast(int value, int min, String name) {
    return between(value, min, Integer.MAX_VALUE, name);
  }

  /** Returns the duration if it is longer than zero. */
  public static Duration positive(Duration value, String name) {
    that(
        requireNonNull(value, name).compareTo(Duration.ZERO) > 0,
        name + " must be positive, but is " + value);
    return value;
  }

  /** Throws {@link IllegalArgumentException} with the message unless the condition holds. */
  public static void that(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
