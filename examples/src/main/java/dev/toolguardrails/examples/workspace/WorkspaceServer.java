package dev.toolguardrails.examples.workspace;

import dev.toolguardrails.config.ReloadingGuardrails;
import dev.toolguardrails.mcp.McpGuard;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.server.transport.StdioServerTransportProvider;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Serves three of the tools of {@code examples/config/workspace-server.yaml} over stdio, and
 * follows changes to that file. Its arguments are the file and then the scopes that its client
 * holds.
 */
public final class WorkspaceServer {
  private interface Action {
    String run(Map<String, Object> arguments) throws IOException;
  }

  private WorkspaceServer() {}

  /** Serves until its input ends. */
  public static void main(String[] args) throws IOException {
    if (args.length == 0) {
      System.err.println("usage: WorkspaceServer CONFIG [SCOPE...]");
      System.exit(2);
    }
    ReloadingGuardrails rules = ReloadingGuardrails.builder(Path.of(args[0])).build();
    Runtime.getRuntime().addShutdownHook(new Thread(rules::close));
    // Over stdio, whoever starts the server says who the client is. Over HTTP, a token would.
    List<String> scopes = List.of(args).subList(1, args.length);
    McpGuard guard =
        McpGuard.builder(rules).identify((context, call) -> call.scopes(scopes)).build();

    Workspace workspace = new Workspace();
    List<SyncToolSpecification> tools =
        List.of(
            tool(
                "begin_session",
                "Chooses the workspace.",
                workspace::begin,
                List.of("workspace_root"),
                List.of()),
            tool(
                "read_file",
                "Reads a file of the workspace.",
                workspace::read,
                List.of("path"),
                List.of()),
            tool(
                "write_file",
                "Writes a file under an approved plan.",
                workspace::write,
                List.of("path", "plan"),
                List.of("content", "patch", "previousHash", "role", "intent")));
    guard
        .protect(
            McpServer.sync(new StdioServerTransportProvider(McpJsonDefaults.getMapper())), tools)
        .serverInfo("workspace", "1.0.0")
        .build();
  }

  private static SyncToolSpecification tool(
      String name,
      String description,
      Action action,
      List<String> required,
      List<String> optional) {
    Map<String, Object> fields = new LinkedHashMap<>();
    Stream.concat(required.stream(), optional.stream())
        .forEach(field -> fields.put(field, Map.of("type", "string")));
    Tool tool =
        Tool.builder(name, Map.of("type", "object", "properties", fields, "required", required))
            .description(description)
            .build();
    return new SyncToolSpecification(
        tool, (exchange, request) -> answer(action, request.arguments()));
  }

  private static CallToolResult answer(Action action, Map<String, Object> arguments) {
    try {
      return CallToolResult.builder().addTextContent(action.run(arguments)).build();
    } catch (IOException | InvalidPathException e) {
      return CallToolResult.builder().addTextContent("Failed: " + e).isError(true).build();
    }
  }
}
