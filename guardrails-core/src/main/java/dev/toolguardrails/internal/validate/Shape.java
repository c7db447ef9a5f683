package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that the schemas say about one place in the arguments, seen as a whole: the schemas that are
 * certain to apply there, and those that may, depending on a branch. Not thread-safe.
 */
public final class Shape {
  /** Decides which branches of a composition to follow, and how certain they are. */
  interface Branching {
    void follow(Composition composition, boolean certain, BiConsumer<Schema, Boolean> into);
  }

  private static final Branching EVERY_BRANCH =
      (composition, certain, into) -> {
        composition
            .choices()
            .forEach(choice -> choice.branches().forEach(branch -> into.accept(branch, false)));
        composition.dependents().values().forEach(dependent -> into.accept(dependent, false));
        if (composition.conditional() != null) {
          into.accept(composition.conditional().then(), false);
          into.accept(composition.conditional().otherwise(), false);
        }
      };

  private final Map<Schema, Boolean> heads;
  private final Map<Schema, Boolean> parts = new LinkedHashMap<>();
  private final Walk walk;

  private Shape(Map<Schema, Boolean> heads, Branching branching, Walk walk) {
    this.heads = heads;
    this.walk = walk;
    heads.forEach((head, certain) -> expand(head, certain, branching));
  }

  static Shape of(List<Schema> schemas, Walk walk) {
    Map<Schema, Boolean> heads = new LinkedHashMap<>();
    schemas.forEach(schema -> heads.put(schema, true));
    return new Shape(heads, EVERY_BRANCH, walk);
  }

  /** The same place, with only some branches followed. */
  Shape following(Branching branching) {
    return new Shape(heads, branching, walk);
  }

  /** The same place, with the branches that this value takes. */
  public Shape fitting(JsonNode value, Location at) {
    return following(new MatchingBranches(value, at, walk));
  }

  /** The same place with one more schema that must hold. */
  public Shape and(Schema schema) {
    Map<Schema, Boolean> more = new LinkedHashMap<>(heads);
    more.put(schema, true);
    return new Shape(more, EVERY_BRANCH, walk);
  }

  /** The same place under each way of choosing branches, up to a limit. */
  public List<Shape> variants(int limit) {
    List<Shape> variants = new ArrayList<>();
    for (int number = 0; number < limit; number++) {
      NumberedBranches branches = new NumberedBranches(number);
      Shape variant = following(branches);
      if (branches.isExhausted()) {
        break;
      }
      variants.add(variant);
    }
    return variants;
  }

  public Shape field(String name) {
    return child(part -> part.object() == null ? List.of() : part.object().schemasOf(name, walk));
  }

  public Shape item(int index) {
    return child(
        part -> Stream.ofNullable(part.array() == null ? null : part.array().item(index)).toList());
  }

  public Shape step(Location step) {
    return step.key() == null ? item(step.index()) : field(step.key());
  }

  public Shape at(Location location) {
    return location.isRoot() ? this : at(location.up()).step(location);
  }

  /** Like {@link #at}, through the branches that the arguments take on the way. */
  public Shape at(Location location, JsonNode arguments) {
    return location.isRoot()
        ? this
        : at(location.up(), arguments)
            .fitting(location.up().in(arguments), location.up())
            .step(location);
  }

  /** Whether any schema speaks of this place. */
  public boolean isDeclared() {
    return !heads.isEmpty();
  }

  /** The schemas that apply or may apply. */
  public Stream<Schema> parts() {
    return parts.keySet().stream();
  }

  /** One kind of rules from the schemas that are certain to apply. */
  public <T> List<T> certain(Function<Schema, @Nullable T> kind) {
    List<T> found = new ArrayList<>();
    parts.forEach(
        (part, certain) -> {
          T rules = certain ? kind.apply(part) : null;
          if (rules != null) {
            found.add(rules);
          }
        });
    return found;
  }

  /** The types that a value here may have. */
  public int types() {
    Map<Schema, Integer> known = new HashMap<>();
    int all = Types.ANY;
    int any = 0;
    for (Map.Entry<Schema, Boolean> part : (parts.containsValue(true) ? parts : heads).entrySet()) {
      all &= part.getValue() ? typesOf(part.getKey(), known) : Types.ANY;
      any |= typesOf(part.getKey(), known);
    }
    return parts.containsValue(true) || heads.isEmpty() ? all : any;
  }

  /** The only values allowed here; empty if the schemas do not list them. */
  public List<JsonNode> values() {
    List<ValueSet> sets = certain(Schema::values);
    if (sets.size() == 1) {
      return sets.get(0).list();
    }
    return sets.isEmpty()
        ? List.of()
        : sets.get(0).list().stream()
            .filter(value -> sets.stream().allMatch(set -> set.contains(value)))
            .toList();
  }

  /** The fields that are declared here, in order. */
  public Set<String> fieldNames() {
    Set<String> names = new LinkedHashSet<>();
    parts()
        .map(Schema::object)
        .filter(Objects::nonNull)
        .forEach(rules -> names.addAll(rules.properties().keySet()));
    return names;
  }

  /** The fields that are certainly required here. */
  public Set<String> required() {
    Set<String> names = new LinkedHashSet<>();
    certain(Schema::object).forEach(rules -> names.addAll(rules.required()));
    return names;
  }

  public Optional<String> hint() {
    return note(Schema.Notes::hint);
  }

  /** The start of the description, as the definition wrote it. */
  public Optional<String> description() {
    return note(Schema.Notes::description);
  }

  /** The default, which may be null or invalid. */
  public Optional<JsonNode> defaultValue() {
    return note(Schema.Notes::defaultValue);
  }

  /** Whether a value at this location passes the schemas that are certain to apply. */
  public boolean accepts(JsonNode value, Location at) {
    JsonNode read = walk.unmarked(value);
    return heads.entrySet().stream()
        .allMatch(head -> !head.getValue() || walk.passes(head.getKey(), read, at, null));
  }

  private <T> Optional<T> note(Function<Schema.Notes, @Nullable T> kind) {
    return parts().flatMap(part -> Stream.ofNullable(kind.apply(part.notes()))).findFirst();
  }

  private Shape child(Function<Schema, List<Schema>> children) {
    Map<Schema, Boolean> found = new LinkedHashMap<>();
    parts.forEach(
        (part, certain) ->
            children.apply(part).forEach(child -> found.merge(child, certain, Boolean::logicalOr)));
    return new Shape(found, EVERY_BRANCH, walk);
  }

  private void expand(Schema schema, boolean certain, Branching branching) {
    Boolean known = parts.get(schema);
    if (known != null && (known || !certain)) {
      return;
    }
    parts.put(schema, certain);
    Composition composition = schema.composition();
    if (composition != null) {
      if (composition.reference() != null) {
        expand(composition.reference().target(), certain, branching);
      }
      composition.allOf().forEach(part -> expand(part, certain, branching));
      branching.follow(composition, certain, (branch, sure) -> expand(branch, sure, branching));
    }
  }

  static int typesOf(Schema schema, Map<Schema, Integer> known) {
    int types =
        schema.types() & (schema.values() == null ? Types.ANY : widened(schema.values().types()));
    Composition composition = schema.composition();
    if (composition == null || known.containsKey(schema)) {
      return known.getOrDefault(schema, types);
    }
    if (composition.reference() != null) {
      types &= typesOf(composition.reference().target(), known);
    }
    for (Schema part : composition.allOf()) {
      types &= typesOf(part, known);
    }
    for (Composition.Choice choice : composition.choices()) {
      types &=
          choice.branches().stream()
              .mapToInt(branch -> typesOf(branch, known))
              .reduce(0, (a, b) -> a | b);
    }
    known.put(schema, types);
    return types;
  }

  /** JSON Schema has no name for numbers that are not integers. */
  private static int widened(int types) {
    return Types.has(types, Types.FRACTION) ? types | Types.NUMBER : types;
  }
}
