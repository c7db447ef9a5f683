package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.pattern.EcmaPattern;
import dev.toolguardrails.internal.rules.FieldRules;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The keywords for objects.
 *
 * @param additional the schema of fields that {@code properties} and {@code patterns} do not name
 * @param needs the fields that must be given when a field is
 * @param table {@code properties} and {@code required} again, for speed
 */
public record ObjectRules(
    FieldTable table,
    Origin origin,
    Map<String, Schema> properties,
    List<PatternField> patterns,
    @Nullable Schema additional,
    @Nullable Schema names,
    List<String> required,
    Map<String, List<String>> needs,
    List<FieldRules.Group> groups,
    Size size) {

  ObjectRules(
      Origin origin,
      Map<String, Schema> properties,
      List<PatternField> patterns,
      @Nullable Schema additional,
      @Nullable Schema names,
      List<String> required,
      Map<String, List<String>> needs,
      List<FieldRules.Group> groups,
      Size size) {
    this(
        new FieldTable(properties, required),
        origin,
        properties,
        patterns,
        additional,
        names,
        required,
        needs,
        groups,
        size);
  }

  /** Where the rules come from, which decides what their silence means. */
  public enum Origin {
    /** A definition with {@code properties}: other fields are undeclared. */
    LISTING,
    /** A definition without them. */
    SILENT,
    /** Curated rules: other fields are not their business, and no type does not mean null. */
    CURATED
  }

  /** An entry of {@code patternProperties}. */
  public record PatternField(EcmaPattern pattern, Schema schema) {}

  static ObjectRules open() {
    return new ObjectRules(
        Origin.SILENT,
        Map.of(),
        List.of(),
        Schema.ANYTHING,
        null,
        List.of(),
        Map.of(),
        List.of(),
        Size.ANY);
  }

  static @Nullable ObjectRules read(Keywords schema) {
    Map<String, Schema> properties = schema.schemasByName("properties");
    Schema additional = schema.schema("additionalProperties");
    List<PatternField> patterns = new ArrayList<>();
    for (Map.Entry<String, Schema> entry : schema.schemasByName("patternProperties").entrySet()) {
      EcmaPattern pattern = schema.pattern("patternProperties", entry.getKey());
      if (pattern == null) {
        // Which fields are additional can no longer be told.
        additional = Schema.ANYTHING;
      } else {
        patterns.add(new PatternField(pattern, entry.getValue()));
      }
    }
    boolean listing = schema.get("properties").isObject();
    ObjectRules rules =
        new ObjectRules(
            listing ? Origin.LISTING : Origin.SILENT,
            properties,
            List.copyOf(patterns),
            additional,
            schema.schema("propertyNames"),
            schema.is("required", JsonNode::isArray, "an array of field names")
                ? Json.strings(schema.get("required"))
                : List.of(),
            needs(schema),
            List.of(),
            Size.read(schema, "minProperties", "maxProperties"));
    return listing || rules.asserts() ? rules : null;
  }

  /** Whether these rules mention a field. */
  boolean mentions(String name, Walk walk) {
    return properties.containsKey(name)
        || required.contains(name)
        || needs.containsKey(name)
        || needs.values().stream().anyMatch(needed -> needed.contains(name))
        || patterns.stream().anyMatch(field -> walk.finds(field.pattern, name));
  }

  /** The schemas that a field's value must pass. */
  List<Schema> schemasOf(String name, Walk walk) {
    List<Schema> schemas = new ArrayList<>(1);
    if (properties.containsKey(name)) {
      schemas.add(properties.get(name));
    }
    for (PatternField field : patterns) {
      if (walk.finds(field.pattern, name)) {
        schemas.add(field.schema);
      }
    }
    return schemas.isEmpty() && additional != null ? List.of(additional) : schemas;
  }

  boolean check(JsonNode object, Location at, @Nullable Evaluated evaluated, Walk walk) {
    boolean valid = Presence.check(this, object, at, walk);
    int count = 0;
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      if (!walk.goesOn(valid)) {
        return false;
      }
      String name = field.getKey();
      Schema declared = table.get(name);
      if (declared != null
          && field.getValue() instanceof NullNode
          && !Presence.isNullJudged(this, declared, at.field(name), walk)) {
        count += Presence.isNullCounted(this, at.field(name), walk) ? 1 : 0;
        Evaluated.field(evaluated, name);
      } else {
        valid &= checkField(declared, name, field.getValue(), at.field(name), evaluated, walk);
        count++;
      }
    }
    return (size.admits(count) || walk.fail(Fault.size(at, object, size.describe("field"), count)))
        && valid;
  }

  private boolean checkField(
      @Nullable Schema declared,
      String name,
      JsonNode value,
      Location at,
      @Nullable Evaluated evaluated,
      Walk walk) {
    boolean valid =
        names == null
            || walk.passesAsWritten(names, TextNode.valueOf(name), at, null)
            || walk.fail(Fault.unknown(at, value));
    if (declared != null && patterns.isEmpty()) {
      Evaluated.field(evaluated, name);
      return walk.check(declared, value, at, null) && valid;
    }
    List<Schema> schemas = schemasOf(name, walk);
    for (Schema schema : schemas) {
      valid &= walk.check(schema, value, at, null);
      Evaluated.field(evaluated, name);
    }
    if (schemas.isEmpty() && origin == Origin.LISTING) {
      walk.noteUnlistedField();
    }
    return valid;
  }

  private boolean asserts() {
    return !patterns.isEmpty()
        || additional != null
        || names != null
        || !required.isEmpty()
        || !needs.isEmpty()
        || !size.isAny();
  }

  private static Map<String, List<String>> needs(Keywords schema) {
    Map<String, List<String>> needs = new LinkedHashMap<>();
    for (String keyword : List.of("dependencies", "dependentRequired")) {
      for (Map.Entry<String, JsonNode> entry : schema.get(keyword).properties()) {
        if (entry.getValue().isArray()) {
          needs.put(entry.getKey(), Json.strings(entry.getValue()));
        }
      }
    }
    return needs.isEmpty() ? Map.of() : needs;
  }
}
