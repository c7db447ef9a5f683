package dev.toolguardrails.springai.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.schema.BindingCheck;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A function whose input is a string, a number or a list. The guard, like most providers, knows
 * only objects, so the input is checked as the field {@code input}, and may be sent that way too.
 */
final class BareInput {
  private static final String FIELD = "input";
  private static final Set<String> BARE = Set.of("string", "number", "integer", "boolean", "array");

  private BareInput() {}

  /** The binding itself, if its input is an object. */
  static Binding adapt(Binding bare) {
    if (!(Schemas.parse(bare.schema()) instanceof ObjectNode input)
        || !isBare(input.path("type"))) {
      return bare;
    }
    ObjectNode schema = Json.object().put("type", "object");
    for (String ofRoot : List.of("$schema", "$defs", "definitions")) {
      if (input.has(ofRoot)) {
        schema.set(ofRoot, input.remove(ofRoot));
      }
    }
    schema.putObject("properties").set(FIELD, input);
    schema.putArray("required").add(FIELD);
    BindingCheck check = bare.check();
    return new Binding(
        Json.write(schema),
        check == null ? null : arguments -> within(check.expectations(arguments.path(FIELD))),
        null,
        BareInput::wrap,
        arguments -> bare.toRun(unwrap(arguments)));
  }

  private static boolean isBare(JsonNode type) {
    List<String> types = type.isTextual() ? List.of(type.textValue()) : Json.strings(type);
    return !types.isEmpty() && BARE.containsAll(types);
  }

  private static Map<String, String> within(Map<String, String> expectations) {
    Map<String, String> moved = new LinkedHashMap<>();
    // The empty pointer comes with a sentence about the whole call, so it stays where it is.
    expectations.forEach((at, words) -> moved.put(at.isEmpty() ? at : "/" + FIELD + at, words));
    return moved;
  }

  private static String wrap(String arguments) {
    JsonNode value = Schemas.parse(arguments);
    return value.isObject() || value.isMissingNode()
        ? arguments
        : Json.write(Json.object().set(FIELD, value));
  }

  private static String unwrap(String arguments) {
    JsonNode value = Schemas.parse(arguments).get(FIELD);
    return value == null ? arguments : Json.write(value);
  }
}
