package dev.toolguardrails.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.execute.ToolException;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Glob;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import java.util.HashSet;
import java.util.LinkedHashMap;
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
    Map<String, JsonNode> tools = new LinkedHashMap<>();
    Set<String> cursors = new HashSet<>();
    JsonNode page =
        session.offersTools()
            ? session.request(McpSchema.METHOD_TOOLS_LIST, Map.of())
            : Json.object();
    while (true) {
      page.path("tools").forEach(tool -> tools.putIfAbsent(tool.path("name").asText(""), tool));
      // Older servers end the list with an empty cursor, and given it back they start over.
      if (!page.hasNonNull("nextCursor")
          || (cursors.contains("") && cursors.contains(page.get("nextCursor").asText()))) {
        break;
      }
      String cursor = page.get("nextCursor").asText();
      if (!cursors.add(cursor) || cursors.size() == MOST_PAGES) {
        throw new ExecutionException(ToolException.unavailable("its list of tools does not end"));
      }
      page = page(session, cursor);
    }
    return ToolSet.of(tools.values().stream().flatMap(tool -> definition(tool).stream()).toList());
  }

  /** The name that the server knows a listed tool by. */
  String remoteName(String name) {
    return name.substring(prefix.length());
  }

  /** An empty cursor is a cursor, but a server that meant the end by it may reject it. */
  private static JsonNode page(Session session, String cursor)
      throws ExecutionException, InterruptedException {
    try {
      return session.request(McpSchema.METHOD_TOOLS_LIST, Map.of("cursor", cursor));
    } catch (ExecutionException e) {
      boolean rejected =
          e.getCause() instanceof McpError
              || (e.getCause() instanceof HttpRefusal refusal && refusal.isFinal());
      if (cursor.isEmpty() && rejected) {
        return Json.object();
      }
      throw e;
    }
  }

  private Optional<ToolDefinition> definition(JsonNode tool) {
    String name = tool.path("name").asText("");
    if (allowed.stream().noneMatch(glob -> glob.matches(name))) {
      return Optional.empty();
    }
    try {
      Require.that(!name.isBlank(), "it has no name");
      Require.that(
          !tool.at("/execution/taskSupport").asText().equals("required"),
          Text.name(name) + " runs only as a task, which this client cannot start");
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
