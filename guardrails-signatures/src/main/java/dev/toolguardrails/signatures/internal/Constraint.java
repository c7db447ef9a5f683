package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import java.math.BigDecimal;
import java.util.function.Predicate;

/**
 * One of Bean Validation's built-in constraints, on the JSON value.
 *
 * @param words what is expected
 * @param test judges a value that is not null
 * @param keywords as much of it as a schema can say, so that examples keep to it
 */
record Constraint(
    String words, Predicate<JsonNode> test, boolean refusesNull, ObjectNode keywords) {

  static Constraint of(String words, Predicate<JsonNode> test) {
    return new Constraint(words, test, false, Json.object());
  }

  Constraint refusingNull() {
    return new Constraint(words, test, true, keywords);
  }

  Constraint whenGiven() {
    return new Constraint(words, test, false, keywords);
  }

  Constraint with(String keyword, BigDecimal value) {
    return new Constraint(words, test, refusesNull, keywords.deepCopy().put(keyword, value));
  }
}
