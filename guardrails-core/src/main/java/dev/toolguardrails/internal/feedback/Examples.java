package dev.toolguardrails.internal.feedback;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.pattern.StepBudget;
import dev.toolguardrails.internal.repair.ValueFixes;
import dev.toolguardrails.internal.rules.FieldRules;
import dev.toolguardrails.internal.validate.ArrayRules;
import dev.toolguardrails.internal.validate.ObjectRules;
import dev.toolguardrails.internal.validate.Schema;
import dev.toolguardrails.internal.validate.Shape;
import dev.toolguardrails.internal.validate.Types;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Builds valid arguments from the schemas, with no text of the model's in them. They are for the
 * application: their values are made up, so no message shows them.
 */
final class Examples {
  private static final int MOST_VARIANTS = 24;
  private static final int MOST_STEPS = 2_000;
  private static final int MOST_ITEMS = 100;
  private static final int FIELDS_SHOWN = 4;
  private static final int DEEPEST = 16;
  private static final int LONGEST = 4_000;

  private final Signature tool;
  private final JsonNode sent;
  private final Set<Location> atFault;
  private final Set<Location> wanted = new HashSet<>();
  private int steps;

  private Examples(Signature tool, JsonNode sent, List<Location> fields) {
    this.tool = tool;
    this.sent = sent;
    this.atFault =
        fields.stream()
            .filter(field -> !field.isRoot())
            .map(Examples::inFirstItems)
            .collect(toSet());
    atFault.forEach(field -> wanted.addAll(field.steps()));
  }

  /**
   * The curated example if it fits the tool on offer; otherwise one with the required fields and
   * the given ones, in the branch that the model chose. Empty if no valid one was found.
   */
  static Optional<JsonNode> of(Signature tool, JsonNode sent, List<Location> fields) {
    try {
      return curated(tool)
          .or(() -> new Examples(tool, sent, fields).generate())
          .or(() -> new Examples(tool, Json.object(), List.of()).generate());
    } catch (StepBudget.ExhaustedException e) {
      return Optional.empty();
    }
  }

  static Optional<JsonNode> curated(Signature tool) {
    return Optional.ofNullable(tool.example())
        .filter(curated -> tool.validator().faultsOfExample(curated).isEmpty());
  }

  private Optional<JsonNode> generate() {
    return first(
            tool.validator().shape(),
            Location.ROOT,
            value -> value.isObject() && tool.validator().acceptsExample(value))
        .filter(example -> Json.write(example).length() <= LONGEST);
  }

  /** The first candidate that the schemas of a place accept, and that passes the test. */
  private Optional<JsonNode> first(Shape place, Location at, Predicate<JsonNode> test) {
    if (at.steps().size() > DEEPEST) {
      return Optional.empty();
    }
    List<Shape> variants = new ArrayList<>(place.variants(MOST_VARIANTS));
    if (variants.size() > 1 && at.in(sent).isContainerNode()) {
      variants.add(0, place.fitting(at.in(sent), at));
    }
    for (Shape variant : variants) {
      for (Supplier<List<JsonNode>> source : sources(variant, at)) {
        List<JsonNode> candidates = steps++ < MOST_STEPS ? source.get() : List.of();
        Optional<JsonNode> found =
            candidates.stream()
                .filter(value -> place.accepts(value, at) && test.test(value))
                .findFirst();
        if (found.isPresent()) {
          return found;
        }
      }
    }
    return Optional.empty();
  }

  /** Where candidates come from, the most telling first. Each is asked only if need be. */
  private List<Supplier<List<JsonNode>>> sources(Shape shape, Location at) {
    if (!shape.values().isEmpty()) {
      return List.of(() -> listed(shape.values(), at));
    }
    int types = at.isRoot() ? Types.OBJECT : shape.types();
    Map<Integer, Supplier<List<JsonNode>>> byType = new LinkedHashMap<>();
    if (types == Types.ANY && !shape.certain(Schema::object).isEmpty()) {
      byType.put(Types.OBJECT, () -> objects(shape, at));
    }
    byType.put(Types.STRING, () -> ScalarExamples.strings(shape, Holes.name(at)));
    byType.put(Types.NUMBER, () -> ScalarExamples.numbers(shape));
    byType.put(Types.BOOLEAN, () -> ScalarExamples.booleans(shape));
    byType.put(Types.OBJECT, () -> objects(shape, at));
    byType.put(Types.ARRAY, () -> arrays(shape, at));
    byType.put(Types.NULL, () -> List.of(NullNode.instance));
    byType.keySet().removeIf(type -> !Types.has(types, type));
    return List.copyOf(byType.values());
  }

  /** The model's own choice comes first, since it may select an action or a branch. */
  private List<JsonNode> listed(List<JsonNode> values, Location at) {
    JsonNode choice = tool.redaction().hides(at) ? MissingNode.getInstance() : at.in(sent);
    return Stream.concat(values.stream().limit(MOST_ITEMS), values.stream().filter(choice::equals))
        .sorted(
            Comparator.comparing(ValueFixes::meansNothing)
                .thenComparing(value -> !value.equals(choice)))
        .toList();
  }

  private List<JsonNode> objects(Shape shape, Location at) {
    List<ObjectRules> rules = shape.certain(Schema::object);
    Set<String> needed = needed(shape, rules, at);
    Set<String> names = new LinkedHashSet<>(shape.fieldNames());
    names.addAll(needed);
    ObjectNode fuller = Json.object();
    for (String name : names) {
      if (needed.contains(name) || wanted.contains(at.field(name))) {
        put(fuller, name, shape, at);
      }
    }
    ObjectNode least = fuller.deepCopy().retain(needed);
    int fewest =
        Math.min(MOST_ITEMS, rules.stream().mapToInt(rule -> rule.size().min()).max().orElse(0));
    if (fuller.isEmpty() && isNearFault(at)) {
      // An empty object would not show what belongs in it.
      fewest = Math.max(fewest, Math.min(names.size(), FIELDS_SHOWN));
    }
    IntStream.rangeClosed(1, fewest).forEach(number -> names.add("key" + number));
    for (Iterator<String> spare = names.iterator(); fuller.size() < fewest && spare.hasNext(); ) {
      put(fuller, spare.next(), shape, at);
    }
    return List.of(fuller, least);
  }

  /** The required fields, one member of each group, and the fields that those depend on. */
  private Set<String> needed(Shape shape, List<ObjectRules> rules, Location at) {
    Set<String> needed = new LinkedHashSet<>(shape.required());
    for (ObjectRules rule : rules) {
      for (FieldRules.Group group : rule.groups()) {
        Location member =
            group.members().stream()
                .min(
                    Comparator.comparing(
                            (Location field) -> !needed.contains(field.steps().get(0).key()))
                        .thenComparing(field -> !wanted.contains(at.resolve(field))))
                .orElseThrow();
        needed.add(String.valueOf(member.steps().get(0).key()));
        wanted.addAll(at.resolve(member).steps());
      }
    }
    for (int known = -1; known < needed.size(); ) {
      known = needed.size();
      rules.forEach(
          rule ->
              rule.needs()
                  .forEach(
                      (name, others) ->
                          needed.addAll(
                              needed.contains(name) || wanted.contains(at.field(name))
                                  ? others
                                  : List.of())));
    }
    return needed;
  }

  private boolean isNearFault(Location at) {
    return atFault.contains(at) || atFault.contains(at.up());
  }

  private void put(ObjectNode object, String name, Shape shape, Location at) {
    first(shape.field(name), at.field(name), value -> true)
        .ifPresent(value -> object.set(name, value));
  }

  private List<JsonNode> arrays(Shape shape, Location at) {
    List<ArrayRules> rules = shape.certain(Schema::array);
    int count = 1;
    for (ArrayRules rule : rules) {
      count =
          Math.max(
              count,
              Math.max(
                  rule.size().min(),
                  rule.contains() == null ? rule.prefix().size() : rule.matches().min()));
    }
    boolean unique = rules.stream().anyMatch(ArrayRules::unique);
    ArrayNode array = Json.array();
    for (int i = 0; i < Math.min(count, MOST_ITEMS) && array.size() == i; i++) {
      Shape item = shape.item(i);
      for (ArrayRules rule : rules) {
        item =
            rule.contains() != null && i < rule.matches().min() ? item.and(rule.contains()) : item;
      }
      first(item, at.item(i), value -> !unique || Json.values(array).noneMatch(value::equals))
          .ifPresent(array::add);
    }
    return List.of(array, Json.array());
  }

  /** An example has one item where a call may have many. */
  private static Location inFirstItems(Location at) {
    return at.isRoot()
        ? at
        : new Location(inFirstItems(at.up()), at.key(), Math.min(at.index(), 0));
  }
}
