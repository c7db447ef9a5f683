package dev.toolguardrails.internal.repair;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.Shape;
import dev.toolguardrails.internal.validate.Strings;
import dev.toolguardrails.internal.validate.Validator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** One attempt to make arguments valid by fixes that have one reading. Not thread-safe. */
public final class Repair {
  /** A fix can uncover the next fault, as when a stringified array holds quoted numbers. */
  private static final int MOST_PASSES = 8;

  private final String tool;
  private final Function<JsonNode, Validator> validators;
  private final JsonLimits limits;
  private final Changes changes = new Changes();
  private ObjectNode arguments;
  private Validator.Result result;

  private Repair(
      String tool,
      ObjectNode arguments,
      Function<JsonNode, Validator> validators,
      JsonLimits limits) {
    this.tool = tool;
    this.arguments = arguments;
    this.validators = validators;
    this.limits = limits;
    this.result = validators.apply(arguments).validate(arguments);
  }

  /**
   * Fixes what it can in a call's argument text; empty if no object can be read from it.
   *
   * @param validators gives the rules for given arguments, which may depend on their action
   * @param onlyReads whether the tool changes nothing. Only then is plain text taken for a value,
   *     since it may as well be the model's prose.
   */
  public static Optional<Repair> of(
      String tool,
      String text,
      Function<JsonNode, Validator> validators,
      JsonLimits limits,
      boolean onlyReads) {
    JsonNode value;
    Set<Slip> slips = Set.of();
    try {
      LenientReader.Reading reading = LenientReader.arguments(text, limits);
      value = reading.isTheOnlyOne() ? reading.value() : MissingNode.getInstance();
      slips = reading.slips();
    } catch (JsonSyntaxException e) {
      value =
          e.kind() == JsonSyntaxException.Kind.TOO_LARGE
              ? MissingNode.getInstance()
              : TextNode.valueOf(text);
    }
    boolean isBare = value.isTextual() && onlyReads;
    if (isBare) {
      value = BareString.asArguments(value.textValue(), validators.apply(Json.object()).shape());
    }
    if (!(value instanceof ObjectNode object)) {
      return Optional.empty();
    }
    Repair repair = new Repair(tool, object, validators, limits);
    slips.forEach(slip -> repair.changes.add(Location.ROOT, slip.change()));
    if (isBare) {
      repair.changes.add(
          Location.ROOT.field(Json.keys(object).get(0)), "took the bare string as its value");
    }
    return Optional.of(repair.run());
  }

  /** Fixes what it can in arguments, which it changes. */
  public static Repair of(
      String tool,
      ObjectNode arguments,
      Function<JsonNode, Validator> validators,
      JsonLimits limits) {
    return new Repair(tool, arguments, validators, limits).run();
  }

  /** The arguments with every possible fix made. */
  public ObjectNode arguments() {
    return arguments;
  }

  /** What is still wrong with them. */
  public Validator.Result result() {
    return result;
  }

  /** What was fixed. */
  public Changes changes() {
    return changes;
  }

  private Repair run() {
    for (int pass = 0; pass < MOST_PASSES && !result.isValid(); pass++) {
      Shape shape = validators.apply(arguments).shape();
      if (!unwrap(shape) && !fixKeys(shape) && !fixValues(shape)) {
        break;
      }
      result = validators.apply(arguments).validate(arguments);
    }
    refuseMisreadPaths();
    return this;
  }

  /** A fault, so that such a path is neither run nor shown as one to copy. */
  private void refuseMisreadPaths() {
    List<Fault> faults = new ArrayList<>(result.faults());
    Strings.forEach(
        arguments,
        (at, value) -> {
          if (WindowsPaths.isMisread(at, value)) {
            faults.add(Fault.of(Fault.Kind.WINDOWS_PATH, at, value, ""));
          }
        });
    result = new Validator.Result(List.copyOf(faults), result.checkFailure());
  }

  private boolean unwrap(Shape shape) {
    Optional<ObjectNode> inside = KeyFixes.wrapped(arguments, shape, limits);
    boolean unknown =
        result.faults().stream().anyMatch(fault -> fault.kind() == Fault.Kind.UNKNOWN);
    if (inside.isEmpty() || !KeyFixes.isWrapper(Json.keys(arguments).get(0), tool, unknown)) {
      return false;
    }
    changes.add(
        Location.ROOT, "took the arguments out of " + Text.name(Json.keys(arguments).get(0)));
    arguments = inside.get();
    return true;
  }

  private boolean fixKeys(Shape shape) {
    boolean changed = false;
    Set<Location> objects = new LinkedHashSet<>();
    for (Fault fault : result.faults()) {
      if (fault.kind() == Fault.Kind.MISSING || fault.kind() == Fault.Kind.UNKNOWN) {
        objects.add(fault.at().up());
      }
    }
    for (Location at : objects) {
      if (at.in(arguments) instanceof ObjectNode object) {
        Map<String, String> names = KeyFixes.recased(object, shape.at(at).fieldNames());
        names.forEach((key, field) -> changes.add(at.field(key), "renamed to " + Text.name(field)));
        KeyFixes.rename(object, names);
        changed |= !names.isEmpty();
      }
    }
    return changed;
  }

  private boolean fixValues(Shape shape) {
    Map<Location, ValueFixes.Fix> fixes = new LinkedHashMap<>();
    for (Fault fault : result.faults()) {
      if (fault.kind() == Fault.Kind.TYPE || fault.kind() == Fault.Kind.VALUE) {
        ValueFixes.of(fault, fault.at().in(arguments), () -> shape.at(fault.at()), limits)
            .ifPresent(fix -> fixes.putIfAbsent(fault.at(), fix));
      }
    }
    fixes.forEach(
        (at, fix) -> {
          at.set(arguments, fix.value());
          changes.add(at, fix.change());
        });
    return !fixes.isEmpty();
  }
}
