package dev.toolguardrails.properties;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Random 2020-12 schemas that mix every assertion keyword. */
final class Schemas {
  private static final JsonNode TREE =
      Values.parse(
          """
          {"anyOf": [{"type": "integer"}, {"type": "array", "items": {"$ref": "#/$defs/tree"}}]}
          """);
  private static final JsonNode TRIVIAL = Values.parse("[true,false,{}]");
  private static final List<String> TYPES =
      words("string integer number boolean null array object");
  private static final List<String> BOUNDS =
      words("minimum maximum exclusiveMinimum exclusiveMaximum");
  private static final List<String> SIZES =
      words("minLength maxLength minItems maxItems minProperties maxProperties");
  private static final List<String> OF_ONE =
      words(
          "items contains additionalProperties propertyNames unevaluatedProperties unevaluatedItems not");
  private static final List<String> ANY_KEYWORD =
      words(
          "type properties required items enum anyOf oneOf not $ref $id $schema $defs pattern minimum multipleOf minLength dependencies patternProperties examples nullable format");

  private final Values values;

  Schemas(Values values) {
    this.values = values;
  }

  /** Either declared fields among other keywords, or one field {@code a} whose keywords decide. */
  JsonNode sound() {
    ObjectNode schema = Json.object();
    if (values.between(0, 1) == 0) {
      schema.set("properties", values.object(Values.KEYS, () -> any(2, true)));
      schema.put("type", "object").set("required", names());
      schema.setAll(keywords(2, true, values.between(0, 1)));
    } else {
      schema.putObject("properties").set("a", any(3, true));
      schema.putArray("required").add("a");
    }
    schema.putObject("$defs").<ObjectNode>set("shared", any(1, false)).set("tree", TREE);
    return schema;
  }

  /** Keywords with any value at all. */
  JsonNode broken() {
    Supplier<JsonNode> keywords = () -> values.object(ANY_KEYWORD, () -> values.any(2));
    ObjectNode schema = Json.object().set("properties", values.object(Values.KEYS, keywords));
    return schema.setAll((ObjectNode) keywords.get());
  }

  private JsonNode any(int depth, boolean references) {
    return values.between(0, 9) == 0
        ? values.itemOf(TRIVIAL)
        : keywords(depth, references, values.between(1, 3));
  }

  private ObjectNode keywords(int depth, boolean references, int count) {
    ObjectNode schema = Json.object();
    for (int i = 0; i < count; i++) {
      int kind = values.between(0, 19);
      if (kind == 0 && references) {
        schema.put("$ref", values.oneOf(words("#/$defs/shared #/$defs/tree")));
      } else if (kind < 9 && depth > 0) {
        addApplicator(schema, () -> any(depth - 1, references));
      } else {
        addAssertion(schema);
      }
    }
    return schema;
  }

  private void addAssertion(ObjectNode schema) {
    switch (values.between(0, 12)) {
      case 0, 1 -> schema.put("type", values.oneOf(TYPES));
      case 2 -> schema.set("type", distinct(TYPES, 2));
      case 3 -> schema.set("enum", values.array(1, () -> values.any(1)));
      case 4 -> schema.set(values.oneOf(words("const default")), values.any(1));
      case 5 -> schema.set(values.oneOf(BOUNDS), values.number());
      case 6 -> schema.set("multipleOf", Values.parse(values.oneOf(words("2 3 0.5 0.1"))));
      case 7, 8 -> schema.put(values.oneOf(SIZES), values.between(0, 3));
      case 9 -> schema.put("pattern", values.oneOf(words("^a b$ ^[a-c]+$ ^\\d+$ ^.$")));
      case 10 ->
          schema.put(
              values.oneOf(words("uniqueItems additionalProperties")), values.between(0, 1) == 0);
      case 11 -> schema.set("required", names());
      default -> schema.set("dependentRequired", values.object(Values.KEYS, this::names));
    }
  }

  private void addApplicator(ObjectNode schema, Supplier<JsonNode> inner) {
    switch (values.between(0, 8)) {
      case 0, 1 ->
          schema.set(
              values.oneOf(words("properties properties patternProperties dependentSchemas")),
              values.object(Values.KEYS, inner));
      case 2, 3, 4 -> schema.set(values.oneOf(OF_ONE), inner.get());
      case 5, 6 ->
          schema.set(values.oneOf(words("anyOf oneOf allOf prefixItems")), values.array(1, inner));
      case 7 -> words("if then else").forEach(keyword -> schema.set(keyword, inner.get()));
      // networknt refuses every value where maxContains is below minContains, so it never is.
      default ->
          schema
              .put("minContains", values.between(0, 2))
              .put("maxContains", values.between(2, 3))
              .set("contains", inner.get());
    }
  }

  private JsonNode names() {
    return distinct(Values.KEYS, values.between(0, 2));
  }

  private JsonNode distinct(List<String> choices, int count) {
    ArrayNode array = Json.array();
    Stream.generate(() -> values.oneOf(choices)).distinct().limit(count).forEach(array::add);
    return array;
  }

  private static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }
}
