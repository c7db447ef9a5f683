package dev.toolguardrails;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.ToolId;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.internal.validate.SchemaDoubts;
import dev.toolguardrails.internal.validate.Shape;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Finds faults in tool definitions, and in the rules as they apply to those tools. */
final class Linter {
  private final Settings settings;
  private final RuleBook book;
  private final ToolResolver resolver;

  Linter(Settings settings, RuleBook book, ToolResolver resolver) {
    this.settings = settings;
    this.book = book;
    this.resolver = resolver;
  }

  List<String> findings(ToolSet tools) {
    List<String> findings = new ArrayList<>();
    List<ToolId> ids = new ArrayList<>();
    boolean anyCarries = false;
    UnusedSensitiveFields sensitive = new UnusedSensitiveFields(book);
    for (ToolDefinition offered : tools.definitions()) {
      List<String> found = new ArrayList<>();
      ResolvedTool tool = resolver.examine(offered, found::add);
      found.addAll(
          SchemaDoubts.find(
              requireNonNull(tool.definition()).inputSchema(),
              tool.rules().uncurated().validator()));
      found.addAll(unknownActions(tool));
      found.forEach(finding -> findings.add(Text.name(offered.name()) + ": " + finding));
      ids.add(tool.id());
      anyCarries |= tool.rules().mayCarryCalls();
      sensitive.add(tool);
    }
    findings.addAll(sensitive.findings());
    if (!ids.isEmpty()) {
      findings.addAll(new UnusedNames(settings, book, ids, anyCarries).findings());
    }
    findings.addAll(confusableNames(tools));
    tools.shadowed().stream()
        .map(ToolDefinition::name)
        .distinct()
        .forEach(
            name ->
                findings.add(
                    Text.name(name) + ": it is defined more than once, and only the first counts"));
    return List.copyOf(findings);
  }

  /** "; did you mean x?", or nothing. */
  static String guess(String name, Collection<String> candidates) {
    return Spelling.nearest(name, candidates)
        .map(meant -> "; did you mean " + Text.name(meant) + "?")
        .orElse("");
  }

  /** The actions that have a level, where the tool has no such field or lists other values. */
  private static List<String> unknownActions(ResolvedTool tool) {
    if (tool.levels().actions().isEmpty()) {
      return List.of();
    }
    Shape shape = tool.signature(ToolCall.of(tool.id().name(), "{}")).validator().shape();
    String field = tool.rules().actionField();
    boolean hasField = shape.fieldNames().isEmpty() || shape.fieldNames().contains(field);
    List<String> listed =
        shape.field(field).values().stream().map(value -> ToolNames.fold(value.asText())).toList();
    return tool.levels().actions().stream()
        .filter(action -> !hasField || (!listed.isEmpty() && !listed.contains(action)))
        .map(
            action ->
                "a level names the action "
                    + Text.name(action)
                    + ", which the tool does not have"
                    + guess(action, listed))
        .toList();
  }

  /** Names that differ only in letter case, separators, prefix, word order or a plural. */
  private static List<String> confusableNames(ToolSet tools) {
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
    return found;
  }
}
