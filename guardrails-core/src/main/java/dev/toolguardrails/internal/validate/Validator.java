package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.pattern.StepBudget;
import dev.toolguardrails.internal.rules.ToolRules;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything that one call's arguments must pass, ready to run. Immutable and thread-safe. */
public final class Validator {
  /**
   * What validation found.
   *
   * @param faults in the order that a message lists them
   * @param checkFailure what a custom check threw, if one did
   */
  public record Result(List<Fault> faults, @Nullable Throwable checkFailure) {
    private static final Result VALID = new Result(List.of(), null);

    public boolean isValid() {
      return faults.isEmpty();
    }
  }

  private final Schema definition;

  private final List<Schema> curated;

  /** The definition, then the curated rules. */
  private final List<Schema> roots;

  private final List<Function<JsonNode, Optional<String>>> toolChecks;
  private final Aliases aliases;
  private final Conventions conventions;
  private final Input input;
  private final boolean readsMarker;
  private final @Nullable Validator withMarker;

  private Validator(
      List<Schema> roots,
      List<Function<JsonNode, Optional<String>>> toolChecks,
      Aliases aliases,
      Conventions conventions,
      Input input,
      boolean readsMarker) {
    this.roots = roots;
    this.definition = roots.get(0);
    this.curated = List.copyOf(roots.subList(1, roots.size()));
    this.toolChecks = toolChecks;
    this.aliases = aliases;
    this.conventions = conventions;
    this.input = input;
    this.readsMarker = readsMarker;
    this.withMarker =
        readsMarker ? null : new Validator(roots, toolChecks, aliases, conventions, input, true);
  }

  public static Validator of(Schema definition, Conventions conventions) {
    return new Validator(
        List.of(definition),
        List.of(),
        Aliases.NONE,
        conventions,
        Input.of(definition, conventions),
        false);
  }

  public static Validator ofAnything(Conventions conventions) {
    return of(Schema.ANYTHING, conventions);
  }

  /** This validator with curated rules added. */
  public Validator plus(ToolRules rules) {
    Schema added = CuratedCompiler.compile(rules.arguments().withAliases(rules.aliases()));
    Set<String> declared = new Walk(this, Walk.Mode.KEYWORDS).shapeOf(definition()).fieldNames();
    return new Validator(
        Stream.concat(roots.stream(), Stream.of(added)).toList(),
        Stream.concat(toolChecks.stream(), rules.checks().stream()).toList(),
        aliases.plus(rules.aliases(), declared),
        conventions,
        input,
        readsMarker);
  }

  /** This validator for a call whose {@link BlankMarker}s will be taken off before it runs. */
  public Validator readingMarker() {
    return withMarker == null ? this : withMarker;
  }

  /**
   * Validates arguments that were read from the given text.
   *
   * @throws StepBudget.ExhaustedException if matching patterns takes too many steps
   */
  public Result validate(JsonNode arguments, String json) {
    return validate(arguments, modeOfCalls(Placeholder.mayBeIn(json)));
  }

  /** Validates any value, under the same conditions. */
  public Result validate(JsonNode value) {
    return validate(value, modeOfCalls(true));
  }

  /** Whether an example passes as it stands, placeholders taken as text and no custom check run. */
  public boolean acceptsExample(JsonNode example) {
    return validate(example, Walk.Mode.KEYWORDS).isValid();
  }

  /** The faults of a curated example, in which a placeholder stands for any valid value. */
  public List<Fault> faultsOfExample(JsonNode example) {
    return validate(example, Walk.Mode.CHECKS_AND_PLACEHOLDERS).faults().stream()
        .filter(fault -> fault.kind() != Fault.Kind.PLACEHOLDER)
        .toList();
  }

  /** The optional fields whose null counts as absent, although the definition allows none. */
  public List<Location> absentNulls(JsonNode arguments) {
    List<Location> found = new ArrayList<>();
    if (!conventions.plain() && !conventions.rejectsNulls()) {
      Shape defined = new Walk(this, Walk.Mode.KEYWORDS).shapeOf(definition);
      AbsentNulls.find(defined, arguments, Location.ROOT, found);
    }
    return found;
  }

  /** What the schemas say of the arguments as a whole. */
  public Shape shape() {
    return Shape.of(roots, new Walk(this, Walk.Mode.KEYWORDS));
  }

  public Input input() {
    return input;
  }

  public Conventions conventions() {
    return conventions;
  }

  List<Schema> roots() {
    return roots;
  }

  Schema definition() {
    return definition;
  }

  private Walk.Mode modeOfCalls(boolean mayHoldPlaceholder) {
    return mayHoldPlaceholder && !conventions.plain()
        ? Walk.Mode.CHECKS_AND_PLACEHOLDERS
        : Walk.Mode.CHECKS;
  }

  /** A value as the tool will get it. */
  public JsonNode unmarked(JsonNode value) {
    return readsMarker ? BlankMarker.takenOff(value, BlankMarker.find(value)) : value;
  }

  private Result validate(JsonNode sent, Walk.Mode mode) {
    JsonNode arguments = mode == Walk.Mode.CHECKS ? sent : unmarked(sent);
    Result result = check(arguments, mode);
    return readsMarker && !result.isValid() && mode != Walk.Mode.KEYWORDS
        ? offeringMarker(result, arguments, mode)
        : result;
  }

  /** Tries the marker on each blank that counts as missing, so that no offer is in vain. */
  private Result offeringMarker(Result result, JsonNode arguments, Walk.Mode mode) {
    Set<Location> blanks = new HashSet<>();
    for (Fault fault : result.faults()) {
      if (fault.kind() == Fault.Kind.MISSING) {
        fault.fields().stream().filter(at -> at.in(arguments).isTextual()).forEach(blanks::add);
      }
    }
    if (blanks.isEmpty()) {
      return result;
    }
    check(BlankMarker.takenOff(arguments, blanks), mode)
        .faults()
        .forEach(fault -> fault.fields().forEach(blanks::remove));
    return new Result(
        result.faults().stream()
            .map(
                fault ->
                    fault.kind() == Fault.Kind.MISSING
                            && fault.fields().stream().anyMatch(blanks::contains)
                        ? fault.offeringMarker()
                        : fault)
            .toList(),
        result.checkFailure());
  }

  private Result check(JsonNode arguments, Walk.Mode mode) {
    Walk walk = new Walk(this, mode);
    checkDefinition(arguments, walk);
    for (int i = 0; i < curated.size(); i++) {
      walk.check(curated.get(i), arguments, Location.ROOT, null);
    }
    if (mode == Walk.Mode.CHECKS_AND_PLACEHOLDERS) {
      Placeholder.find(arguments, Location.ROOT, walk);
      new LeakedMarkup(arguments, walk).find(arguments, Location.ROOT);
    }
    if (walk.faults().isEmpty()) {
      walk.runChecks(toolChecks, Fault.Kind.RULE, arguments, Location.ROOT);
    }
    return walk.faults().isEmpty() && walk.checkFailure() == null
        ? Result.VALID
        : new Result(essential(walk.faults()), walk.checkFailure());
  }

  private void checkDefinition(JsonNode arguments, Walk walk) {
    if (!aliases.areUsedIn(arguments)) {
      checkDeclared(arguments, walk);
      return;
    }
    for (Aliases.View view : aliases.views(arguments)) {
      Walk ofView = new Walk(this, Walk.Mode.KEYWORDS);
      checkDeclared(view.arguments(), ofView);
      ofView.faults().forEach(fault -> walk.fail(fault.moved(view::asSent)));
    }
  }

  private void checkDeclared(JsonNode arguments, Walk walk) {
    walk.check(definition(), arguments, Location.ROOT, null);
    if (walk.sawUnlistedField() && !conventions.plain() && !conventions.allowsUndeclared()) {
      UndeclaredFields.find(Shape.of(roots, walk), arguments, Location.ROOT, walk);
    }
  }

  /** Leaves out what follows from another fault, such as the length of a missing field. */
  private static List<Fault> essential(Collection<Fault> faults) {
    Map<Location, Fault.Kind> root = new HashMap<>();
    for (Fault.Kind kind :
        List.of(
            Fault.Kind.MISSING,
            Fault.Kind.UNKNOWN,
            Fault.Kind.PLACEHOLDER,
            Fault.Kind.MARKUP,
            Fault.Kind.TYPE)) {
      faults.stream()
          .filter(fault -> fault.kind() == kind && fault.fields().size() == 1)
          .forEach(fault -> root.putIfAbsent(fault.at(), kind));
    }
    Set<Location> inMissingGroup =
        faults.stream()
            .filter(fault -> fault.kind() == Fault.Kind.MISSING && fault.fields().size() > 1)
            .flatMap(fault -> fault.fields().stream())
            .collect(Collectors.toSet());
    return faults.stream()
        .filter(
            fault ->
                fault.fields().size() > 1
                    || (root.getOrDefault(fault.at(), fault.kind()) == fault.kind()
                        && !inMissingGroup.contains(fault.at())))
        .distinct()
        .sorted(Comparator.comparing(Fault::kind))
        .toList();
  }
}
