package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.repair.Repair;
import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.Placeholder;
import dev.toolguardrails.internal.validate.Shape;
import dev.toolguardrails.internal.validate.Types;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The call that a model should send next: its own, with the fixes that keep its meaning, and a
 * {@link Hole} for each value that only it can supply. A draft with no hole is valid, and holds no
 * value but the model's. Not thread-safe.
 */
final class Draft {
  /** A fix can uncover the next fault. */
  private static final int MOST_PASSES = 3;

  private static final Hole UNDECIDED =
      Hole.bare("no such field; remove it only if the call is right without it");

  private final Signature tool;
  private final JsonLimits limits;
  private final Set<Location> explained;
  private final Holes holes;

  private Draft(Signature tool, Set<Location> explained, JsonLimits limits) {
    this.tool = tool;
    this.explained = explained;
    this.limits = limits;
    this.holes = new Holes(tool);
  }

  /**
   * Goes on from where repair had to stop.
   *
   * @param unseen faults that only a check outside the validator finds
   * @param explained the places that the message speaks of; no value is dropped from any other
   */
  static ObjectNode of(
      Signature tool,
      Repair lossless,
      List<Fault> unseen,
      Set<Location> explained,
      JsonLimits limits) {
    Draft draft = new Draft(tool, explained, limits);
    Repair state = lossless;
    for (int pass = 0; pass < MOST_PASSES && !state.result().isValid(); pass++) {
      ObjectNode next = draft.fixed(state);
      if (next.equals(state.arguments())) {
        break;
      }
      state = tool.repair(next, limits);
    }
    return draft.withHoles(state, unseen);
  }

  /** With the fixes that repair may not make, but that a model can be asked to confirm. */
  private ObjectNode fixed(Repair state) {
    List<Fault> faults = Feedback.kept(state.result().faults());
    Guesses guesses = new Guesses(tool, state.arguments(), faults, limits);
    Optional<ObjectNode> inside = guesses.unwrapped();
    if (inside.isPresent()) {
      return inside.get().deepCopy();
    }
    ObjectNode arguments = state.arguments().deepCopy();
    for (Fault fault : faults) {
      for (Guesses.Move move : guesses.moves(fault)) {
        if (Edits.move(arguments, move) && !move.sure()) {
          move.to().set(arguments, holes.whole(guesses.at(move.to()), move.to()));
        }
      }
    }
    if (arguments.equals(state.arguments())) {
      faults.forEach(fault -> fix(fault, guesses, arguments));
    }
    return arguments;
  }

  private void fix(Fault fault, Guesses guesses, ObjectNode arguments) {
    Location at = fault.at();
    JsonNode value = at.in(arguments);
    Optional<Location> empty =
        fault.fields().stream()
            .flatMap(field -> guesses.unwanted(field).stream())
            .filter(field -> Blanks.isEmpty(field.in(arguments)))
            .findFirst();
    if (empty.isPresent()) {
      Edits.remove(arguments, empty.get());
    } else if (fault.kind() == Fault.Kind.UNKNOWN) {
      if (explained.contains(at) && !guesses.steers(at) && !Placeholder.is(value)) {
        Edits.remove(arguments, at);
      }
    } else if (value.isTextual() && Blanks.isEmpty(value) && guesses.takesNull(at)) {
      at.set(arguments, NullNode.instance);
    } else if (fault.kind() == Fault.Kind.TYPE) {
      retyped(value, fault).ifPresent(same -> at.set(arguments, same));
    }
  }

  /** A number or a listed word as text, or an array's only item in its place. */
  private static Optional<JsonNode> retyped(JsonNode value, Fault fault) {
    int types = fault.types();
    boolean readsAsText =
        value.isNumber()
            ? !Json.write(value).contains("E")
            : value.isBoolean() && !fault.allowed().isEmpty();
    if (readsAsText && Types.has(types, Types.STRING)) {
      return Optional.of(TextNode.valueOf(Json.write(value)));
    }
    return value.isArray() && value.size() == 1 && Types.has(types, Types.of(value.get(0)))
        ? Optional.of(value.get(0)).filter(item -> !Blanks.isEmpty(item))
        : Optional.empty();
  }

  private ObjectNode withHoles(Repair state, List<Fault> unseen) {
    List<Fault> faults = Stream.concat(state.result().faults().stream(), unseen.stream()).toList();
    ObjectNode arguments = state.arguments().deepCopy();
    Guesses guesses = new Guesses(tool, state.arguments(), faults, limits);
    for (Fault fault : Feedback.kept(faults)) {
      if (!isInHole(fault.at().up(), arguments)) {
        open(fault, guesses, arguments);
      }
    }
    // A wrong value that is not known to be in a hole must not be shown as one to keep.
    faults.stream()
        .skip(Feedback.MOST_KEPT)
        .flatMap(fault -> fault.at().steps().stream().limit(1))
        .distinct()
        .forEach(field -> field.set(arguments, holes.whole(guesses.at(field), field)));
    if (!faults.isEmpty()) {
      addDependents(arguments);
    }
    return arguments.isEmpty() ? holes.arguments(List.of()) : arguments;
  }

  /** A field that has just got a hole may need others beside it. */
  private void addDependents(ObjectNode arguments) {
    List<Fault> absent =
        Feedback.kept(tool.validator().faultsOfExample(arguments)).stream()
            .filter(fault -> fault.kind() == Fault.Kind.MISSING)
            .filter(
                fault -> fault.fields().stream().allMatch(at -> at.in(arguments).isMissingNode()))
            .filter(fault -> !isInHole(fault.at(), arguments))
            .toList();
    Guesses guesses = new Guesses(tool, arguments.deepCopy(), absent, limits);
    absent.forEach(fault -> open(fault, guesses, arguments));
  }

  private void open(Fault fault, Guesses guesses, ObjectNode arguments) {
    Location at = fault.at();
    if (fault.kind() == Fault.Kind.UNKNOWN) {
      at.set(arguments, UNDECIDED);
    } else if (fault.kind() == Fault.Kind.RULE || at.isRoot()) {
      openRule(fault, guesses, arguments);
    } else if (fault.kind() == Fault.Kind.MISSING && fault.fields().size() > 1) {
      Location member =
          fault.fields().stream()
              .filter(field -> !field.in(arguments).isMissingNode())
              .findFirst()
              .orElse(at);
      Edits.put(arguments, member, holes.form(guesses.at(member), member));
    } else if (!(at.in(arguments) instanceof Hole)) {
      Location place = guesses.unwanted(at).orElse(at);
      Edits.put(arguments, place, hole(fault, place, guesses));
    }
    for (Location field : fault.swallowed()) {
      Edits.put(arguments, field, holes.whole(guesses.at(field), field));
    }
  }

  private JsonNode hole(Fault fault, Location at, Guesses guesses) {
    Shape place = guesses.at(at);
    if (guesses.unwanted(at).isPresent()) {
      return holes.whole(place, at).orLeftOut();
    }
    Optional<Hole> copied = Hole.copied(fault.value().asText(), true);
    if (copied.isPresent() && Types.has(place.types(), Types.STRING)) {
      return copied.get();
    }
    if (!fault.allowed().isEmpty()) {
      return holes.choice(fault.allowed(), place, at);
    }
    // A form has one item and no optional field, so a model that fills it in would drop the rest.
    return fault.kind() != Fault.Kind.TYPE && fault.value().isContainerNode()
        ? holes.whole(place, at)
        : holes.form(place, at);
  }

  /** No one value breaks a rule across fields, so the model chooses anew for all it may concern. */
  private void openRule(Fault fault, Guesses guesses, ObjectNode arguments) {
    if (!fault.at().isRoot()) {
      for (Location field : fault.fields()) {
        Hole hole = holes.whole(guesses.at(field), field);
        field.set(arguments, fault.fields().size() > 1 ? hole.orLeftOut() : hole);
      }
      return;
    }
    String sentence = Spelling.squash(fault.expected());
    List<String> sent = Json.keys(arguments);
    List<String> named =
        sent.stream().filter(key -> sentence.contains(Spelling.squash(key))).toList();
    for (String key : named.isEmpty() ? sent : named) {
      Location field = Location.ROOT.field(key);
      field.set(arguments, holes.whole(guesses.at(field), field));
    }
  }

  private static boolean isInHole(Location at, JsonNode arguments) {
    return at.steps().stream().anyMatch(step -> step.in(arguments) instanceof Hole);
  }
}
