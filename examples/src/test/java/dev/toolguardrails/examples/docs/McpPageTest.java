package dev.toolguardrails.examples.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.examples.workspace.WorkspaceServer;
import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.mcp.McpGuard;
import dev.toolguardrails.mcp.McpTools;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolSet;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.server.McpSyncServer;
import io.modelcontextprotocol.server.transport.StdioServerTransportProvider;
import io.modelcontextprotocol.spec.McpSchema;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(240)
class McpPageTest {
  @Test
  void theServer() throws IOException {
    Pipe toServer = Pipe.open();
    Pipe toClient = Pipe.open();
    StdioServerTransportProvider transport =
        new StdioServerTransportProvider(
            McpJsonDefaults.getMapper(),
            Channels.newInputStream(toServer.source()),
            Channels.newOutputStream(toClient.sink()));
    McpSchema.Tool order =
        McpSchema.Tool.builder("order", Map.of("type", "object", "required", List.of("item")))
            .build();
    List<SyncToolSpecification> tools =
        List.of(
            new SyncToolSpecification(
                order, (exchange, request) -> McpSchema.CallToolResult.builder().build()));
    Guardrails rules =
        Guardrails.builder().contract(ToolContract.named("order").scopes("buyer").build()).build();

    McpGuard guard =
        McpGuard.builder(rules).identify((context, call) -> call.scopes(scopesOf(context))).build();
    McpSyncServer server =
        guard.protect(McpServer.sync(transport), tools).serverInfo("shop", "1.0.0").build();

    try (PrintStream requests =
            new PrintStream(Channels.newOutputStream(toServer.sink()), true, UTF_8);
        BufferedReader answers =
            new BufferedReader(
                new InputStreamReader(Channels.newInputStream(toClient.source()), UTF_8))) {
      requests.println(
          """
          {"jsonrpc":"2.0","id":1,"method":"initialize","params":{"protocolVersion":"2025-06-18",\
          "capabilities":{},"clientInfo":{"name":"test","version":"1"}}}""");
      assertThat(answers.readLine()).contains("\"shop\"");
      requests.println(
          """
          {"jsonrpc":"2.0","method":"notifications/initialized"}
          {"jsonrpc":"2.0","id":2,"method":"tools/call","params":{"name":"order"}}""");
      assertThat(answers.readLine())
          .contains("Invalid order call. Missing required fields: item.", "\"isError\":true");
    } finally {
      server.close();
    }
  }

  @Test
  void theClient(@TempDir Path folder) throws IOException {
    Guardrails rules =
        GuardrailsConfig.read(YamlBlocks.save("mcp.md", "atMostOnce", folder)).build();
    String[] command = {
      Path.of(System.getProperty("java.home"), "bin", "java").toString(),
      "-cp",
      System.getProperty("java.class.path"),
      WorkspaceServer.class.getName(),
      "config/workspace-server.yaml"
    };
    List<String> seen = new ArrayList<>();
    Consumer<ToolSet> offer = tools -> tools.definitions().forEach(tool -> seen.add(tool.name()));
    Consumer<String> reply = seen::add;
    ToolCall call = ToolCall.of("begin_session", Map.of("workspace_root", folder.toString()));

    try (McpTools workspace =
        McpTools.stdio("workspace", command).allow("begin_session", "read_*").connect()) {
      GuardedExecutor executor = GuardedExecutor.builder(rules).source(workspace).build();
      offer.accept(executor.tools());
      reply.accept(executor.execute(call).text());
    }

    assertThat(seen).containsExactly("begin_session", "read_file", "The session has begun.");
  }

  private static List<String> scopesOf(Object context) {
    return List.of("buyer");
  }
}
