package dev.toolguardrails.internal.rules;

/**
 * Marks the answer of a field check that failed a value because it could not tell what the value
 * means. A policy's {@code when} must not take that for a value that does not fit.
 */
public final class Doubt {
  private static final String MARK = "a plain form of ";

  private Doubt() {}

  /** The words that follow "expected", marked. */
  public static String about(String expected) {
    return MARK + expected;
  }

  public static boolean isIn(String expected) {
    return expected.startsWith(MARK);
  }
}
