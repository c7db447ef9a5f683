package dev.toolguardrails.internal.validate;

import static java.util.stream.Collectors.toUnmodifiableSet;

import dev.toolguardrails.internal.text.Spelling;
import java.util.Set;

/**
 * The rules that the guard adds to JSON Schema, as the builder set them.
 *
 * @param plain whether JSON Schema alone decides, read exactly as it is written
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

  public Conventions {
    replacementFields =
        replacementFields.stream().map(Spelling::squash).collect(toUnmodifiableSet());
  }

  /** Whether a field holds replacement text, in whichever case style it is named. */
  boolean isReplacement(String field) {
    return replacementFields.contains(Spelling.squash(field));
  }
}
