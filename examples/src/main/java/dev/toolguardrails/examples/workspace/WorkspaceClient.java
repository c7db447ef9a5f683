package dev.toolguardrails.examples.workspace;

import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.client.transport.ServerParameters;
import io.modelcontextprotocol.client.transport.StdioClientTransport;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.spec.McpSchema.CallToolRequest;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import io.modelcontextprotocol.spec.McpSchema.TextContent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Starts the {@link WorkspaceServer} with its own arguments, and sends it good and bad calls for a
 * temporary folder. It is the SDK's plain client: every refusal comes from the server.
 */
public final class WorkspaceClient implements AutoCloseable {
  static final String PLAN = "5e".repeat(32);
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final McpSyncClient client;

  WorkspaceClient(String... serverArguments) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ServerParameters server =
        ServerParameters.builder(java).args(javaArguments(serverArguments)).build();
    client =
        McpClient.sync(new StdioClientTransport(server, McpJsonDefaults.getMapper()))
            .requestTimeout(PATIENCE)
            .initializationTimeout(PATIENCE)
            .build();
  }

  /** Prints each call and its answer. */
  public static void main(String[] args) throws IOException {
    if (args.length == 0 || !Files.isRegularFile(Path.of(args[0]))) {
      System.err.println("usage: WorkspaceClient CONFIG [SCOPE...]");
      System.exit(2);
    }
    Path folder = Files.createTempDirectory("workspace");
    try (WorkspaceClient workspace = new WorkspaceClient(args)) {
      workspace.show("begin_session", Map.of("workspace_root", "relative/path"));
      workspace.show("begin_session", Map.of("workspace_root", folder.toString()));
      workspace.show(
          "write_file", Map.of("path", "notes.txt", "plan", "my plan", "contents", "Hi"));
      workspace.show("write_file", Map.of("path", "notes.txt", "plan", PLAN, "content", "Hi"));
      workspace.show("readFile", Map.of("path", "notes.txt"));
      workspace.show("read_file", Map.of("path", "notes.txt"));
    } finally {
      Files.deleteIfExists(folder.resolve("notes.txt"));
      Files.delete(folder);
    }
  }

  String call(String tool, Map<String, Object> arguments) {
    CallToolResult result =
        client.callTool(CallToolRequest.builder(tool).arguments(arguments).build());
    return (Boolean.TRUE.equals(result.isError()) ? "isError: " : "")
        + ((TextContent) result.content().get(0)).text();
  }

  @Override
  public void close() {
    client.closeGracefully();
  }

  private static List<String> javaArguments(String... serverArguments) {
    return Stream.concat(
            Stream.of(
                "-cp", System.getProperty("java.class.path"), WorkspaceServer.class.getName()),
            Stream.of(serverArguments))
        .toList();
  }

  private void show(String tool, Map<String, Object> arguments) {
    System.out.println(
        "> " + tool + " " + new TreeMap<>(arguments) + "\n" + call(tool, arguments) + "\n");
  }
}
