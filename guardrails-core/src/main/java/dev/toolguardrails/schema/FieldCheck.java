package dev.toolguardrails.schema;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.text.Require;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * A custom check of one field's value. It is not called for an absent field or a null that counts
 * as absent. It must be thread-safe and free of side effects: it may run more than once for a call.
 */
@FunctionalInterface
public interface FieldCheck {
  /**
   * Judges a value, which it must not change.
   *
   * @return empty if the value is fine; otherwise what was expected, as words that follow
   *     "expected", such as {@code "an absolute path"}. The guard adds the field and what came.
   */
  Optional<String> expectation(JsonNode value);

  /** A check that the value is a string which passes the test. */
  static FieldCheck text(String expected, Predicate<String> test) {
    Optional<String> failure = Optional.of(Require.text(expected, "expected"));
    requireNonNull(test, "test");
    return value -> value.isTextual() && test.test(value.textValue()) ? Optional.empty() : failure;
  }
}
