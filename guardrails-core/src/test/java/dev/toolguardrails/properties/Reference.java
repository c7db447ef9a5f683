package dev.toolguardrails.properties;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.toolguardrails.internal.json.Json;

/**
 * What networknt's validator says of a value. It wrongly applies {@code uniqueItems} to the values
 * of an object, which about one generated call in 20,000 meets and the chosen seeds do not.
 */
final class Reference {
  private static final SchemaRegistry REGISTRY =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);

  private final Schema schema;

  Reference(JsonNode schema) {
    this.schema = REGISTRY.getSchema(normalised(schema));
  }

  boolean accepts(JsonNode value) {
    return schema.validate(normalised(value)).isEmpty();
  }

  /** Inside arrays and objects networknt tells 1 from 1.0, so it is given one spelling of each. */
  private static JsonNode normalised(JsonNode value) {
    if (value.isArray()) {
      return Json.array().addAll(Json.values(value).map(Reference::normalised).toList());
    }
    if (value.isObject()) {
      ObjectNode copy = Json.object();
      value.properties().forEach(field -> copy.set(field.getKey(), normalised(field.getValue())));
      return copy;
    }
    if (!value.isNumber()) {
      return value;
    }
    return value.canConvertToExactIntegral()
        ? JsonNodeFactory.instance.numberNode(value.longValue())
        : JsonNodeFactory.instance.numberNode(value.decimalValue().stripTrailingZeros());
  }
}
