package dev.toolguardrails.mcp;

import dev.toolguardrails.Guardrails;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.server.McpSyncServer;
import io.modelcontextprotocol.server.McpSyncServerExchange;
import io.modelcontextprotocol.server.transport.HttpServletStreamableServerTransportProvider;
import io.modelcontextprotocol.server.transport.StdioServerTransportProvider;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpSchema.CallToolRequest;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** A guarded SDK server in a process of its own: {@code stdio}, or {@code http PORT DIRECTORY}. */
final class ShopServer {
  static final String ORDER_SCHEMA =
      """
      {"type":"object","properties":{"item":{"type":"string","minLength":2,"pattern":"^\\\\S"},\
      "count":{"type":"integer","minimum":1},"size":{"oneOf":[{"const":1},{"const":"big"}]}},\
      "required":["item"]}""";

  private final McpGuard guard = McpGuard.of(Guardrails.builder().build());
  private final McpSyncServer server;

  private ShopServer(McpServer.SyncSpecification<?> builder) {
    List<SyncToolSpecification> tools =
        List.of(
            new SyncToolSpecification(
                tool("order", ORDER_SCHEMA),
                (exchange, request) -> text("ordered " + request.arguments().get("item"))),
            simple(
                "about",
                (exchange, request) ->
                    ProcessHandle.current().pid()
                        + " "
                        + System.getenv("SHOP_TOKEN")
                        + " "
                        + System.getenv("SHOP_NAME")),
            simple("grow", (exchange, request) -> grow()),
            simple("die", (exchange, request) -> die()),
            simple("die_midway", ShopServer::dieMidway));
    server =
        guard
            .protect(builder, tools)
            .capabilities(McpSchema.ServerCapabilities.builder().tools(true).build())
            .build();
  }

  public static void main(String[] args) throws Exception {
    ProcessHandle.current().parent().ifPresent(parent -> parent.onExit().thenRun(ShopServer::die));
    if (args[0].equals("stdio")) {
      Stream.of(args).skip(1).forEach(System.out::println);
      new ShopServer(McpServer.sync(new StdioServerTransportProvider(McpJsonDefaults.getMapper())));
      return;
    }
    HttpServletStreamableServerTransportProvider transport =
        HttpServletStreamableServerTransportProvider.builder().build();
    new ShopServer(McpServer.sync(transport));
    System.out.println(
        new LocalTomcat(transport, Integer.parseInt(args[1]), Path.of(args[2])).address());
    Thread.currentThread().join();
  }

  static List<String> command(String... args) {
    return command(System.getProperty("java.class.path"), ShopServer.class, args);
  }

  static List<String> command(String classPath, Class<?> main, String... args) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return Stream.concat(
            Stream.of(
                java,
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                classPath,
                main.getName()),
            Stream.of(args))
        .toList();
  }

  static Tool tool(String name, String schema) {
    return Tool.builder(name, McpJsonDefaults.getMapper(), schema).build();
  }

  static CallToolResult text(String text) {
    return CallToolResult.builder().addTextContent(text).build();
  }

  static SyncToolSpecification simple(
      String name, BiFunction<McpSyncServerExchange, CallToolRequest, String> handler) {
    return new SyncToolSpecification(
        tool(name, "{\"type\":\"object\"}"), handler.andThen(ShopServer::text));
  }

  private String grow() {
    server.addTool(guard.wrap(simple("fresh", (exchange, request) -> "new")));
    return "grown";
  }

  /** The client has a part of the answer's stream by the time the server dies. */
  private static String dieMidway(McpSyncServerExchange exchange, CallToolRequest request) {
    exchange.ping();
    return die();
  }

  private static String die() {
    Runtime.getRuntime().halt(1);
    return "";
  }
}
