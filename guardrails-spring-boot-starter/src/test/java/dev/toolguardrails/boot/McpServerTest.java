package dev.toolguardrails.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.internal.json.Json;
import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.client.transport.HttpClientStreamableHttpTransport;
import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.server.McpSyncServer;
import io.modelcontextprotocol.server.McpSyncServerExchange;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpSchema.CallToolRequest;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import io.modelcontextprotocol.spec.McpSchema.TextContent;
import jakarta.validation.constraints.Max;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.springframework.ai.mcp.annotation.McpTool;
import org.springframework.ai.mcp.annotation.McpToolParam;
import org.springframework.ai.tool.ToolCallbackProvider;
import org.springframework.ai.tool.annotation.Tool;
import org.springframework.ai.tool.method.MethodToolCallbackProvider;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import reactor.core.publisher.Mono;

/** Spring AI's MCP server over HTTP on this machine, with the SDK that Spring AI brings. */
class McpServerTest {
  private McpSyncClient client;

  static class Tools {
    @McpTool
    String order(
        @McpToolParam(description = "What to order") String item,
        @Max(10) int qty,
        Optional<String> note) {
      return qty + " " + item + " " + note;
    }

    @McpTool
    String book(LocalDate day) {
      return day.toString();
    }

    @McpTool
    String pay(McpSyncServerExchange exchange, BigDecimal amount) {
      return amount.toPlainString();
    }

    @McpTool
    String raw(CallToolRequest request) {
      return request.arguments().toString();
    }

    @McpTool
    Mono<String> later(String item) {
      return Mono.just(item);
    }
  }

  static class Exported {
    @Tool
    String open(Path path) {
      return path.toString();
    }
  }

  @EnableAutoConfiguration
  static class Server {
    @Bean
    Tools tools() {
      return new Tools();
    }

    @Bean
    ToolCallbackProvider exported() {
      return MethodToolCallbackProvider.builder().toolObjects(new Exported()).build();
    }
  }

  @Test
  void aSynchronousServerIsGuarded() {
    serve(
        "STREAMABLE",
        "SYNC",
        context -> {
          assertThat(ran("order", Map.of("item", "tea", "qty", 2)))
              .isEqualTo("2 tea Optional.empty");
          assertThat(blocked("order", Map.of("item", "", "qty", 11)))
              .contains("Missing required fields: item.", "qty: expected");
          assertThat(blocked("book", Map.of("day", "next week"))).contains("day: expected");
          assertThat(blocked("Order", Map.of())).contains("Did you mean order?");
          assertThat(ran("raw", Map.of("any", 1))).isEqualTo("{any=1}");
          assertThat(ran("open", Map.of("path", "a"))).isEqualTo("\"a\"");
          assertThat(
                  Json.write(
                      client.listTools().tools().stream()
                          .map(McpSchema.Tool::inputSchema)
                          .toList()))
              .contains("What to order", "\"required\":[\"item\",\"qty\"]");

          String amount = "12345678901234567.89";
          assertThat(blocked("pay", Map.of("amount", new BigDecimal(amount)))).contains("a string");
          assertThat(ran("pay", Map.of("amount", amount))).isEqualTo(amount);

          McpSyncServer server = context.getBean(McpSyncServer.class);
          server.addTool(echo());
          assertThat(ran("echo", Map.of("text", "hi"))).isEqualTo("hi");
          assertThat(blocked("echo", Map.of("text", "")))
              .contains("Missing required fields: text.");
          server.removeTool("echo");
          assertThat(blocked("echo", Map.of("text", "hi"))).contains("did not run");
        });
  }

  @Test
  void anAsynchronousServerIsGuarded() {
    serve(
        "STREAMABLE",
        "ASYNC",
        context -> {
          assertThat(ran("later", Map.of("item", "tea"))).isEqualTo("tea");
          assertThat(blocked("later", Map.of())).contains("Missing required fields: item.");
        });
  }

  @Test
  void aStatelessServerIsGuardedBehindTheSdksValidation() {
    serve(
        "STATELESS",
        "SYNC",
        context -> {
          assertThat(ran("order", Map.of("item", "tea", "qty", 2)))
              .isEqualTo("2 tea Optional.empty");
          assertThat(blocked("book", Map.of("day", "2026-02-30"))).contains("day");
          assertThat(blocked("order", Map.of("item", " ", "qty", 2)))
              .contains("Missing required fields: item.");
        });
  }

  private void serve(String protocol, String type, Consumer<ConfigurableApplicationContext> test) {
    try (ConfigurableApplicationContext context =
        new SpringApplicationBuilder(Server.class)
            .properties(
                "server.address=127.0.0.1",
                "server.port=0",
                "server.shutdown=immediate",
                "spring.main.banner-mode=off",
                "spring.ai.mcp.server.protocol=" + protocol,
                "spring.ai.mcp.server.type=" + type)
            .run()) {
      String address =
          "http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port");
      client =
          McpClient.sync(HttpClientStreamableHttpTransport.builder(address).build())
              .initializationTimeout(Duration.ofMinutes(1))
              .requestTimeout(Duration.ofMinutes(1))
              .build();
      try {
        client.initialize();
        test.accept(context);
      } finally {
        client.closeGracefully();
      }
    }
  }

  private String ran(String tool, Map<String, Object> arguments) {
    return text(tool, arguments, false);
  }

  private String blocked(String tool, Map<String, Object> arguments) {
    return text(tool, arguments, true);
  }

  private String text(String tool, Map<String, Object> arguments, boolean error) {
    CallToolResult result = client.callTool(new CallToolRequest(tool, arguments, null));
    String text = ((TextContent) result.content().get(0)).text();
    assertThat(Boolean.TRUE.equals(result.isError())).as(text).isEqualTo(error);
    return text;
  }

  private static SyncToolSpecification echo() {
    Map<String, Object> schema =
        Map.of(
            "type", "object",
            "properties", Map.of("text", Map.of("type", "string")),
            "required", List.of("text"));
    return new SyncToolSpecification(
        McpSchema.Tool.builder("echo", schema).build(),
        (exchange, request) ->
            CallToolResult.builder()
                .addTextContent((String) request.arguments().get("text"))
                .build());
  }
}
