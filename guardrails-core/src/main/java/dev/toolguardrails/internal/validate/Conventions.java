package dev.toolguardrails.internal.validate;

import java.util.Set;

/**
 * The rules that the guard adds to JSON Schema, as the builder set them.
 *
 * @param plain whether the empty, null, undeclared-field and placeholder rules are all off
 */
public record Conventions(
    boolean plain,
    boolean rejectsNulls,
    boolean allowsUndeclared,
    boolean assertsFormats,
    Set<String> replacementFields,
    int patternSteps) {
  /** JSON Schema alone. */
  public static final Conventions PLAIN =
      new Conventions(true, false, true, false, Set.of(), 10_000_000);
}
