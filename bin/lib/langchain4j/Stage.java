package check;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.langchain4j.ToolLoopException;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/** A scripted model behind OpenAI's protocol, and the scenes that every set-up must play. */
final class Stage implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String GOOD = "{\"to\":\"team\",\"copies\":2}";

  private final Queue<List<String>> turns = new ConcurrentLinkedQueue<>();
  private final List<JsonNode> requests = new CopyOnWriteArrayList<>();
  private final HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
  private int ids;

  interface Agent {
    String answer(String message) throws Exception;
  }

  Stage() throws IOException {
    server.createContext("/", this::reply);
    server.start();
  }

  static Guardrails guard() {
    return Guardrails.builder()
        .repair()
        .deprecated("post", "dispatch")
        .policy(
            Policy.builder().budget(Budget.callsPerTool("send", 2)).requireApproval("purge").build())
        .build();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/v1/";
  }

  void play(Agent agent) throws Exception {
    run(agent, send("{\"to\":\"te"), send("{\"copies\":2}"), send("{'to':'team','copies':'2'}"));
    expect("only the repaired call runs", MailTools.RAN, List.of("team 2"));
    expect("history is sanitized", requests.get(1).findValuesAsText("arguments"), List.of("{}"));
    expect("the model is told", heard(2).contains("Missing required field"), true);

    run(agent, List.of("send", GOOD, "sned", GOOD), send(GOOD), send(GOOD), send(GOOD));
    expect("a budget spans the run", MailTools.RAN, List.of("team 2", "team 2"));

    run(agent, send("{\"to\":\"team\",\"copies\":3000000000}"));
    expect("the signature counts", MailTools.RAN + " " + heard(1).contains("⚠️"), "[] true");

    run(agent, List.of("purge", "{}"), send(GOOD));
    expect("an approval is awaited", MailTools.RAN, List.of("team 2"));
    expect("the model still knows it", heard(2).contains("awaits approval"), true);

    run(agent, List.of("post", "{\"text\":\"hi\"}"));
    expect("a warning joins its result", heard(1).matches("(?s).*Posted.*deprecated.*"), true);

    Throwable failure = null;
    try {
      List<String> bad = send("{}");
      run(agent, bad, bad, bad, List.of("post", "{\"text\":\"hi\"}"), bad, bad, bad);
    } catch (Exception e) {
      failure = e;
    }
    while (failure != null && !(failure instanceof ToolLoopException)) {
      failure = failure.getCause();
    }
    expect("a loop is stopped", failure != null, true);
    expect("failures count across rounds", requests.size(), 6);
  }

  static void expect(String what, Object actual, Object expected) {
    if (!expected.equals(actual)) {
      throw new AssertionError(what + ": expected " + expected + ", got " + actual);
    }
  }

  /** Each turn is a list of names and arguments; after the last, the model says "Done". */
  @SafeVarargs
  final void script(List<String>... calls) {
    MailTools.RAN.clear();
    requests.clear();
    turns.clear();
    turns.addAll(List.of(calls));
  }

  @Override
  public void close() {
    server.stop(0);
  }

  @SafeVarargs
  private void run(Agent agent, List<String>... calls) throws Exception {
    script(calls);
    expect("the answer", agent.answer("Mail the team"), "Done");
  }

  private static List<String> send(String arguments) {
    return List.of("send", arguments);
  }

  /** The tool results since the user's last message. */
  private String heard(int request) {
    List<String> results = new ArrayList<>();
    for (JsonNode message : requests.get(request).path("messages")) {
      switch (message.path("role").asText()) {
        case "user" -> results.clear();
        case "tool" -> results.add(message.path("content").asText());
        default -> {}
      }
    }
    return String.join("\n", results);
  }

  private void reply(HttpExchange exchange) throws IOException {
    try (exchange) {
      JsonNode request = JSON.readTree(exchange.getRequestBody());
      requests.add(request);
      boolean streams = request.path("stream").asBoolean();
      List<String> calls = turns.poll();
      List<ObjectNode> parts = new ArrayList<>();
      ObjectNode whole = JSON.createObjectNode().put("role", "assistant");
      for (int i = 0; calls != null && i < calls.size(); i += 2) {
        ObjectNode call = whole.withArray("tool_calls").addObject();
        call.put("index", i / 2).put("id", "call_" + ++ids).put("type", "function");
        call.putObject("function").put("name", calls.get(i)).put("arguments", calls.get(i + 1));
        parts.add(JSON.createObjectNode().set("tool_calls", JSON.createArrayNode().add(call)));
      }
      if (calls == null) {
        parts.add(whole.put("content", "Done"));
      }
      String finish = calls == null ? "stop" : "tool_calls";
      StringBuilder events = new StringBuilder();
      parts.forEach(part -> events.append("data: " + completion("delta", part, null) + "\n\n"));
      events.append("data: " + completion("delta", JSON.createObjectNode(), finish) + "\n\n");
      String body = streams ? events + "data: [DONE]\n\n" : completion("message", whole, finish);
      exchange
          .getResponseHeaders()
          .add("Content-Type", streams ? "text/event-stream" : "application/json");
      exchange.sendResponseHeaders(200, 0);
      exchange.getResponseBody().write(body.getBytes(UTF_8));
    }
  }

  private static String completion(String kind, JsonNode message, String finish) {
    ObjectNode reply = JSON.createObjectNode().put("id", "c").put("model", "scripted");
    ObjectNode choice = reply.putArray("choices").addObject();
    choice.put("index", 0).put("finish_reason", finish).set(kind, message);
    if (finish != null) {
      ObjectNode usage = reply.putObject("usage");
      usage.put("prompt_tokens", 10).put("completion_tokens", 1).put("total_tokens", 11);
    }
    return reply.toString();
  }
}
