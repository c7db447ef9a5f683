package dev.toolguardrails;

import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.rules.ToolRules;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSchema;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the builder said of each tool, found by any spelling of its name. Thread-safe. */
final class RuleBook {
  /** A curated schema, and the pack it is from, if any. */
  record Entry(ToolSchema schema, @Nullable String pack) {}

  private final Settings settings;
  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final Map<String, Deprecation> deprecations;
  private final Map<String, List<Settings.Conditional>> conditionals = new LinkedHashMap<>();

  private final Map<String, String> names = new LinkedHashMap<>();
  private final Redaction redactionOfAll;

  RuleBook(Settings settings) {
    this.settings = settings;
    deprecations = new LinkedHashMap<>(settings.deprecations);
    settings.schemas.forEach((name, schema) -> entries.put(name, new Entry(schema, null)));
    for (ToolPack pack : settings.packs) {
      pack.schemas()
          .forEach(
              schema ->
                  entries.putIfAbsent(
                      ToolNames.fold(schema.name()), new Entry(schema, pack.name())));
      pack.deprecations().forEach(old -> deprecations.putIfAbsent(ToolNames.fold(old.name()), old));
    }
    settings.conditionals.forEach(
        rule ->
            conditionals
                .computeIfAbsent(ToolNames.fold(rule.schema().name()), name -> new ArrayList<>())
                .add(rule));
    Stream.of(
            schemas().map(ToolSchema::name),
            settings.contracts.values().stream().map(ToolContract::name),
            settings.overrides.values().stream().map(ToolDefinition::name))
        .flatMap(Function.identity())
        .forEach(name -> names.putIfAbsent(ToolNames.fold(name), name));
    // Following each line of succession finds a circle now, and not during a call.
    deprecations.values().forEach(old -> successions(old.name()));
    Redaction marked =
        new Redaction(sensitiveFields(schemas(), settings.contracts.values().stream()));
    redactionOfAll =
        marked.plus(
            deprecations.values().stream()
                .flatMap(old -> old.renamedFields().entrySet().stream())
                .filter(renamed -> marked.hides(renamed.getValue()))
                .map(Map.Entry::getKey)
                .toList());
  }

  @Nullable Entry entry(String tool) {
    return ToolNames.find(entries, tool);
  }

  List<Settings.Conditional> conditionals(String tool) {
    return conditionals.isEmpty()
        ? List.of()
        : ToolNames.spellings(tool).stream()
            .flatMap(name -> conditionals.getOrDefault(name, List.of()).stream())
            .toList();
  }

  /** The contracts for every spelling of a name, the most exact first. */
  List<ToolContract> contracts(String tool) {
    return settings.contracts.isEmpty()
        ? List.of()
        : ToolNames.spellings(tool).stream()
            .map(settings.contracts::get)
            .filter(Objects::nonNull)
            .toList();
  }

  @Nullable ToolDefinition override(String tool) {
    return ToolNames.find(settings.overrides, tool);
  }

  /** A name's deprecation, then its replacement's, and so on. */
  List<Deprecation> successions(String tool) {
    if (deprecations.isEmpty() || settings.has(Settings.Option.PLAIN_JSON_SCHEMA)) {
      return List.of();
    }
    List<Deprecation> chain = new ArrayList<>();
    for (Deprecation next = ToolNames.find(deprecations, tool); next != null; ) {
      Require.that(
          !chain.contains(next), "the deprecation of " + next.name() + " leads back to itself");
      chain.add(next);
      next = deprecations.get(ToolNames.fold(next.replacement()));
    }
    return chain;
  }

  /** The name as a rule, contract or override spells it, if one has it. */
  @Nullable String declaredName(String tool) {
    return ToolNames.find(names, tool);
  }

  /** The fields of a tool that rules or its contract mark sensitive. */
  List<String> sensitiveFields(String tool) {
    Stream<ToolSchema> schemas =
        Stream.concat(
            Stream.ofNullable(entry(tool)).map(Entry::schema),
            conditionals(tool).stream().map(Settings.Conditional::schema));
    return sensitiveFields(schemas, contracts(tool).stream());
  }

  /** Hides the sensitive fields of every tool, for a call that may hold those of any. */
  Redaction redactionOfAll() {
    return redactionOfAll;
  }

  /** Every curated schema. */
  Stream<ToolSchema> schemas() {
    return Stream.concat(
        entries.values().stream().map(Entry::schema),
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

  private static List<String> sensitiveFields(
      Stream<ToolSchema> schemas, Stream<ToolContract> contracts) {
    return Stream.concat(
            schemas
                .map(ToolRules::of)
                .flatMap(RuleBook::withActions)
                .map(ToolRules::sensitiveFields),
            contracts.map(ToolContract::sensitiveFields))
        .flatMap(List::stream)
        .distinct()
        .toList();
  }
}
