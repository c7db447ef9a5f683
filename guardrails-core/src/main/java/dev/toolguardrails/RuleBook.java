package dev.toolguardrails;

import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.rules.FieldPath;
import dev.toolguardrails.internal.rules.ToolRules;
import dev.toolguardrails.internal.text.ByName;
import dev.toolguardrails.internal.text.Glob;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.ToolId;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSchema;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the builder said of each tool, found by any spelling of its name. Thread-safe. */
final class RuleBook {

  /** Something declared for a tool, and the pack that it is from, if any. */
  record Entry<T>(T value, @Nullable String pack) {}

  private final Settings settings;
  private final ByName<Entry<ToolSchema>> schemas;
  private final ByName<List<Settings.Conditional>> conditionals;
  private final ByName<ToolContract> contracts;
  private final List<ToolContract> globContracts;
  private final ByName<Entry<ToolContract>> packContracts;
  private final ByName<ToolDefinition> overrides;
  private final Map<String, Deprecation> deprecationsByName;
  private final ByName<Deprecation> deprecations;
  private final ByName<String> names;
  private final Redaction redactionOfAll;

  RuleBook(Settings settings) {
    this.settings = settings;
    Map<String, Entry<ToolSchema>> allSchemas = new LinkedHashMap<>();
    Map<String, Entry<ToolContract>> ofPacks = new LinkedHashMap<>();
    deprecationsByName = new LinkedHashMap<>(settings.deprecations);
    settings.schemas.forEach((name, schema) -> allSchemas.put(name, new Entry<>(schema, null)));
    for (ToolPack pack : settings.packs) {
      pack.schemas()
          .forEach(
              schema ->
                  allSchemas.putIfAbsent(
                      ToolNames.fold(schema.name()), new Entry<>(schema, pack.name())));
      pack.contracts()
          .forEach(
              contract ->
                  ofPacks.putIfAbsent(
                      ToolNames.fold(contract.name()), new Entry<>(contract, pack.name())));
      pack.deprecations()
          .forEach(old -> deprecationsByName.putIfAbsent(ToolNames.fold(old.name()), old));
    }
    schemas = new ByName<>(allSchemas);
    packContracts = new ByName<>(ofPacks);
    deprecations = new ByName<>(deprecationsByName);
    overrides = new ByName<>(settings.overrides);
    contracts = new ByName<>(settings.contracts);
    globContracts =
        settings.contracts.values().stream()
            .filter(RuleBook::isGlob)
            .sorted(Comparator.comparingInt(contract -> -contract.name().replace("*", "").length()))
            .toList();
    conditionals =
        new ByName<>(
            settings.conditionals.stream()
                .collect(Collectors.groupingBy(rule -> ToolNames.fold(rule.schema().name()))));
    Map<String, String> declared = new LinkedHashMap<>();
    Stream.of(
            allSchemas().map(ToolSchema::name),
            settings.contracts.values().stream()
                .filter(contract -> !isGlob(contract))
                .map(ToolContract::name),
            settings.overrides.values().stream().map(ToolDefinition::name))
        .flatMap(Function.identity())
        .forEach(name -> declared.putIfAbsent(ToolNames.fold(name), name));
    names = new ByName<>(declared);
    // Following each line of succession finds a circle now, and not during a call.
    deprecationsByName.values().forEach(old -> successions(ToolId.of(old.name())));
    redactionOfAll = hideAll();
  }

  @Nullable Entry<ToolSchema> schema(ToolId tool) {
    return schemas.first(tool);
  }

  List<Settings.Conditional> conditionals(ToolId tool) {
    return conditionals.all(tool).stream().flatMap(List::stream).toList();
  }

  /** The user's contracts that fit a tool, the most exact first. */
  List<ToolContract> contracts(ToolId tool) {
    return Stream.concat(
            contracts.all(tool).stream(),
            globContracts.stream().filter(contract -> fitsGlob(contract, tool)))
        .toList();
  }

  @Nullable Entry<ToolContract> packContract(ToolId tool) {
    return packContracts.first(tool);
  }

  @Nullable ToolDefinition override(ToolId tool) {
    return overrides.first(tool);
  }

  /** A tool's deprecation, then its replacement's, and so on. */
  List<Deprecation> successions(ToolId tool) {
    Deprecation first =
        settings.has(Settings.Option.PLAIN_JSON_SCHEMA) ? null : deprecations.first(tool);
    // The replacement mcp__web__search is spelt "search" too, but is not replaced by itself.
    if (first == null || tool.distanceTo(first.replacement()) < tool.distanceTo(first.name())) {
      return List.of();
    }
    List<Deprecation> chain = new ArrayList<>();
    for (Deprecation next = first;
        next != null;
        next = deprecationsByName.get(ToolNames.fold(next.replacement()))) {
      Require.that(
          !chain.contains(next), "the deprecation of " + next.name() + " leads back to itself");
      chain.add(next);
    }
    return List.copyOf(chain);
  }

  /** The name as a rule, contract or override spells it, if one has it. */
  @Nullable String declaredName(ToolId tool) {
    return names.first(tool);
  }

  /** Whether the user, and not just a pack, has declared something under the tool's name. */
  boolean isUsersOwn(ToolId tool) {
    Entry<ToolSchema> entry = schema(tool);
    return (entry != null && entry.pack == null)
        || contracts.first(tool) != null
        || override(tool) != null;
  }

  /** The fields of a tool that rules or contracts mark sensitive. */
  List<String> sensitiveFields(ToolId tool) {
    return sensitiveFields(
        Stream.concat(
            schemas.all(tool).stream().map(Entry::value),
            conditionals(tool).stream().map(Settings.Conditional::schema)),
        Stream.concat(
            contracts(tool).stream(), packContracts.all(tool).stream().map(Entry::value)));
  }

  /** Hides the sensitive fields of every tool, for a call that may hold those of any. */
  Redaction redactionOfAll() {
    return redactionOfAll;
  }

  /** Every curated schema. */
  Stream<ToolSchema> allSchemas() {
    return Stream.concat(
        schemas.values().stream().map(Entry::value),
        settings.conditionals.stream().map(Settings.Conditional::schema));
  }

  /** The names that rules, contracts and overrides have. */
  Collection<String> names() {
    return names.values();
  }

  /** A tool's rules, and those of each of its actions. */
  static Stream<ToolRules> withActions(ToolRules rules) {
    return Stream.concat(Stream.of(rules), rules.actions().values().stream());
  }

  static boolean isGlob(ToolContract contract) {
    return new Glob(contract.name()).hasWildcard();
  }

  /**
   * The name that a contract's sensitive field ends in, as a rule's does: {@code no} for {@code
   * acct.no}.
   */
  static String lastName(String field) {
    try {
      return FieldPath.parse(field).leaf();
    } catch (IllegalArgumentException notAPath) {
      return field;
    }
  }

  private static boolean fitsGlob(ToolContract contract, ToolId tool) {
    Glob glob = new Glob(contract.name());
    return tool.isPrefixed()
        ? tool.isReachedBy(glob)
        : tool.spellings().stream().anyMatch(glob::matches);
  }

  /** A field that a deprecation renames to a sensitive one is as sensitive. */
  private Redaction hideAll() {
    Redaction marked =
        new Redaction(
            sensitiveFields(
                allSchemas(),
                Stream.concat(
                    contracts.values().stream(),
                    packContracts.values().stream().map(Entry::value))));
    return marked.plus(
        deprecationsByName.values().stream()
            .flatMap(old -> old.renamedFields().entrySet().stream())
            .filter(renamed -> marked.hides(renamed.getValue()))
            .map(Map.Entry::getKey)
            .toList());
  }

  private static List<String> sensitiveFields(
      Stream<ToolSchema> schemas, Stream<ToolContract> contracts) {
    return Stream.concat(
            schemas
                .map(ToolRules::of)
                .flatMap(RuleBook::withActions)
                .flatMap(rules -> rules.sensitiveFields().stream()),
            contracts
                .flatMap(contract -> contract.sensitiveFields().stream())
                .flatMap(field -> Stream.of(field, lastName(field))))
        .distinct()
        .toList();
  }
}
