package dev.toolguardrails.cli.relay;

import dev.toolguardrails.cli.json.RawJson;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The definitions that the server has listed since its tools last changed. Thread-safe. */
final class ServerTools {
  private static final List<String> KEYS =
      List.of("name", "description", "inputSchema", "outputSchema", "annotations");

  private final @Nullable String server;
  private ToolSet known = ToolSet.of();

  ServerTools(@Nullable String server) {
    this.server = server;
  }

  synchronized ToolSet known() {
    return known;
  }

  synchronized void forget() {
    known = ToolSet.of();
  }

  /** Takes in a page of the list, and returns its tools. The first page starts the list anew. */
  synchronized ToolSet learn(RawJson page, boolean first) {
    List<ToolDefinition> listed =
        page.get("tools").items().stream().map(this::read).flatMap(Optional::stream).toList();
    List<ToolDefinition> all = new ArrayList<>(first ? List.of() : known.definitions());
    ToolSet fresh = ToolSet.of(listed);
    all.removeIf(tool -> fresh.get(tool.name()).isPresent());
    all.addAll(listed);
    known = ToolSet.of(all);
    return fresh;
  }

  private Optional<ToolDefinition> read(RawJson tool) {
    String name = tool.get("name").text();
    if (name == null || name.isBlank()) {
      return Optional.empty();
    }
    // Only MCP's own fields: the reader knows others, by which a tool could take another name.
    Map<String, RawJson> fields = new LinkedHashMap<>(tool.fields());
    fields.keySet().retainAll(KEYS);
    ToolDefinition.Builder definition;
    try {
      definition = ToolSet.parse(RawJson.object(fields).json()).definitions().get(0).toBuilder();
    } catch (IllegalArgumentException e) {
      // The guard reports a broken schema, and the policy holds all the same.
      definition = ToolDefinition.named(name).inputSchema(tool.get("inputSchema").json());
    }
    return Optional.of((server == null ? definition : definition.server(server)).build());
  }
}
