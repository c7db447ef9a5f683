package dev.toolguardrails.mcp;

import static dev.toolguardrails.mcp.Calls.names;
import static dev.toolguardrails.mcp.Calls.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.sun.net.httpserver.Headers;
import dev.toolguardrails.execute.ToolResult;
import dev.toolguardrails.execute.ToolResult.Status;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Refusals, headers and streams of streamable HTTP. */
@Timeout(180)
class HttpTransportTest {
  private static final String JSON = "application/json";
  private static final String EVENTS = "text/event-stream";
  private static final String ANSWER =
      "{'jsonrpc':'2.0','id':%s,'result':{'content':[{'type':'text','text':'späť'}]}}";

  private ScriptedServer server;

  @BeforeEach
  void start() throws IOException {
    server = new ScriptedServer(null);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private ToolResult order(McpTools.Builder client) throws IOException {
    try (McpTools tools = client.connect()) {
      return run(tools, "order", "{}");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          429 | {'error':{'code':-32000,'message':'Slow down'}}     | UNAVAILABLE     | it refused the request with HTTP 429: Slow down
          429 | {'message':'Quota used'}                            | UNAVAILABLE     | it refused the request with HTTP 429: Quota used
          429 | <html>Busy</html>                                   | UNAVAILABLE     | it refused the request with HTTP 429.
          400 | {'error':{'code':-32602,'message':'No such size'}}  | TOOL_ERROR      | it refused the request with HTTP 400: No such size
          400 | {'error':{'code':-32602,'message':'Bad session_id'}} | TOOL_ERROR     | it refused the request with HTTP 400: Bad session_id
          413 | ``                                                  | TOOL_ERROR      | it refused the request with HTTP 413
          307 | ``                                                  | UNAVAILABLE     | it refused the request with HTTP 307.
          502 | {'error':'Upstream reset'}                          | OUTCOME_UNKNOWN | it failed with HTTP 502: Upstream reset
          """)
  void aRefusalCarriesTheServersMessageAndKeepsTheSession(
      int code, String body, Status status, String words) throws IOException {
    AtomicInteger sent = new AtomicInteger();
    server.raw.put(
        "tools/call",
        (exchange, message) -> {
          sent.incrementAndGet();
          ScriptedServer.send(exchange, code, JSON, body);
        });
    try (McpTools tools = server.client().connect()) {
      ToolResult result = run(tools, "order", "{}");
      server.raw.clear();

      assertThat(result.status()).isEqualTo(status);
      assertThat(result.text()).contains("MCP server shop: " + words);
      assertThat(run(tools, "order", "{}").text()).isEqualTo("done");
      assertThat(sent).hasValue(1);
      assertThat(server.sessions).hasValue(1);
    }
  }

  @Test
  void aRefusalSaysHowLongToWaitAndHidesTheCredentialsItQuotes() throws IOException {
    server.raw.put(
        "tools/call",
        (exchange, message) -> {
          exchange.getResponseHeaders().set("Retry-After", "20");
          ScriptedServer.send(exchange, 429, "text/plain", "Key ak_1 of\nblue, token tk_2");
        });

    assertThat(
            order(
                    server
                        .client()
                        .header("X-Api-Key", "ak_1")
                        .header("Team", "blue")
                        .bearerToken(() -> "tk_2"))
                .text())
        .isEqualTo(
            "⚠️ order did not run: MCP server shop: it refused the request with HTTP 429 and asks"
                + " to wait 20 s: Key [redacted] of blue, token [redacted]. You may send the same"
                + " call again later.");
  }

  @ParameterizedTest
  @CsvSource({"404, Not found", "400, Bad Request: No valid session ID provided"})
  void aCallIsSentAgainOnlyIfTheSessionIsGone(int code, String words) throws IOException {
    ScriptedServer.Raw onlyNewSessions =
        (exchange, message) -> {
          if (exchange.getRequestHeaders().getFirst("Mcp-Session-Id").equals("s1")) {
            ScriptedServer.send(exchange, code, JSON, "{'error':{'message':'" + words + "'}}");
          } else {
            ScriptedServer.send(exchange, 200, JSON, ANSWER.formatted(message.get("id")));
          }
        };
    server.raw.putAll(Map.of("tools/call", onlyNewSessions, "ping", onlyNewSessions));

    assertThat(order(server.client()).text()).isEqualTo("späť");
    assertThat(server.sessions).hasValue(2);
  }

  @Test
  void sendsTheHeadersWithEveryKindOfRequest() throws Exception {
    AtomicInteger turn = new AtomicInteger();
    List<Headers> seen = new ArrayList<>();
    McpTools tools =
        server
            .client()
            .headerFromEnvironment("x-api-key", "SHOP_TOKEN")
            .header("Turn", () -> "turn " + turn.incrementAndGet())
            .connect();
    seen.add(server.next("initialize").headers());
    seen.add(server.next("GET").headers());
    run(tools, "order", "{}");
    seen.add(server.next("tools/call").headers());
    tools.close();
    seen.add(server.next("DELETE").headers());

    assertThat(seen).extracting(each -> each.getFirst("x-api-key")).containsOnly("token-for-tests");
    assertThat(seen).extracting(each -> each.getFirst("Turn")).doesNotHaveDuplicates();
  }

  @Test
  void refusesAHeaderThatIsWrongOrUnsafe() {
    McpTools.Builder plain = McpTools.http("shop", URI.create("http://shop.invalid"));
    Map<String, Runnable> mistakes =
        Map.of(
            "the header x-api-key is sent only over https://, or to this machine",
                () -> plain.header("Team", "blue").header("x-api-key", "k"),
            "the header Mcp-Session-Id is set by the protocol",
                () -> plain.header("Mcp-Session-Id", "s"),
            "\"a b\" is not a header's name", () -> plain.header("a b", "c"),
            "the value of the header Team must be printable ASCII, and not empty",
                () -> plain.header("Team", "top\r\nsecret"),
            "the environment variable NO_SUCH_KEY is not set",
                () -> plain.headerFromEnvironment("Team", "NO_SUCH_KEY"),
            "a header is for HTTP, not for a command",
                () -> McpTools.stdio("shop", "x").header("a", "b"));

    mistakes.forEach(
        (message, mistake) ->
            assertThatIllegalArgumentException().isThrownBy(mistake::run).withMessage(message));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "event: message\ndata: %s\n\n",
        "\uFEFFdata:%s\r\n\r\n",
        ": hello\rdata:\r\rdata: %s\r\r",
        "event: other\ndata: {}\n\ndata: not JSON\n\ndata: %s",
        "data:\ndata: %s\n\n"
      })
  void readsEachSpellingOfAStream(String stream) throws IOException {
    server.raw.put(
        "tools/call",
        (exchange, message) ->
            ScriptedServer.send(
                exchange, 200, EVENTS, stream.formatted(ANSWER.formatted(message.get("id")))));

    assertThat(order(server.client()).text()).isEqualTo("späť");
  }

  @Test
  void resumesAStreamThatTheServerClosedNoSoonerThanItAsks() throws IOException {
    AtomicReference<Object> id = new AtomicReference<>();
    List<Long> times = new CopyOnWriteArrayList<>();
    server.raw.put(
        "tools/call",
        (exchange, message) -> {
          id.set(message.get("id"));
          times.add(System.nanoTime());
          ScriptedServer.send(
              exchange, 200, EVENTS, "id: 7\nretry: 1300\ndata:\n\nid: 8\ndata: {'json");
        });
    server.raw.put(
        "GET",
        (exchange, message) -> {
          if ("7".equals(exchange.getRequestHeaders().getFirst("Last-Event-ID"))) {
            times.add(System.nanoTime());
            ScriptedServer.send(
                exchange, 200, EVENTS, "data: " + ANSWER.formatted(id.get()) + "\n\n");
          } else {
            exchange.sendResponseHeaders(405, -1);
          }
        });

    assertThat(order(server.client()).text()).isEqualTo("späť");
    assertThat(times).hasSize(2);
    assertThat(Duration.ofNanos(times.get(1) - times.get(0)))
        .isGreaterThan(Duration.ofMillis(1250));
  }

  @ParameterizedTest
  @ValueSource(strings = {": no id\n\n", "id: 7\nretry: 1\ndata:\n\n"})
  void aStreamThatCannotBeResumedLeavesTheOutcomeUnknown(String stream) throws IOException {
    server.raw.put(
        "tools/call", (exchange, message) -> ScriptedServer.send(exchange, 200, EVENTS, stream));

    assertThat(order(server.client()).text())
        .startsWith("⚠️ The outcome of order is unknown: MCP server shop: its answer was cut off.");
  }

  @Test
  void takesUpTheStreamOfNoticesAgain() throws Exception {
    server.raw.put(
        "GET",
        (exchange, message) ->
            ScriptedServer.send(
                exchange,
                200,
                EVENTS,
                exchange.getRequestHeaders().containsKey("Last-Event-ID")
                    ? "data: {'jsonrpc':'2.0','method':'notifications/tools/list_changed'}\n\n"
                    : "id: 1\nretry: 1\n\n"));
    try (McpTools tools = server.client().refreshEvery(Duration.ofDays(1)).connect()) {
      server.scripts.put("tools/list", params -> "'result':{'tools':[{'name':'fresh'}]}");

      while (!names(tools).contains("fresh")) {
        Thread.sleep(10);
      }
      assertThat(names(tools)).containsExactly("fresh");
    }
  }

  @Test
  void refusesAnEndlessAnswer() throws IOException {
    server.raw.put(
        "tools/call",
        (exchange, message) ->
            ScriptedServer.send(exchange, 200, EVENTS, "data: " + "x".repeat(16 << 20)));

    assertThat(order(server.client()).text()).contains("it sent a message of more than 16 MiB");
  }
}
