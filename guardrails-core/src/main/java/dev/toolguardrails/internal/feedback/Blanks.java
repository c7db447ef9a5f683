package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.repair.ValueFixes;
import dev.toolguardrails.internal.text.Text;

/** What models send in a field for which they have no value. */
final class Blanks {
  private Blanks() {}

  /** Null, blank text, or an object of nothing else: leaving it out loses nothing. */
  static boolean isEmpty(JsonNode value) {
    return value.isObject()
        ? Json.values(value).allMatch(Blanks::isEmpty)
        : value.isNull() || (value.isTextual() && Text.isBlank(value.textValue()));
  }

  /** The same, or 0 or a word like "none", which the model may also have meant as a value. */
  static boolean mayBeEmpty(JsonNode value) {
    return value.isObject()
        ? Json.values(value).allMatch(Blanks::isFiller)
        : ValueFixes.meansNothing(value)
            || (value.isNumber() && value.decimalValue().signum() == 0);
  }

  /** Words for a blank that do not call white space empty. */
  static String describe(JsonNode blank) {
    if (blank.isNull()) {
      return "null";
    }
    return blank.asText().isEmpty() ? "an empty string" : "only white space";
  }

  private static boolean isFiller(JsonNode value) {
    return mayBeEmpty(value)
        || (value.isArray() && value.isEmpty())
        || (value.isBoolean() && !value.booleanValue());
  }
}
