package dev.toolguardrails.mcp;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.modern.McpSchema;
import io.modelcontextprotocol.modern.McpSchema.CallToolResult;
import io.modelcontextprotocol.modern.McpSchema.Tool;
import io.modelcontextprotocol.modern.client.McpClient;
import io.modelcontextprotocol.modern.client.McpSyncClient;
import io.modelcontextprotocol.modern.client.transport.HttpClientMcpTransport;
import io.modelcontextprotocol.modern.server.McpAsyncResponse;
import io.modelcontextprotocol.modern.server.McpRequestContext;
import io.modelcontextprotocol.modern.server.McpServer;
import io.modelcontextprotocol.modern.server.McpSyncResponse;
import io.modelcontextprotocol.modern.server.feature.McpAsyncTool;
import io.modelcontextprotocol.modern.server.feature.McpAsyncToolRepository;
import io.modelcontextprotocol.modern.server.feature.McpSyncTool;
import io.modelcontextprotocol.modern.server.feature.McpSyncToolRepository;
import io.modelcontextprotocol.modern.server.feature.ToolsPage;
import io.modelcontextprotocol.modern.server.transport.HttpServletMcpTransport;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

/** The client and server of the SDK's {@code modern} package. */
@Timeout(180)
class GuardedFeatureTest {
  private static final Tool ORDER =
      Tool.builder("order", McpJsonDefaults.getMapper(), ShopServer.ORDER_SCHEMA).build();

  private final List<Map<String, Object>> handled = new CopyOnWriteArrayList<>();

  private final McpSyncToolRepository sync =
      new McpSyncToolRepository() {
        @Override
        public ToolsPage list(McpRequestContext context, String cursor) {
          return cursor == null
              ? new ToolsPage(List.of(), "next", null, null)
              : ToolsPage.of(List.of(ORDER));
        }

        @Override
        public McpSyncTool find(McpRequestContext context, String name) {
          return name.equals("order")
              ? McpSyncTool.of(ORDER, (same, request) -> McpSyncResponse.result(handle(request)))
              : null;
        }
      };

  private final McpAsyncToolRepository streaming =
      new McpAsyncToolRepository() {
        @Override
        public Mono<ToolsPage> list(McpRequestContext context, String cursor) {
          return Mono.just(sync.list(context, cursor));
        }

        @Override
        public Mono<McpAsyncTool> find(McpRequestContext context, String name) {
          return Mono.just(
                  McpAsyncTool.of(
                      ORDER,
                      (same, request) ->
                          Mono.just(
                              McpAsyncResponse.streaming(notifier -> Mono.just(handle(request))))))
              .filter(tool -> name.equals("order"));
        }
      };

  private CallToolResult handle(McpSchema.CallToolRequest request) {
    handled.add(request.arguments());
    return CallToolResult.builder()
        .addContent(McpSchema.TextContent.builder("done").build())
        .build();
  }

  private static String text(CallToolResult result) {
    return (Boolean.TRUE.equals(result.isError()) ? "error: " : "")
        + result.content().stream()
            .map(McpSchema.TextContent.class::cast)
            .map(McpSchema.TextContent::text)
            .collect(joining("|"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void blocksSuggestsRepairsAndWarns(boolean async, @TempDir Path directory) throws Exception {
    McpGuard guard =
        McpGuard.of(
            Guardrails.builder()
                .repair()
                .build()
                .andThen(
                    call ->
                        Decision.builder(Outcome.ALLOW, call)
                            .warnings(List.of("Mind the price."))
                            .build()));
    McpSchema.Implementation identity = McpSchema.Implementation.builder("shop", "1").build();
    McpServer server =
        McpServer.builder()
            .serverInfo(identity)
            .feature(async ? guard.feature(streaming) : guard.feature(sync))
            .build();
    try (LocalTomcat tomcat =
        new LocalTomcat(HttpServletMcpTransport.builder(server).build(), 0, directory)) {
      McpSyncClient client =
          McpClient.sync(HttpClientMcpTransport.builder(tomcat.address()).build())
              .clientInfo(identity)
              .roundTimeout(Duration.ofMinutes(2))
              .build();

      assertThat(text(client.tool("order").call()))
          .startsWith("error: ⚠️ Invalid order call. Missing required fields: item.");
      assertThat(text(client.tool(Tool.builder("ordr", Map.of("type", "object")).build()).call()))
          .startsWith("error: ")
          .contains("order");
      assertThat(text(client.tool("order").arguments(Map.of("item", "tea", "count", "2")).call()))
          .startsWith("done|")
          .endsWith("Mind the price.");
      assertThat(handled).containsExactly(Map.of("item", "tea", "count", 2));
    }
  }
}
