package dev.toolguardrails.schema;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;

/**
 * A custom check across a call's fields. It runs only once the arguments pass every other rule, so
 * it may rely on them. It must be thread-safe and free of side effects.
 */
@FunctionalInterface
public interface ToolCheck {
  /**
   * Judges the arguments, which it must not change.
   *
   * @return empty if they are fine; otherwise a sentence that tells the model what to change
   */
  Optional<String> problem(JsonNode arguments);
}
