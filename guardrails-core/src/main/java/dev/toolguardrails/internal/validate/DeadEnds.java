package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the parts of a definition that no value can pass by mistake. {@code false} and {@code
 * "not": {}} say so on purpose, and stay.
 */
final class DeadEnds {
  /** Bounds the work on definitions whose schemas all include each other. */
  private static final int MOST_CONJUNCTS = 64;

  private static final List<String> ANNOTATIONS =
      List.of("title", "description", "default", "examples", "$comment");

  private final Map<Schema, Part> parts = new HashMap<>();
  private final Map<Schema, Integer> knownTypes = new HashMap<>();
  private final List<DeadEnd> found = new ArrayList<>();

  private DeadEnds() {}

  static List<DeadEnd> in(List<Part> parts) {
    DeadEnds finder = new DeadEnds();
    parts.forEach(part -> finder.parts.put(part.schema(), part));
    for (Part part : parts) {
      ListedValues.deadEnd(part).ifPresent(finder.found::add);
      finder.inBounds(part);
      finder.inRequired(part);
      if (part.schema().composition() != null) {
        finder.inTypes(part, part.schema().composition());
        finder.inOneOf(part);
      }
    }
    return finder.found;
  }

  private void inBounds(Part part) {
    Schema schema = part.schema();
    if (schema.number() != null && schema.number().admitsNone(schema.types())) {
      leaveOutBounds(part, "minimum", "exclusiveMinimum", "maximum", "exclusiveMaximum");
    }
    if (schema.string() != null && schema.string().length().admitsNone()) {
      leaveOutBounds(part, "minLength", "maxLength");
    }
    if (schema.array() != null && schema.array().size().admitsNone()) {
      leaveOutBounds(part, "minItems", "maxItems");
    }
    if (schema.array() != null
        && schema.array().contains() != null
        && schema.array().matches().admitsNone()) {
      leaveOutBounds(part, "minContains", "maxContains");
    }
    if (schema.object() != null
        && schema
            .object()
            .size()
            .and(new Size(new HashSet<>(schema.object().required()).size(), Integer.MAX_VALUE))
            .admitsNone()) {
      leaveOutBounds(part, "minProperties", "maxProperties");
    }
  }

  private void leaveOutBounds(Part part, String... keywords) {
    found.add(DeadEnd.leavingOut(part, "nothing lies within the bounds", keywords));
  }

  /** A field that one schema requires may be ruled out by itself or by any that applies with it. */
  private void inRequired(Part part) {
    if (part.schema().object() == null && part.schema().composition() == null) {
      return;
    }
    if (part.node().get("required") instanceof ArrayNode required) {
      for (String name : Json.strings(required)) {
        if (isNever(part.node().path("properties").path(name))) {
          found.add(
              new DeadEnd(
                  part.at(),
                  Text.name(name) + " is both required and forbidden",
                  "it is not required",
                  () -> unrequire(part.node(), name)));
        }
      }
    }
    Set<Schema> together = conjuncts(part.schema());
    for (Schema schema : together) {
      ObjectRules rules = schema.object();
      Part closed = parts.get(schema);
      if (rules != null && closed != null && isClosed(rules)) {
        neededBeyond(rules.properties().keySet(), together)
            .map(name -> Text.name(name) + " is required but not among these properties")
            .ifPresent(why -> found.add(DeadEnd.leavingOut(closed, why, "additionalProperties")));
      }
    }
  }

  /** A field outside these that is required, whichever branches a value takes. */
  private static Optional<String> neededBeyond(Set<String> listed, Set<Schema> together) {
    Optional<String> certain = requiredBeyond(listed, together);
    if (certain.isPresent()) {
      return certain;
    }
    return together.stream()
        .map(Schema::composition)
        .filter(Objects::nonNull)
        .flatMap(composition -> composition.choices().stream())
        .map(
            choice ->
                choice.branches().stream()
                    .map(branch -> requiredBeyond(listed, conjuncts(branch)))
                    .toList())
        .filter(branches -> branches.stream().allMatch(Optional::isPresent))
        .findFirst()
        .flatMap(branches -> branches.get(0));
  }

  private static Optional<String> requiredBeyond(Set<String> listed, Set<Schema> together) {
    for (Schema schema : together) {
      for (String name : schema.object() == null ? List.<String>of() : schema.object().required()) {
        if (!listed.contains(name)) {
          return Optional.of(name);
        }
      }
    }
    return Optional.empty();
  }

  private void inTypes(Part part, Composition composition) {
    List<Integer> each = new ArrayList<>();
    inseparable(composition).forEach(schema -> each.add(Shape.typesOf(schema, knownTypes)));
    for (Composition.Choice choice : composition.choices()) {
      each.add(
          choice.branches().stream()
              .mapToInt(branch -> Shape.typesOf(branch, knownTypes))
              .reduce(0, (a, b) -> a | b));
    }
    int common = each.stream().reduce(Types.ANY, (a, b) -> a & b);
    if (each.contains(0) || Types.has(common, part.schema().types())) {
      return;
    }
    String why = "the types contradict each other";
    found.add(
        common == 0
            ? DeadEnd.leavingOut(part, why, "allOf", "anyOf", "oneOf")
            : DeadEnd.leavingOut(part, why, "type"));
  }

  /** A value that fits one of two equal branches fits both. */
  private void inOneOf(Part part) {
    ObjectNode node = part.node();
    JsonNode branches = node.path("oneOf");
    if (branches.isArray()
        && !node.has("anyOf")
        && Json.values(branches).map(DeadEnds::assertions).distinct().count() < branches.size()) {
      found.add(
          new DeadEnd(
              part.at().field("oneOf"),
              "two branches are the same",
              "it is read as anyOf",
              () -> node.set("anyOf", node.remove("oneOf"))));
    }
  }

  private static JsonNode assertions(JsonNode schema) {
    return schema instanceof ObjectNode object
        ? Json.object().<ObjectNode>setAll(object).remove(ANNOTATIONS)
        : schema;
  }

  /** The schema and those that are certain to apply with it. */
  private static Set<Schema> conjuncts(Schema schema) {
    if (schema.composition() == null) {
      return Set.of(schema);
    }
    Set<Schema> all = new LinkedHashSet<>();
    addConjuncts(schema, all);
    return all;
  }

  private static void addConjuncts(Schema schema, Set<Schema> all) {
    if (all.size() < MOST_CONJUNCTS && all.add(schema) && schema.composition() != null) {
      inseparable(schema.composition()).forEach(part -> addConjuncts(part, all));
    }
  }

  private static Stream<Schema> inseparable(Composition composition) {
    return Stream.concat(
        Stream.ofNullable(composition.reference()).map(Composition.Reference::target),
        composition.allOf().stream());
  }

  private static boolean isClosed(ObjectRules rules) {
    return rules.additional() != null
        && rules.additional().types() == 0
        && rules.patterns().isEmpty();
  }

  private static boolean isNever(JsonNode schema) {
    JsonNode not = schema.path("not");
    return (schema.isBoolean() && !schema.booleanValue()) || (not.isObject() && not.isEmpty());
  }

  private static void unrequire(ObjectNode schema, String name) {
    List<String> required = Json.strings(schema.path("required"));
    ArrayNode rest = schema.putArray("required");
    required.stream().filter(other -> !other.equals(name)).forEach(rest::add);
  }
}
