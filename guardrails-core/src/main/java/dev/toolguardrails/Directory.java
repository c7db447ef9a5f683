package dev.toolguardrails;

import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.schema.ToolCatalog;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Knows which tools exist for a call: those on offer, or else those in a catalogue. */
final class Directory {
  private final Settings settings;
  private final RuleBook book;
  private volatile @Nullable ToolSet knownTools;

  Directory(Settings settings, RuleBook book) {
    this.settings = settings;
    this.book = book;
  }

  /** The tools that the name must be among, if any. A call inside another may name any tool. */
  @Nullable ToolSet closedList(ToolCall call, @Nullable Outer outer) {
    return outer == null ? offered(call) : null;
  }

  /** The definition for a name, in any letter case and with or without an MCP prefix. */
  @Nullable ToolDefinition find(String name, ToolCall context, @Nullable Outer outer) {
    ToolSet offered = offered(context);
    Optional<ToolDefinition> found = offered == null ? Optional.empty() : offered.find(name);
    if (found.isEmpty() && closedList(context, outer) == null) {
      found = askCatalogs(catalog -> catalog.find(name));
    }
    return found.orElse(null);
  }

  /** The tools to suggest from, if a catalogue is certain that no tool has the name. */
  @Nullable ToolSet alternatives(String name) {
    return askCatalogs(catalog -> catalog.alternatives(name)).orElse(null);
  }

  /** Every tool that can be listed without a list on offer; some have only a name. */
  ToolSet knownTools() {
    ToolSet tools = knownTools;
    if (tools == null) {
      Stream<ToolDefinition> listed =
          settings.catalogs.stream()
              .flatMap(
                  catalog ->
                      catalog instanceof ToolSet set ? set.definitions().stream() : Stream.empty());
      Map<String, ToolDefinition> byName = new LinkedHashMap<>();
      Stream.concat(listed, book.names().stream().map(name -> ToolDefinition.named(name).build()))
          .forEach(tool -> byName.putIfAbsent(ToolNames.fold(tool.name()), tool));
      tools = ToolSet.of(byName.values());
      knownTools = tools;
    }
    return tools;
  }

  private @Nullable ToolSet offered(ToolCall call) {
    return call.tools().orElse(settings.tools);
  }

  private <T> Optional<T> askCatalogs(Function<ToolCatalog, Optional<T>> question) {
    for (ToolCatalog catalog : settings.catalogs) {
      try {
        Optional<T> answer = question.apply(catalog);
        if (answer.isPresent()) {
          return answer;
        }
      } catch (Exception | LinkageError | AssertionError e) {
        if (!settings.has(Settings.Option.FAIL_OPEN)) {
          throw e;
        }
        Log.ignored("a tool catalogue", e);
      }
    }
    return Optional.empty();
  }
}
