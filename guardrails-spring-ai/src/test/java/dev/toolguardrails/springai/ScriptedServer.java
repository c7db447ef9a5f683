package dev.toolguardrails.springai;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.toolguardrails.internal.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.model.ChatModel;

/** A provider on this machine that plays a script to Spring AI's real client. */
final class ScriptedServer {
  private static final Map<Provider, ScriptedServer> RUNNING = new EnumMap<>(Provider.class);

  private final Provider provider;
  private final String address;
  private final Queue<List<Call>> turns = new ConcurrentLinkedQueue<>();
  private volatile JsonNode request;

  record Call(String id, String name, String arguments) {}

  enum Mode {
    CALL,
    STREAM;

    String ask(ChatClient.ChatClientRequestSpec request) {
      return this == CALL
          ? request.call().content()
          : String.join("", request.stream().content().collectList().block());
    }
  }

  private ScriptedServer(Provider provider) {
    this.provider = provider;
    try {
      System.setProperty("sun.net.httpserver.nodelay", "true");
      HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
      server.createContext("/", this::answer);
      server.start();
      address = "http://127.0.0.1:" + server.getAddress().getPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The provider's server, which the tests share, with an empty script. */
  static synchronized ScriptedServer of(Provider provider) {
    ScriptedServer server = RUNNING.computeIfAbsent(provider, ScriptedServer::new);
    server.turns.clear();
    return server;
  }

  static Call call(String name, String arguments) {
    return new Call("call_" + UUID.randomUUID(), name, arguments);
  }

  /** A new model, since in Spring AI 1.1 a guard stays with the model. */
  ChatModel model() {
    return Models.of(provider, address);
  }

  ScriptedServer turn(Call... calls) {
    turns.add(List.of(calls));
    return this;
  }

  ScriptedServer turn(String name, String arguments) {
    return turn(call(name, arguments));
  }

  JsonNode lastRequest() {
    return request;
  }

  List<JsonNode> results() {
    return provider.results(request).toList();
  }

  /** Each result in the last request: the message if it is an error, and otherwise its JSON. */
  List<String> heard() {
    return results().stream()
        .map(result -> result.has("error") ? result.get("error").textValue() : Json.write(result))
        .toList();
  }

  private void answer(HttpExchange exchange) throws IOException {
    request = Json.parse(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
    boolean stream =
        request.path("stream").asBoolean()
            || exchange.getRequestURI().getPath().contains(":stream");
    List<Call> calls = Objects.requireNonNullElse(turns.poll(), List.of());
    byte[] body = provider.reply(calls, stream).getBytes(UTF_8);
    exchange
        .getResponseHeaders()
        .set("Content-Type", stream ? provider.streamType() : "application/json");
    exchange.sendResponseHeaders(200, body.length);
    exchange.getResponseBody().write(body);
    exchange.close();
  }
}
