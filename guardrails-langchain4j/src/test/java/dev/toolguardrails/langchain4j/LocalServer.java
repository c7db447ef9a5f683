package dev.toolguardrails.langchain4j;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.toolguardrails.internal.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/** An HTTP server on the loopback address that gives its replies in turn and keeps the requests. */
final class LocalServer implements AutoCloseable {
  final List<String> bodies = new CopyOnWriteArrayList<>();
  private final Queue<String> replies = new ConcurrentLinkedQueue<>();
  private final HttpServer server;

  LocalServer() {
    try {
      server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext("/", this::answer);
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/v1/";
  }

  void reply(String... inTurn) {
    replies.addAll(List.of(inTurn));
  }

  /** Fails, as a provider would, unless the body is JSON. */
  JsonNode request(int index) {
    return Json.parse(bodies.get(index));
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      bodies.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
      String reply = replies.remove();
      exchange
          .getResponseHeaders()
          .add("Content-Type", reply.startsWith("{") ? "application/json" : "text/event-stream");
      exchange.sendResponseHeaders(200, 0);
      exchange.getResponseBody().write(reply.getBytes(UTF_8));
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
