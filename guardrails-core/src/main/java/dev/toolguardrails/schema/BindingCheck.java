package dev.toolguardrails.schema;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;

/**
 * What a tool's own code asks of its arguments beyond what a JSON Schema can say, such as that they
 * bind to its parameters. It runs only on arguments that pass the schema. It must be thread-safe
 * and free of side effects.
 */
@FunctionalInterface
public interface BindingCheck {

  /**
   * Judges the arguments, which it must not change.
   *
   * @return for the JSON Pointer of each wrong value, the words that follow "expected", such as
   *     {@code "an email address"}; for the empty pointer, a whole sentence. Empty if all is well.
   *     The words must not quote a value, which may be secret.
   */
  Map<String, String> expectations(JsonNode arguments);
}
