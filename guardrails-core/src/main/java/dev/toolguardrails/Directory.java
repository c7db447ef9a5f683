package dev.toolguardrails;

import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.schema.ToolCatalog;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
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

  /** The tools on offer to the model, if the guard was told. */
  @Nullable ToolSet offered(ToolCall call) {
    return call.tools().orElse(settings.tools);
  }

  /** The tools that the name must be among. A call inside another may name any tool. */
  @Nullable ToolSet closedList(Review review) {
    return review.outer == null ? offered(review.call) : null;
  }

  /** The definition for a name, in any letter case and with or without an MCP prefix. */
  @Nullable ToolDefinition find(String name, Review review) {
    ToolSet offered = offered(review.call);
    Optional<ToolDefinition> found = offered == null ? Optional.empty() : offered.find(name);
    for (int i = 0;
        found.isEmpty() && i < settings.catalogs.size() && closedList(review) == null;
        i++) {
      found = lookUp(settings.catalogs.get(i), name);
    }
    return found.orElse(null);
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

  private Optional<ToolDefinition> lookUp(ToolCatalog catalog, String name) {
    try {
      return catalog.find(name);
    } catch (RuntimeException e) {
      if (!settings.has(Settings.Option.FAIL_OPEN)) {
        throw e;
      }
      Log.ignored("a tool catalogue", e);
      return Optional.empty();
    }
  }
}
