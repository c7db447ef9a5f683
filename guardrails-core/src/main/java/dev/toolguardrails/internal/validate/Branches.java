package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.toolguardrails.internal.json.Location;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Explains a failed {@code anyOf} or {@code oneOf} by the branch that the value was closest to. */
final class Branches {
  /** A matching tag, such as {@code "kind": "circle"}, outweighs any number of other fields. */
  private static final int TAG_WEIGHT = 1_000;

  private final List<Schema> branches;
  private final List<Schema> fitting = new ArrayList<>();
  private final Map<Schema, Shape> shapes = new HashMap<>();
  private final JsonNode value;
  private final Location at;
  private final Walk walk;

  Branches(List<Schema> branches, JsonNode value, Location at, Walk walk) {
    this.branches = branches;
    this.value = value;
    this.at = at;
    this.walk = walk;
    for (Schema branch : branches) {
      int types = shape(branch).types();
      // Any number is close to a branch that lists numbers.
      if (Types.has(types, Types.of(value))
          || (value.isNumber() && Types.has(types, Types.NUMBER))) {
        fitting.add(branch);
      }
    }
  }

  /** The fault for a value that passes a {@code not}. */
  static Fault forbidden(Schema not, JsonNode value, Location at) {
    ObjectRules object = not.object();
    if (value.isObject()
        && object != null
        && object.properties().isEmpty()
        && !object.required().isEmpty()) {
      List<Location> fields = object.required().stream().map(at::field).toList();
      return fields.size() == 1
          ? Fault.unknown(fields.get(0), value.path(object.required().get(0)))
          : Fault.exclusive(fields);
    }
    return Fault.value(
        at,
        value,
        not.values() == null
            ? "a different value; the tool rules this one out"
            : "anything but " + Fault.choices(not.values().list()));
  }

  void explain(int matches, @Nullable Evaluated evaluated) {
    Optional<Fault> shared =
        matches > 0
            ? Optional.of(ambiguous())
            : wrongType().or(this::wrongValue).or(this::wrongTag).or(this::missingOneOf);
    if (shared.isPresent()) {
      walk.fail(shared.get());
    } else {
      walk.check(closest().orElseThrow(), value, at, evaluated);
    }
  }

  /** The first of the best branches among those whose type fits. */
  Optional<Schema> closest() {
    return fitting.stream().max(Comparator.comparingInt(this::closeness));
  }

  private int closeness(Schema branch) {
    Shape shape = shape(branch);
    if (value.isArray() && !value.isEmpty()) {
      return Types.has(shape.item(0).types(), Types.of(value.get(0))) ? 1 : 0;
    }
    if (!value.isObject()) {
      return (shape.values().isEmpty() ? 1 : 0)
          + (Types.has(shape.types(), Types.of(value)) ? 2 : 0);
    }
    int score = (int) -shape.required().stream().filter(name -> !value.hasNonNull(name)).count();
    for (String name : shape.fieldNames()) {
      JsonNode field = value.get(name);
      if (field != null) {
        Shape declared = shape.field(name);
        List<JsonNode> tags = declared.values();
        score += Types.has(declared.types(), Types.of(field)) ? 3 : 2;
        if (tags.size() == 1) {
          score += new ValueSet(tags).contains(field) ? TAG_WEIGHT : -TAG_WEIGHT;
        }
      }
    }
    return score;
  }

  private Fault ambiguous() {
    List<Location> given =
        branches.stream()
            .flatMap(branch -> shape(branch).required().stream())
            .distinct()
            .filter(
                name ->
                    value.hasNonNull(name)
                        && !branches.stream()
                            .allMatch(branch -> shape(branch).required().contains(name)))
            .map(at::field)
            .toList();
    return given.size() > 1
        ? Fault.exclusive(given)
        : Fault.value(at, value, "a value that fits exactly one of the allowed forms, not several");
  }

  private Optional<Fault> wrongType() {
    if (!fitting.isEmpty()) {
      return Optional.empty();
    }
    int types =
        branches.stream().mapToInt(branch -> shape(branch).types()).reduce(0, (a, b) -> a | b);
    List<Shape> notNull =
        branches.stream().map(this::shape).filter(shape -> shape.types() != Types.NULL).toList();
    return Optional.of(Fault.type(at, value, types, listedBy(notNull.stream()).orElse(null)));
  }

  private Optional<Fault> wrongValue() {
    return listedBy(fitting.stream().map(this::shape))
        .filter(values -> !values.contains(value))
        .map(values -> Fault.notListed(at, value, values));
  }

  private Optional<Fault> wrongTag() {
    for (String name : fitting.size() > 1 ? shape(fitting.get(0)).fieldNames() : Set.<String>of()) {
      Optional<ValueSet> tags = listedBy(fitting.stream().map(branch -> shape(branch).field(name)));
      if (value.hasNonNull(name) && tags.isPresent() && !tags.get().contains(value.get(name))) {
        return Optional.of(Fault.notListed(at.field(name), value.get(name), tags.get()));
      }
    }
    return Optional.empty();
  }

  /** Branches that each ask for one field, and that no tag rules out, are a required-any group. */
  private Optional<Fault> missingOneOf() {
    List<Location> members = new ArrayList<>();
    for (Schema branch : fitting) {
      if (closeness(branch) < -TAG_WEIGHT / 2) {
        continue;
      }
      Shape shape = shape(branch);
      String name = shape.required().size() == 1 ? shape.required().iterator().next() : null;
      if (name == null || !value.isObject() || Presence.isFilled(value.path(name))) {
        return Optional.empty();
      }
      members.add(at.field(name));
    }
    List<Location> distinct = members.stream().distinct().toList();
    return distinct.size() < 2
        ? Optional.empty()
        : Optional.of(Fault.missing(distinct, MissingNode.getInstance()));
  }

  /** All the values that the shapes list, if each of them lists some. */
  private static Optional<ValueSet> listedBy(Stream<Shape> shapes) {
    List<List<JsonNode>> lists = shapes.map(Shape::values).toList();
    boolean all = !lists.isEmpty() && lists.stream().noneMatch(List::isEmpty);
    return all
        ? Optional.of(new ValueSet(lists.stream().flatMap(List::stream).toList()))
        : Optional.empty();
  }

  private Shape shape(Schema branch) {
    return shapes.computeIfAbsent(branch, walk::shapeOf);
  }
}
