package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.repair.KeyFixes;
import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.ObjectRules;
import dev.toolguardrails.internal.validate.Schema;
import dev.toolguardrails.internal.validate.Shape;
import dev.toolguardrails.internal.validate.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What the model probably meant where repair may not assume it. The arguments must not change while
 * this is in use. Not thread-safe.
 */
final class Guesses {
  /** Misspelt values get a guess until this many listed ones have been compared. */
  private static final int MOST_COMPARED = 50_000;

  private static final int KEY_LENGTH = 128;

  /** A field named with one of these holds a tool back, so that without it the tool does more. */
  private static final Set<String> RESTRAINTS =
      Set.of(
          ("dry dryrun simulate simulation preview sandbox noop whatif pretend mock test draft"
                  + " readonly safe backup keep only exclude excludes excluded except ignore skip"
                  + " unless no not without where filter filters older newer before after")
              .split(" ", -1));

  /**
   * A value under the wrong key, and where it belongs.
   *
   * @param sure whether the value means the same there; else only the field is a fair guess
   */
  record Move(Location from, Location to, boolean sure) {
    boolean isRenaming() {
      return from.up().equals(to.up());
    }
  }

  private final JsonNode arguments;
  private final List<Location> missing;
  private final List<Location> unknown;
  private final Shape shape;
  private final Redaction redaction;
  private final JsonLimits limits;
  private final Map<Location, Shape> objects = new HashMap<>();
  private final Map<Location, Optional<Move>> moves = new HashMap<>();
  private int compared;

  Guesses(Signature tool, JsonNode arguments, List<Fault> faults, JsonLimits limits) {
    this.arguments = arguments;
    this.missing = places(faults, Fault.Kind.MISSING);
    this.unknown = places(faults, Fault.Kind.UNKNOWN);
    this.shape = tool.validator().shape();
    this.redaction = tool.redaction();
    this.limits = limits;
  }

  /** The real arguments, if they stand under a single extra key that is not their own field. */
  Optional<ObjectNode> unwrapped() {
    Set<String> fields = shape.fieldNames();
    return KeyFixes.wrapped(arguments, shape, limits)
        .filter(inside -> Json.keys(inside).stream().anyMatch(fields::contains))
        .filter(inside -> restraints(Json.keys(arguments).get(0)).findAny().isEmpty());
  }

  /** Where the value under an undeclared key belongs. */
  Optional<Move> move(Location stray) {
    return moves.computeIfAbsent(
        stray,
        from -> {
          Optional<Move> renaming = renaming(from);
          return renaming
              .filter(move -> isTypo(from, move.to()))
              .or(() -> home(from).map(to -> new Move(from, to, true)))
              .or(() -> renaming);
        });
  }

  /** The moves that would mend a fault. */
  List<Move> moves(Fault fault) {
    return switch (fault.kind()) {
      case UNKNOWN -> move(fault.at()).stream().toList();
      case MISSING -> movesInto(fault);
      default -> List.of();
    };
  }

  /** The moves that would supply a missing field from keys that an open object does not report. */
  List<Move> movesInto(Fault absent) {
    Location parent = absent.at().up();
    Set<String> declared = fieldsAt(parent);
    return parent.in(arguments).properties().stream()
        .map(Map.Entry::getKey)
        .filter(key -> !declared.contains(key))
        .limit(Feedback.MOST_KEPT)
        .flatMap(key -> move(parent.field(key)).stream())
        .filter(move -> move.to().steps().stream().anyMatch(absent.fields()::contains))
        .toList();
  }

  /** Whether an unknown field is a switch or a restraint, without which the call does otherwise. */
  boolean steers(Location unknown) {
    JsonNode value = unknown.in(arguments);
    return !Blanks.isEmpty(value)
        && (isSwitch(value) || restraints(String.valueOf(unknown.key())).findAny().isPresent());
  }

  /** The outermost optional field that holds this place and may hold no real value. */
  Optional<Location> unwanted(Location at) {
    return at.steps().stream()
        .filter(step -> Blanks.mayBeEmpty(step.in(arguments)) && isOptional(step))
        .filter(
            step ->
                unknown.stream()
                    .flatMap(key -> move(key).stream())
                    .noneMatch(
                        move ->
                            move.to().steps().contains(step)
                                && !move.from().steps().contains(step)))
        .findFirst();
  }

  /** The listed value that a string is a misspelling of. That of a secret would give it away. */
  Optional<JsonNode> value(Fault fault) {
    if (!fault.value().isTextual() || redaction.hides(fault.at()) || compared >= MOST_COMPARED) {
      return Optional.empty();
    }
    compared += fault.allowed().size();
    List<String> listed =
        fault.allowed().stream().filter(JsonNode::isTextual).map(JsonNode::textValue).toList();
    return Spelling.nearest(fault.value().textValue(), listed).map(TextNode::valueOf);
  }

  /** Whether null is the way to say that a required field has no value. */
  boolean takesNull(Location at) {
    Shape place = at(at);
    return place.types() != Types.ANY
        && Types.has(place.types(), Types.NULL)
        && place.accepts(NullNode.instance, at)
        && objectAt(at.up()).certain(Schema::object).stream()
            .noneMatch(
                rules ->
                    rules.origin() == ObjectRules.Origin.CURATED
                        && rules.required().contains(at.key()));
  }

  /** The fields of the object at a place, in the branch that the arguments take. */
  Set<String> fieldsAt(Location object) {
    return objectAt(object).fieldNames();
  }

  Shape at(Location location) {
    return location.isRoot() ? shape : objectAt(location.up()).step(location);
  }

  private boolean isOptional(Location at) {
    return at.key() != null
        && !missing.contains(at)
        && !objectAt(at.up()).required().contains(at.key());
  }

  private Shape objectAt(Location place) {
    Shape known = objects.get(place);
    if (known == null) {
      JsonNode value = place.in(arguments);
      known = value.isMissingNode() ? at(place) : at(place).fitting(value, place);
      objects.put(place, known);
    }
    return known;
  }

  /** To the absent field that the key is a misspelling of. "dry_run" is none of "run". */
  private Optional<Move> renaming(Location from) {
    String key = String.valueOf(from.key());
    JsonNode object = from.up().in(arguments);
    return Spelling.nearest(
            key, fieldsAt(from.up()).stream().filter(name -> !object.has(name)).toList())
        .filter(name -> restraints(key).allMatch(Spelling.squash(name)::contains))
        .map(from.up()::field)
        .map(
            to ->
                new Move(
                    from,
                    to,
                    isTypo(from, to) || (missing.contains(to) && !isSwitch(from.in(arguments)))));
  }

  /** The one place at another depth that lacks a field of this very name. */
  private Optional<Location> home(Location from) {
    String key = String.valueOf(from.key());
    Location parent = from.up();
    List<Location> homes =
        new ArrayList<>(missing.stream().filter(field -> key.equals(field.key())).toList());
    // Beside a missing field, the key may as well be another word for that one.
    boolean lacksField = missing.stream().anyMatch(field -> field.up().equals(parent));
    Stream.concat(
            fieldsAt(parent).stream().limit(Feedback.MOST_KEPT).map(parent::field),
            Stream.of(parent.up()).filter(outer -> parent.key() != null))
        .filter(object -> !lacksField || missing.contains(object))
        .filter(object -> object.in(arguments).isObject() || object.in(arguments).isMissingNode())
        .filter(object -> fieldsAt(object).contains(key))
        .forEach(object -> homes.add(object.field(key)));
    List<Location> free =
        homes.stream().filter(home -> home.in(arguments).isMissingNode()).distinct().toList();
    return free.size() == 1 ? Optional.of(free.get(0)) : Optional.empty();
  }

  private static List<Location> places(List<Fault> faults, Fault.Kind kind) {
    return Feedback.kept(faults).stream()
        .filter(fault -> fault.kind() == kind)
        .flatMap(fault -> fault.fields().stream())
        .toList();
  }

  private static boolean isTypo(Location written, Location meant) {
    String a = Spelling.squash(Objects.toString(written.key()));
    String b = Spelling.squash(Objects.toString(meant.key()));
    return a.equals(b) || Spelling.isTypo(a, b);
  }

  private static boolean isSwitch(JsonNode value) {
    return value.isBoolean()
        || "true".equalsIgnoreCase(value.textValue())
        || "false".equalsIgnoreCase(value.textValue());
  }

  private static Stream<String> restraints(String key) {
    return Spelling.words(Text.clip(key, KEY_LENGTH)).stream().filter(RESTRAINTS::contains);
  }
}
