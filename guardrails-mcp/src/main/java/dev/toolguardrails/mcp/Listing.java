package dev.toolguardrails.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.execute.ToolException;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Glob;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import io.modelcontextprotocol.spec.McpSchema;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads a server's tools, page by page, and keeps those on its allowlist.
 *
 * @param prefix what goes before each tool's name
 */
record Listing(String server, String prefix, List<Glob> allowed) {
  private static final Logger LOG = LoggerFactory.getLogger(McpTools.class);
  private static final int MOST_PAGES = 1_000;

  ToolSet read(Session session) throws ExecutionException, InterruptedException {
    List<ToolDefinition> tools = new ArrayList<>();
    Set<String> cursors = new HashSet<>();
    Map<String, String> params = Map.of();
    while (session.offersTools()) {
      JsonNode page = session.request(McpSchema.METHOD_TOOLS_LIST, params);
      page.path("tools").forEach(tool -> definition(tool).ifPresent(tools::add));
      String cursor = page.path("nextCursor").asText("");
      if (cursor.isEmpty()) {
        break;
      }
      if (!cursors.add(cursor) || cursors.size() == MOST_PAGES) {
        throw new ExecutionException(ToolException.unavailable("its list of tools does not end"));
      }
      params = Map.of("cursor", cursor);
    }
    return ToolSet.of(tools);
  }

  /** The name that the server knows a listed tool by. */
  String remoteName(String name) {
    return name.substring(prefix.length());
  }

  private Optional<ToolDefinition> definition(JsonNode tool) {
    String name = tool.path("name").asText("");
    if (allowed.stream().noneMatch(glob -> glob.matches(name))) {
      return Optional.empty();
    }
    try {
      Require.that(!name.isBlank(), "it has no name");
      // Only MCP's own fields: the reader knows others, by which a tool could take another name.
      ObjectNode known =
          tool.<ObjectNode>deepCopy()
              .retain("description", "inputSchema", "outputSchema", "annotations")
              .put("name", prefix + name);
      return Optional.of(
          ToolSet.parse(Json.write(known)).definitions().get(0).toBuilder().server(server).build());
    } catch (IllegalArgumentException e) {
      LOG.warn("A tool of MCP server {} is left out: {}", server, e.getMessage());
      return Optional.empty();
    }
  }
}
