package dev.toolguardrails;

import dev.toolguardrails.internal.text.Glob;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.ToolId;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.schema.ToolCatalog;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Finds the names in rules, contracts, levels and the policy that fit none of some tools. Packs are
 * left out: nobody offers all of a pack's tools. Not thread-safe.
 */
final class UnusedNames {
  /** Each guess reads every tool's name, and a longer list of findings has one cause anyway. */
  private static final int MOST_GUESSES = 20;

  private final Settings settings;
  private final RuleBook book;
  private final List<ToolId> tools;
  private final List<String> names;
  private final Set<String> spellings = new HashSet<>();
  private final Set<String> respeltByHosts = new HashSet<>();
  private final Set<String> respelt = new HashSet<>();
  private final List<String> found = new ArrayList<>();

  /** With a tool that carries calls, the tools of packs and catalogues can be called too. */
  UnusedNames(Settings settings, RuleBook book, List<ToolId> offered, boolean anyCarries) {
    this.settings = settings;
    this.book = book;
    this.tools = new ArrayList<>(offered);
    if (anyCarries) {
      settings.packs.forEach(
          pack -> pack.schemas().forEach(schema -> tools.add(ToolId.of(schema.name()))));
      for (ToolCatalog catalog : settings.catalogs) {
        if (catalog instanceof ToolSet set) {
          set.definitions()
              .forEach(
                  tool ->
                      tools.add(ToolId.of(tool.name(), tool.name(), tool.server().orElse(null))));
        }
      }
    }
    this.names = tools.stream().map(ToolId::name).toList();
    for (ToolId tool : tools) {
      spellings.addAll(tool.spellings());
      tool.spellings().forEach(spelling -> respelt.add(ToolNames.respelt(spelling)));
      respeltByHosts.addAll(tool.isPrefixed() ? tool.spellings() : List.of());
    }
  }

  List<String> findings() {
    Stream.of(
            settings.schemas.values().stream().map(ToolSchema::name),
            settings.conditionals.stream().map(rule -> rule.schema().name()),
            settings.contracts.values().stream().map(ToolContract::name),
            settings.overrides.values().stream().map(ToolDefinition::name))
        .flatMap(Function.identity())
        .distinct()
        .filter(name -> new Glob(name).hasWildcard() ? !restrictsAny(name) : !isTool(name))
        .forEach(name -> add(name, "its rules fit no tool", name));
    settings.deprecations.values().stream()
        .filter(old -> !isTool(old.replacement()))
        .forEach(
            old ->
                add(
                    old.name(),
                    "its replacement " + Text.name(old.replacement()) + " is no tool",
                    old.replacement()));
    settings.enforcement.tools().stream()
        .filter(name -> !isTool(name))
        .forEach(name -> add(name, "its level fits no tool", name));
    settings
        .policy
        .globs()
        .forEach(
            (list, globs) ->
                globs.stream()
                    .filter(
                        glob ->
                            list.startsWith("allow")
                                ? !allowsAny(glob, list.equals("allowFrom"))
                                : !restrictsAny(glob))
                    .forEach(
                        glob ->
                            add(
                                glob,
                                "the policy has it under " + list + ", but it fits no tool",
                                glob)));
    return found;
  }

  private boolean isTool(String name) {
    String folded = ToolNames.fold(name);
    return spellings.contains(folded)
        || respeltByHosts.contains(ToolNames.respelt(folded))
        || isDeprecated(name);
  }

  private boolean isDeprecated(String name) {
    return !book.successions(ToolId.of(name)).isEmpty();
  }

  private boolean restrictsAny(String pattern) {
    Glob glob = new Glob(pattern);
    return glob.hasWildcard()
        ? glob.isPlausible()
            && respelt.stream().anyMatch(new Glob(ToolNames.respelt(glob.pattern()))::matches)
        : respelt.contains(ToolNames.respelt(glob.pattern())) || isDeprecated(pattern);
  }

  /** A list of one server's tools often does not name the server. */
  private boolean allowsAny(String pattern, boolean ofServer) {
    String server = ofServer ? ToolNames.server(pattern) : null;
    Glob glob = new Glob(ofServer ? ToolNames.withoutServer(pattern) : pattern);
    if (!glob.hasWildcard() && !spellings.contains(glob.pattern())) {
      return isDeprecated(glob.pattern());
    }
    return tools.stream()
        .anyMatch(
            tool ->
                server == null
                    ? glob.matches(tool.name())
                    : (tool.server() == null || server.equalsIgnoreCase(tool.server()))
                        && glob.matches(ToolNames.withoutServer(tool.name())));
  }

  private void add(String subject, String finding, String misspelt) {
    found.add(
        Text.name(subject)
            + ": "
            + finding
            + (found.size() < MOST_GUESSES ? Linter.guess(misspelt, names) : ""));
  }
}
