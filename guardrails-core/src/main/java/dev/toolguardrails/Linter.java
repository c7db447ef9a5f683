package dev.toolguardrails;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.internal.validate.SchemaDoubts;
import dev.toolguardrails.internal.validate.Validator;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds faults in tool definitions, and in the rules as they apply to those tools. */
final class Linter {
  private final Settings settings;
  private final RuleBook book;
  private final ToolCompiler compiler;

  Linter(Settings settings, RuleBook book, ToolCompiler compiler) {
    this.settings = settings;
    this.book = book;
    this.compiler = compiler;
  }

  List<String> findings(ToolSet tools) {
    return Stream.of(
            tools.definitions().stream().flatMap(this::ofTool),
            unusedRules(tools),
            confusableNames(tools))
        .flatMap(Function.identity())
        .toList();
  }

  private Stream<String> ofTool(ToolDefinition offered) {
    List<String> found = new ArrayList<>();
    Tool tool = compiler.compile(offered.name(), offered, found::add);
    Validator own = tool.uncurated().validator();
    found.addAll(
        SchemaDoubts.find(
            requireNonNullElse(book.override(offered.name()), offered).inputSchema(), own));
    Set<String> declared = own.shape().fieldNames();
    RuleBook.Entry entry = book.entry(offered.name());
    // A pack's optional fields are written for many versions of a tool.
    tool.layers().stream()
        .filter(layer -> layer.condition() != null || entry == null || entry.pack() == null)
        .flatMap(layer -> RuleBook.withActions(layer.rules()))
        .flatMap(
            rules ->
                rules.arguments().fields().keySet().stream()
                    .filter(field -> !rules.aliases().containsKey(field)))
        .filter(field -> !declared.isEmpty() && !declared.contains(field))
        .distinct()
        .forEach(
            field ->
                found.add(
                    "a rule names the field "
                        + Text.name(field)
                        + ", which the tool does not declare"
                        + guess(field, declared)));
    return found.stream().map(finding -> Text.name(offered.name()) + ": " + finding);
  }

  /** Packs are left out: nobody offers all of a pack's tools. */
  private Stream<String> unusedRules(ToolSet tools) {
    if (tools.definitions().isEmpty()) {
      return Stream.empty();
    }
    List<String> names = tools.definitions().stream().map(ToolDefinition::name).toList();
    Set<String> spellings =
        tools.definitions().stream()
            .flatMap(
                tool ->
                    ToolNames.spellings(
                        ToolNames.withServer(tool.name(), tool.server().orElse(null)))
                        .stream())
            .collect(toSet());
    Predicate<String> absent = name -> !spellings.contains(ToolNames.fold(name));
    Stream<String> ruled =
        Stream.of(
                settings.schemas.values().stream().map(ToolSchema::name),
                settings.conditionals.stream().map(rule -> rule.schema().name()),
                settings.contracts.values().stream().map(ToolContract::name),
                settings.overrides.values().stream().map(ToolDefinition::name))
            .flatMap(Function.identity());
    return Stream.concat(
        ruled
            .distinct()
            .filter(absent)
            .filter(name -> book.successions(name).isEmpty())
            .map(name -> Text.name(name) + ": its rules fit no tool" + guess(name, names)),
        settings.deprecations.values().stream()
            .filter(
                old ->
                    absent.test(old.replacement()) && book.successions(old.replacement()).isEmpty())
            .map(
                old ->
                    Text.name(old.name())
                        + ": its replacement "
                        + Text.name(old.replacement())
                        + " is no tool"
                        + guess(old.replacement(), names)));
  }

  /** Names that differ only in letter case, separators, prefix, word order or a plural. */
  private static Stream<String> confusableNames(ToolSet tools) {
    Map<String, String> firstByLook = new HashMap<>();
    List<String> found = new ArrayList<>();
    for (ToolDefinition tool : tools.definitions()) {
      String bare = ToolNames.withoutServer(tool.name());
      String words =
          Spelling.words(bare).stream()
              .map(word -> word.replaceFirst("(?<=..)s$", ""))
              .sorted()
              .collect(joining(" ", " ", ""));
      Stream.of(Spelling.squash(bare), words)
          .map(look -> firstByLook.putIfAbsent(look, tool.name()))
          .filter(Objects::nonNull)
          .distinct()
          .toList()
          .forEach(
              other ->
                  found.add(
                      Text.name(tool.name())
                          + ": its name is easily confused with "
                          + Text.name(other)));
    }
    return found.stream();
  }

  private static String guess(String name, Collection<String> candidates) {
    return Spelling.nearest(name, candidates)
        .map(meant -> "; did you mean " + Text.name(meant) + "?")
        .orElse("");
  }
}
