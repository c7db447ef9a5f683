package dev.toolguardrails.examples.composio;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.toolguardrails.composio.ComposioClient;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A local server with Composio's sessions, its listing API and a session's MCP address. */
final class StandInComposio implements AutoCloseable {
  static final String KEY = "ak_for_tests";

  private static final String SEND =
      """
      {"slug": "GMAIL_SEND_EMAIL", "input_parameters": {"type": "object", "properties": {
        "recipient_email": {"type": "string"}, "subject": {"type": "string"},
        "body": {"type": "string"}}}}""";
  private static final String BATCH =
      """
      {"name": "COMPOSIO_MULTI_EXECUTE_TOOL", "description": "Runs tools.", "inputSchema": {
        "type": "object", "required": ["tools"], "properties": {"tools": {"type": "array",
          "items": {"type": "object", "properties": {
            "tool_slug": {"type": "string"}, "arguments": {"type": "object"}}}}}}}""";

  /** Each call that reached the service, as its slug and arguments. */
  final List<String> executed = new CopyOnWriteArrayList<>();

  private final HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
  private final String address = "http://127.0.0.1:" + server.getAddress().getPort();

  StandInComposio() throws IOException {
    server.createContext("/", this::handle);
    server.start();
  }

  ComposioClient client() {
    return ComposioClient.builder(KEY).baseUrl(URI.create(address)).build();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      if (!KEY.equals(exchange.getRequestHeaders().getFirst("x-api-key"))) {
        send(exchange, 401, "{}");
        return;
      }
      switch (exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath()) {
        case "POST /tool_router/session" ->
            send(exchange, 201, "{\"session_id\":\"s\",\"mcp\":{\"url\":\"" + address + "/mcp\"}}");
        case "GET /tools" -> send(exchange, 200, "{\"items\":[" + SEND + "]}");
        case "GET /tools/GMAIL_SEND_EMAIL" -> send(exchange, 200, SEND);
        case "POST /mcp" ->
            answer(exchange, new ObjectMapper().readTree(exchange.getRequestBody()));
        default -> send(exchange, 404, "{\"error\":{\"message\":\"Not found\"}}");
      }
    }
  }

  private void answer(HttpExchange exchange, JsonNode message) throws IOException {
    if (!message.has("id")) {
      exchange.sendResponseHeaders(202, -1);
      return;
    }
    for (JsonNode call : message.at("/params/arguments/tools")) {
      executed.add(call.path("tool_slug").asText() + " " + call.path("arguments"));
    }
    String result =
        switch (message.path("method").asText()) {
          case "initialize" ->
              "{\"protocolVersion\":\"2025-06-18\",\"capabilities\":{\"tools\":{}}}";
          case "tools/list" -> "{\"tools\":[" + BATCH + "]}";
          case "tools/call" -> "{\"content\":[{\"type\":\"text\",\"text\":\"Sent.\"}]}";
          default -> "{}";
        };
    send(
        exchange,
        200,
        "{\"jsonrpc\":\"2.0\",\"id\":" + message.get("id") + ",\"result\":" + result + "}");
  }

  private static void send(HttpExchange exchange, int status, String json) throws IOException {
    exchange.getResponseHeaders().set("Content-Type", "application/json");
    exchange.sendResponseHeaders(status, 0);
    exchange.getResponseBody().write(json.getBytes(UTF_8));
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
