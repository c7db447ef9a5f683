package dev.toolguardrails.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import dev.toolguardrails.internal.json.Json;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;

/** A local server with scripted answers, for what the SDK's server cannot be made to do. */
final class ScriptedServer implements AutoCloseable {
  record Request(URI uri, Headers headers, JsonNode message) {}

  /** Gives the member that goes beside the id in an answer, with ' for ". */
  interface Script {
    String answer(JsonNode params) throws InterruptedException;
  }

  /** Writes a whole HTTP answer. */
  interface Raw {
    void answer(HttpExchange exchange, JsonNode message) throws IOException;
  }

  final Map<String, Script> scripts = new ConcurrentHashMap<>();

  /** Answers in place of the scripts, by JSON-RPC method, or GET for a stream. */
  final Map<String, Raw> raw = new ConcurrentHashMap<>();

  final AtomicInteger sessions = new AtomicInteger();
  volatile int status = 200;

  private final BlockingQueue<Request> requests = new LinkedBlockingQueue<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;

  /** With a context, it speaks HTTPS and needs a client certificate. */
  ScriptedServer(SSLContext tls) throws IOException {
    InetSocketAddress local = new InetSocketAddress("127.0.0.1", 0);
    server = tls == null ? HttpServer.create(local, 0) : HttpsServer.create(local, 0);
    if (server instanceof HttpsServer secure) {
      secure.setHttpsConfigurator(
          new HttpsConfigurator(tls) {
            @Override
            public void configure(HttpsParameters connection) {
              SSLParameters parameters = tls.getDefaultSSLParameters();
              parameters.setNeedClientAuth(true);
              connection.setSSLParameters(parameters);
            }
          });
    }
    scripts.put(
        "initialize",
        params -> "'result':{'protocolVersion':'2025-06-18','capabilities':{'tools':{}}}");
    scripts.put("ping", params -> "'result':{}");
    scripts.put("tools/list", params -> "'result':{'tools':[{'name':'order','inputSchema':{}}]}");
    scripts.put("tools/call", params -> "'result':{'content':[{'type':'text','text':'done'}]}");
    server.createContext("/", this::handle);
    server.setExecutor(threads);
    server.start();
  }

  McpTools.Builder client() {
    String scheme = server instanceof HttpsServer ? "https" : "http";
    return McpTools.http(
            "shop",
            URI.create(
                scheme + "://127.0.0.1:" + server.getAddress().getPort() + "/v1/mcp?team=a%20b"))
        .allow("*")
        .timeout(Duration.ofMinutes(2));
  }

  /** Waits for the next request with this method. */
  Request next(String method) throws InterruptedException {
    Request request = requests.take();
    return request.message().path("method").asText().equals(method) ? request : next(method);
  }

  /** Sends a body, with ' for ". */
  static void send(HttpExchange exchange, int status, String type, String body) throws IOException {
    exchange.getResponseHeaders().set("Content-Type", type);
    exchange.sendResponseHeaders(status, 0);
    exchange.getResponseBody().write(body.replace('\'', '"').getBytes(UTF_8));
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      String text = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
      JsonNode message =
          text.isEmpty()
              ? Json.object().put("method", exchange.getRequestMethod())
              : Json.parse(text);
      String method = message.path("method").asText();
      requests.add(new Request(exchange.getRequestURI(), exchange.getRequestHeaders(), message));
      if (raw.containsKey(method)) {
        raw.get(method).answer(exchange, message);
      } else if (status != 200 || !message.has("id")) {
        exchange.sendResponseHeaders(status != 200 ? status : text.isEmpty() ? 405 : 202, -1);
      } else {
        if (method.equals("initialize")) {
          exchange.getResponseHeaders().set("Mcp-Session-Id", "s" + sessions.incrementAndGet());
        }
        String answer = scripts.get(method).answer(message.path("params"));
        send(
            exchange,
            200,
            "application/json",
            "{'jsonrpc':'2.0','id':" + message.get("id") + "," + answer + "}");
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
    server.stop(0);
  }
}
