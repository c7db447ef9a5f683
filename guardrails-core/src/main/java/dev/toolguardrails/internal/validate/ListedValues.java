package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.pattern.StepBudget;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads an {@code enum} or {@code const} that disagrees with its neighbours as it was meant. */
final class ListedValues {
  private static final List<String> KEYWORDS = List.of("enum", "const");

  private ListedValues() {}

  static Optional<DeadEnd> deadEnd(Part part) {
    ValueSet values = part.schema().values();
    if (values == null) {
      return Optional.empty();
    }
    int types = part.schema().types();
    // Null alone is no way through a field that has other values and types.
    int real = Types.has(values.types(), ~Types.NULL) && types != Types.NULL ? ~Types.NULL : ~0;
    if (!Types.has(values.types(), types & real)) {
      return Optional.of(ofType(part, values, types & real));
    }
    return passesBounds(part.schema(), values)
        ? Optional.empty()
        : Optional.of(
            DeadEnd.leavingOut(
                part,
                "none of the listed values is within the other rules",
                "pattern",
                "minLength",
                "maxLength",
                "minimum",
                "maximum",
                "exclusiveMinimum",
                "exclusiveMaximum",
                "multipleOf"));
  }

  /** The values, with null added if the type allows it in so many words. */
  static ValueSet withForgottenNull(ValueSet values, int types, Keywords schema) {
    boolean nullable =
        types == Types.ANY
            ? Stream.of("anyOf", "oneOf")
                .flatMap(keyword -> Json.values(schema.get(keyword)))
                .anyMatch(branch -> branch.path("type").asText().equals("null"))
            : Types.has(types, Types.NULL);
    return !nullable || values.list().isEmpty() || schema.isCondition()
        ? values
        : new ValueSet(
            Stream.concat(values.list().stream(), Stream.of(NullNode.instance)).toList());
  }

  private static DeadEnd ofType(Part part, ValueSet values, int types) {
    String why =
        "none of the listed values is "
            + (values.list().isEmpty() ? "possible" : Types.describe(types));
    List<JsonNode> listed = values.list().stream().filter(value -> !value.isNull()).toList();
    List<JsonNode> meant =
        listed.stream()
            .flatMap(value -> respelt(value).stream())
            .filter(value -> Types.has(types, Types.of(value)))
            .toList();
    ObjectNode node = part.node();
    if (!meant.isEmpty()) {
      return new DeadEnd(
          part.at(),
          why,
          "those that spell one are read as that",
          () -> node.remove(KEYWORDS).putArray("enum").addAll(meant));
    }
    JsonNode items = node.path("items");
    if (Types.has(types, Types.ARRAY)
        && !listed.isEmpty()
        && (items.isMissingNode()
            || (items.isObject() && KEYWORDS.stream().noneMatch(items::has)))) {
      return new DeadEnd(
          part.at(),
          why,
          "they are read as the values of its items",
          () -> {
            ObjectNode item = items instanceof ObjectNode given ? given : node.putObject("items");
            item.putArray("enum").addAll(listed);
            node.remove(KEYWORDS);
          });
    }
    return DeadEnd.leavingOut(part, why, "enum", "const");
  }

  /** The number or boolean that a string spells, or the string that spells one. */
  private static Optional<JsonNode> respelt(JsonNode value) {
    if (!value.isTextual()) {
      return value.isValueNode()
          ? Optional.of(TextNode.valueOf(Json.write(value)))
          : Optional.empty();
    }
    String text = value.textValue();
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return Optional.of(BooleanNode.valueOf(Boolean.parseBoolean(text)));
    }
    try {
      return Optional.of(Json.parse(text)).filter(JsonNode::isNumber);
    } catch (JsonSyntaxException e) {
      return Optional.empty();
    }
  }

  private static boolean passesBounds(Schema schema, ValueSet values) {
    if (schema.number() == null && schema.string() == null) {
      return true;
    }
    Schema bounds =
        new Schema(
            schema.types(),
            null,
            schema.number(),
            schema.string(),
            null,
            null,
            null,
            null,
            Schema.Notes.NONE);
    Walk walk = new Walk(Validator.of(bounds, Conventions.PLAIN), Walk.Mode.KEYWORDS);
    try {
      return values.list().stream()
          .anyMatch(value -> walk.passes(bounds, value, Location.ROOT, null));
    } catch (StepBudget.ExhaustedException e) {
      return true;
    }
  }
}
