package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.text.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Finds what is legal in a definition but probably not meant. Only lint asks. */
public final class SchemaDoubts {
  private static final Set<String> SCHEMA_MAPS =
      Set.of("properties", "patternProperties", "$defs", "definitions", "dependentSchemas");
  private static final Set<String> SUBSCHEMAS =
      Set.of(
          "items",
          "prefixItems",
          "additionalItems",
          "contains",
          "additionalProperties",
          "propertyNames",
          "unevaluatedItems",
          "unevaluatedProperties",
          "allOf",
          "anyOf",
          "oneOf",
          "not",
          "if",
          "then",
          "else");
  private static final Set<String> OTHERS =
      Set.of(
          "type",
          "enum",
          "const",
          "required",
          "dependencies",
          "dependentRequired",
          "minimum",
          "maximum",
          "exclusiveMinimum",
          "exclusiveMaximum",
          "multipleOf",
          "minLength",
          "maxLength",
          "pattern",
          "format",
          "minItems",
          "maxItems",
          "uniqueItems",
          "minContains",
          "maxContains",
          "minProperties",
          "maxProperties",
          "nullable",
          "id",
          "title",
          "description",
          "default",
          "example",
          "examples",
          "deprecated",
          "readOnly",
          "writeOnly",
          "contentEncoding",
          "contentMediaType",
          "contentSchema",
          "discriminator");

  private final List<String> doubts = new ArrayList<>();

  private SchemaDoubts() {}

  /** A line for each doubt; the schema is the compiled form of the text. */
  public static List<String> find(String json, Validator validator) {
    SchemaDoubts finder = new SchemaDoubts();
    try {
      finder.unknownKeywords(Json.parse(json), Location.ROOT);
    } catch (JsonSyntaxException e) {
      // The compiler has reported it.
      return List.of();
    }
    finder.undeclared(validator.shape(), Location.ROOT, new HashSet<>());
    return finder.doubts;
  }

  private void unknownKeywords(JsonNode schema, Location at) {
    for (int i = 0; schema.isArray() && i < schema.size(); i++) {
      unknownKeywords(schema.get(i), at.item(i));
    }
    for (Map.Entry<String, JsonNode> entry : schema.properties()) {
      String keyword = entry.getKey();
      Location under = at.field(keyword);
      if (SCHEMA_MAPS.contains(keyword)) {
        entry
            .getValue()
            .properties()
            .forEach(named -> unknownKeywords(named.getValue(), under.field(named.getKey())));
      } else if (SUBSCHEMAS.contains(keyword)) {
        unknownKeywords(entry.getValue(), under);
      } else if (!OTHERS.contains(keyword)
          && !keyword.startsWith("x-")
          && !keyword.startsWith("$")) {
        List<String> known =
            Stream.of(SCHEMA_MAPS, SUBSCHEMAS, OTHERS)
                .flatMap(Set::stream)
                .filter(
                    name ->
                        Spelling.similarity(Spelling.squash(name), Spelling.squash(keyword)) > 0.7)
                .toList();
        String guess =
            Spelling.nearest(keyword, known).map(name -> "; did you mean " + name + "?").orElse("");
        doubts.add(
            "#"
                + Text.line(under.pointer(), 300)
                + ": unsupported keyword, which is not enforced"
                + guess);
      }
    }
  }

  private void undeclared(Shape shape, Location at, Set<Schema> seen) {
    if (at.steps().size() > JsonLimits.MAX_DEPTH || !seen.addAll(shape.parts().toList())) {
      return;
    }
    Set<String> declared = shape.fieldNames();
    shape
        .parts()
        .map(Schema::object)
        .filter(Objects::nonNull)
        .flatMap(rules -> rules.required().stream())
        .distinct()
        .filter(name -> !declared.contains(name))
        .forEach(
            name -> doubts.add(at.field(name) + " is required but not declared in properties"));
    declared.forEach(name -> undeclared(shape.field(name), at.field(name), seen));
    undeclared(shape.item(0), at.item(0), seen);
  }
}
