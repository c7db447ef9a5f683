package dev.toolguardrails.langchain4j;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.langchain4j.model.chat.request.json.JsonAnyOfSchema;
import dev.langchain4j.model.chat.request.json.JsonArraySchema;
import dev.langchain4j.model.chat.request.json.JsonBooleanSchema;
import dev.langchain4j.model.chat.request.json.JsonEnumSchema;
import dev.langchain4j.model.chat.request.json.JsonIntegerSchema;
import dev.langchain4j.model.chat.request.json.JsonNullSchema;
import dev.langchain4j.model.chat.request.json.JsonNumberSchema;
import dev.langchain4j.model.chat.request.json.JsonObjectSchema;
import dev.langchain4j.model.chat.request.json.JsonRawSchema;
import dev.langchain4j.model.chat.request.json.JsonReferenceSchema;
import dev.langchain4j.model.chat.request.json.JsonSchemaElement;
import dev.langchain4j.model.chat.request.json.JsonStringSchema;
import dev.toolguardrails.internal.json.Json;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes LangChain4j's schema elements as JSON Schema, which its older versions cannot do. */
final class Schemas {
  private static final String DEFINITIONS = "#/$defs/";

  /** The exact schema, if this writer is to leave out what a conversion may have made up. */
  private final @Nullable JsonNode exact;

  private final Map<String, JsonSchemaElement> definitions;

  private Schemas(JsonObjectSchema root, @Nullable JsonNode exact) {
    this.definitions = root.definitions();
    this.exact = exact;
  }

  /**
   * The schema as it stands.
   *
   * @throws IllegalArgumentException if a part of it cannot be read
   */
  static ObjectNode write(JsonObjectSchema parameters) {
    return new Schemas(parameters, null).object(parameters);
  }

  /**
   * The schema, less what LangChain4j may have made up. Its MCP client makes a bare object of
   * anything that has no {@code type}, and {@code false} of any schema for {@code
   * additionalProperties}. Its reading of a class requires even a field of that same class.
   */
  static ObjectNode writeConverted(JsonObjectSchema parameters) {
    return new Schemas(parameters, write(parameters)).object(parameters);
  }

  private JsonNode element(JsonSchemaElement element) {
    if (element instanceof JsonObjectSchema object) {
      return exact != null && isBare(object)
          ? described(Json.object(), object.description())
          : object(object);
    }
    if (element instanceof JsonArraySchema array) {
      ObjectNode schema = typed("array", array.description());
      return array.items() == null ? schema : schema.set("items", element(array.items()));
    }
    if (element instanceof JsonAnyOfSchema anyOf) {
      ObjectNode schema = described(Json.object(), anyOf.description());
      ArrayNode members = schema.putArray("anyOf");
      anyOf.anyOf().forEach(member -> members.add(element(member)));
      return schema;
    }
    if (element instanceof JsonReferenceSchema reference) {
      return reference(reference.reference());
    }
    if (Versions.RAW_SCHEMAS && element instanceof JsonRawSchema raw) {
      return Json.parse(raw.schema());
    }
    return scalar(element);
  }

  private ObjectNode object(JsonObjectSchema object) {
    ObjectNode schema = typed("object", object.description());
    Map<String, JsonSchemaElement> properties = object.properties();
    putAll(schema, "properties", properties);
    List<String> required =
        object.required().stream()
            .filter(name -> exact == null || !isEndless(properties.get(name)))
            .toList();
    if (!required.isEmpty()) {
      required.forEach(schema.putArray("required")::add);
    }
    Boolean open = object.additionalProperties();
    // Fields that are required but not declared were declared in a part that is lost.
    if (exact != null && !properties.keySet().containsAll(object.required())) {
      schema.put("additionalProperties", true);
    } else if (open != null) {
      schema.put("additionalProperties", open || (exact != null && properties.isEmpty()));
    }
    putAll(schema, "$defs", object.definitions());
    return schema;
  }

  private void putAll(ObjectNode schema, String keyword, Map<String, JsonSchemaElement> members) {
    if (!members.isEmpty()) {
      ObjectNode byName = schema.putObject(keyword);
      members.forEach((name, member) -> byName.set(name, element(member)));
    }
  }

  /** The MCP client keeps a reference to anything but a definition whole. */
  private ObjectNode reference(@Nullable String name) {
    if (name == null) {
      return Json.object();
    }
    String target = name.equals("#") || name.startsWith("#/") ? name : DEFINITIONS + name;
    return exact != null && exact.at(target.substring(1)).isMissingNode()
        ? Json.object()
        : Json.object().put("$ref", target);
  }

  /** Whether this refers to a definition that requires itself, which no value can satisfy. */
  private boolean isEndless(@Nullable JsonSchemaElement element) {
    return element instanceof JsonReferenceSchema self
        && self.reference() != null
        && requires(definitions.get(self.reference()), self.reference(), new HashSet<>());
  }

  private boolean requires(
      @Nullable JsonSchemaElement element, String definition, Set<String> seen) {
    if (element instanceof JsonReferenceSchema other && other.reference() != null) {
      String name = other.reference();
      return name.equals(definition)
          || (seen.add(name) && requires(definitions.get(name), definition, seen));
    }
    return element instanceof JsonObjectSchema object
        && object.required().stream()
            .anyMatch(name -> requires(object.properties().get(name), definition, seen));
  }

  private static ObjectNode scalar(JsonSchemaElement element) {
    if (element instanceof JsonEnumSchema choice) {
      ObjectNode schema = typed("string", choice.description());
      choice.enumValues().forEach(schema.putArray("enum")::add);
      return schema;
    }
    if (element instanceof JsonStringSchema string) {
      return typed("string", string.description());
    }
    if (element instanceof JsonIntegerSchema integer) {
      return typed("integer", integer.description());
    }
    if (element instanceof JsonNumberSchema number) {
      return typed("number", number.description());
    }
    if (element instanceof JsonBooleanSchema flag) {
      return typed("boolean", flag.description());
    }
    // A kind of element that a later version adds is unconstrained.
    return element instanceof JsonNullSchema ? typed("null", null) : Json.object();
  }

  private static boolean isBare(JsonObjectSchema object) {
    return object.properties().isEmpty()
        && object.required().isEmpty()
        && object.definitions().isEmpty()
        && object.additionalProperties() == null;
  }

  private static ObjectNode typed(String type, @Nullable String description) {
    return described(Json.object().put("type", type), description);
  }

  private static ObjectNode described(ObjectNode schema, @Nullable String description) {
    return description == null ? schema : schema.put("description", description);
  }
}
