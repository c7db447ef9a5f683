package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A parameter of a method, or a property of a class.
 *
 * @param names its name in JSON, then its aliases
 */
record Property(
    String javaName,
    List<String> names,
    Slot slot,
    Presence presence,
    @Nullable String description) {

  String name() {
    return names.get(0);
  }

  /** The name that an object gives it under; its first if none. */
  String nameIn(JsonNode object) {
    return names.stream().filter(object::hasNonNull).findFirst().orElse(name());
  }

  ObjectNode schema(Schemas schemas, boolean required) {
    ObjectNode schema = slot.schema(schemas);
    // Providers' strict modes add null to the type of what is optional; a reference has no type.
    boolean withNull =
        schemas.isEnforced()
            ? slot.nullable()
            : !required && (schema.has("$ref") || schema.has("anyOf"));
    if (withNull) {
      schema = Schemas.orNull(schema);
    }
    if (description != null) {
      JsonNode ofForm = slot.form() instanceof TextForm ? schema.get("description") : null;
      schema.put(
          "description", ofForm == null ? description : description + " (" + ofForm.asText() + ")");
    }
    return schema;
  }
}
