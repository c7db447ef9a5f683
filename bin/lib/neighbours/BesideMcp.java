import dev.toolguardrails.Guardrails;
import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.mcp.McpGuard;
import dev.toolguardrails.mcp.McpTools;
import dev.toolguardrails.schema.ToolSchema;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.server.transport.StdioServerTransportProvider;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Starts itself as a guarded MCP server, and calls that through the executor. */
public class BesideMcp {
  public static void main(String[] args) throws IOException {
    if (args.length > 0) {
      serve();
      return;
    }
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath = System.getProperty("java.class.path");
    Guardrails guard =
        GuardrailsConfig.parse("{version: 1, tools: {echo: {contract: {risk: read}}}}").build();
    try (McpTools tools =
        McpTools.stdio("self", java, "-cp", classPath, "BesideMcp.java", "serve")
            .allow("*")
            .connect()) {
      GuardedExecutor executor = GuardedExecutor.builder(guard).source(tools).build();
      String blocked = executor.execute(ToolCall.of("echo", "{}")).text();
      String echoed = executor.execute(ToolCall.of("echo", new Words("hello").asMap())).text();
      if (!blocked.contains("Invalid echo call. Missing required fields: words.")
          || !echoed.equals("{\"words\":{\"text\":\"hello\"}}")) {
        throw new AssertionError(blocked + "\n" + echoed);
      }
    }
  }

  /** A bean, so that the guard's own Jackson mapper is loaded too. */
  public record Words(String text) {
    Map<String, Object> asMap() {
      return Map.of("words", this);
    }
  }

  /** The output schema makes the SDK use its own validator, which a second copy would break. */
  private static void serve() {
    Map<String, Object> object = Map.of("type", "object");
    SyncToolSpecification echo =
        new SyncToolSpecification(
            Tool.builder("echo", object).outputSchema(object).build(),
            (exchange, request) ->
                CallToolResult.builder().structuredContent(request.arguments()).build());
    McpGuard.of(
            Guardrails.builder().schema(ToolSchema.named("echo").required("words").build()).build())
        .protect(
            McpServer.sync(new StdioServerTransportProvider(McpJsonDefaults.getMapper())),
            List.of(echo))
        .build();
  }
}
