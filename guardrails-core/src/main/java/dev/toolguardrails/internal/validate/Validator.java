package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.pattern.StepBudget;
import dev.toolguardrails.internal.rules.ToolRules;
import dev.toolguardrails.internal.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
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
  public record Result(List<Fault> faults, @Nullable RuntimeException checkFailure) {
    private static final Result VALID = new Result(List.of(), null);

    public boolean isValid() {
      return faults.isEmpty();
    }
  }

  private final List<Schema> roots;
  private final List<Function<JsonNode, Optional<String>>> toolChecks;
  private final Map<String, String> aliases;
  private final Conventions conventions;

  private Validator(
      List<Schema> roots,
      List<Function<JsonNode, Optional<String>>> toolChecks,
      Map<String, String> aliases,
      Conventions conventions) {
    this.roots = List.copyOf(roots);
    this.toolChecks = List.copyOf(toolChecks);
    this.aliases = Map.copyOf(aliases);
    this.conventions = conventions;
  }

  public static Validator of(Schema definition, Conventions conventions) {
    return new Validator(List.of(definition), List.of(), Map.of(), conventions);
  }

  public static Validator ofAnything(Conventions conventions) {
    return new Validator(List.of(), List.of(), Map.of(), conventions);
  }

  /** This validator with curated rules added. */
  public Validator plus(ToolRules rules) {
    List<Schema> moreRoots = new ArrayList<>(roots);
    moreRoots.add(CuratedCompiler.compile(rules.arguments()));
    Map<String, String> moreAliases = new HashMap<>(rules.aliases());
    // An alias matters only where a definition lists the field but not its second name.
    Set<String> declared = shape().fieldNames();
    moreAliases
        .entrySet()
        .removeIf(
            alias -> declared.contains(alias.getKey()) || !declared.contains(alias.getValue()));
    moreAliases.putAll(aliases);
    return new Validator(
        moreRoots,
        Stream.concat(toolChecks.stream(), rules.checks().stream()).toList(),
        moreAliases,
        conventions);
  }

  /**
   * Validates arguments that were read from the given text.
   *
   * @throws StepBudget.ExhaustedException if matching patterns takes too many steps
   */
  public Result validate(JsonNode arguments, String json) {
    return validate(arguments, Placeholder.mayBeIn(json), true);
  }

  /** Validates any value, under the same conditions. */
  public Result validate(JsonNode value) {
    return validate(value, true, true);
  }

  /** Whether an example passes as it stands, placeholders taken as text and no custom check run. */
  public boolean acceptsExample(JsonNode example) {
    return validate(example, false, false).isValid();
  }

  /** The faults of a curated example, in which a placeholder stands for any valid value. */
  public List<Fault> faultsOfExample(JsonNode example) {
    return validate(example, true, true).faults().stream()
        .filter(fault -> fault.kind() != Fault.Kind.PLACEHOLDER)
        .toList();
  }

  /** What the schemas say of the arguments as a whole. */
  public Shape shape() {
    return Shape.of(roots, new Walk(this, false));
  }

  public Conventions conventions() {
    return conventions;
  }

  List<Schema> roots() {
    return roots;
  }

  private Result validate(JsonNode arguments, boolean findsPlaceholders, boolean runsChecks) {
    Walk walk = new Walk(this, runsChecks);
    JsonNode view = aliases.isEmpty() ? arguments : withoutAliases(arguments);
    for (int i = 0; i < roots.size(); i++) {
      // Curated rules name their aliases themselves; only the first root can be a definition.
      walk.check(roots.get(i), i == 0 ? view : arguments, Location.ROOT, null);
    }
    if (!conventions.plain() && !conventions.allowsUndeclared() && walk.sawUnlistedField()) {
      UndeclaredFields.find(Shape.of(roots, walk), view, Location.ROOT, walk);
    }
    if (!conventions.plain() && findsPlaceholders) {
      Placeholder.find(arguments, Location.ROOT, walk);
    }
    if (walk.faults().isEmpty()) {
      walk.runChecks(toolChecks, Fault.Kind.RULE, arguments, Location.ROOT);
    }
    if (walk.faults().isEmpty() && walk.checkFailure() == null) {
      return Result.VALID;
    }
    return new Result(
        essential(
            walk.faults().stream()
                .map(fault -> fault.moved(at -> asSent(at, arguments, view)))
                .toList()),
        walk.checkFailure());
  }

  private JsonNode withoutAliases(JsonNode arguments) {
    ObjectNode view = Json.object();
    arguments.properties().forEach(field -> view.set(field.getKey(), field.getValue()));
    aliases.forEach(
        (alias, field) -> {
          JsonNode value = view.remove(alias);
          JsonNode own = view.path(field);
          boolean taken = own.isTextual() ? !Text.isBlank(own.textValue()) : view.hasNonNull(field);
          if (value != null && !taken) {
            view.set(field, value);
          }
        });
    return view;
  }

  /** Names a field as the model did. */
  @SuppressWarnings("ReferenceEquality")
  private Location asSent(Location at, JsonNode arguments, JsonNode view) {
    if (at.isRoot() || aliases.isEmpty()) {
      return at;
    }
    if (!at.up().isRoot()) {
      return new Location(asSent(at.up(), arguments, view), at.key(), at.index());
    }
    JsonNode seen = at.in(view);
    return aliases.entrySet().stream()
        .filter(
            alias ->
                alias.getValue().equals(at.key())
                    && arguments.get(alias.getKey()) == seen
                    && !Text.isBlank(seen.asText("-") + (seen.isContainerNode() ? "-" : ""))
                    && !seen.isNull())
        .findFirst()
        .map(alias -> Location.ROOT.field(alias.getKey()))
        .orElse(at);
  }

  /** Leaves out what follows from another fault, such as the length of a missing field. */
  private static List<Fault> essential(List<Fault> faults) {
    Map<Location, Fault.Kind> root = new HashMap<>();
    for (Fault.Kind kind :
        List.of(Fault.Kind.MISSING, Fault.Kind.UNKNOWN, Fault.Kind.PLACEHOLDER, Fault.Kind.TYPE)) {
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
