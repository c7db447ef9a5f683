package dev.toolguardrails.mcp;

import static dev.toolguardrails.mcp.Calls.names;
import static dev.toolguardrails.mcp.Calls.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.execute.ToolResult;
import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolDefinition;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What goes over the wire. */
@Timeout(180)
class McpToolsProtocolTest {
  private ScriptedServer server;

  @BeforeEach
  void start() throws IOException {
    server = new ScriptedServer(null);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private static String hang(JsonNode params) throws InterruptedException {
    new CountDownLatch(1).await();
    return "";
  }

  @Test
  void readsEveryPageAndLeavesOutWhatIsBroken() throws IOException {
    server.scripts.put(
        "tools/list",
        params ->
            switch (params.path("cursor").asText()) {
              case "" ->
                  "'result':{'nextCursor':'2','tools':[{'name':'a','slug':'order','annotations':{'readOnlyHint':true}}]}";
              case "2" ->
                  "'result':{'nextCursor':'3','tools':[7,{'name':''},{'name':'bad','inputSchema':'text'}]}";
              default ->
                  "'result':{'nextCursor':null,'tools':[{'name':'b','outputSchema':{'type':'object'}}]}";
            });

    try (McpTools tools = server.client().connect()) {
      assertThat(tools.tools().definitions())
          .containsExactly(
              ToolDefinition.named("a").server("shop").riskHint(Risk.READ).build(),
              ToolDefinition.named("b")
                  .server("shop")
                  .outputSchema("{\"type\":\"object\"}")
                  .build());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'result':{'tools':[{'name':'b'}]}                 | a b
          'result':{'tools':[{'name':'a'}],'nextCursor':''} | a
          'error':{'code':-32602,'message':'Bad cursor'}    | a
          """)
  void followsAnEmptyCursorUnlessTheServerMeantTheEnd(String next, String names)
      throws IOException {
    server.scripts.put(
        "tools/list",
        params ->
            params.has("cursor") ? next : "'result':{'tools':[{'name':'a'}],'nextCursor':''}");

    try (McpTools tools = server.client().connect()) {
      assertThat(names(tools)).containsExactly(names.split(" "));
    }
  }

  @Test
  void leavesOutAToolThatRunsOnlyAsATask() throws IOException {
    server.scripts.put(
        "tools/list",
        params ->
            "'result':{'tools':[{'name':'a','execution':{'taskSupport':'required'}},"
                + "{'name':'b','execution':{'taskSupport':'optional'}}]}");

    try (McpTools tools = server.client().connect()) {
      assertThat(names(tools)).containsExactly("b");
    }
  }

  @Test
  void givesUpOnAServerThatIsEndlessSilentOrTooNew() {
    server.scripts.put("tools/list", params -> "'result':{'nextCursor':'same','tools':[]}");
    assertThatThrownBy(server.client()::connect)
        .hasMessage("MCP server shop: its list of tools does not end");

    server.scripts.put("initialize", params -> "'result':{'protocolVersion':'2099-01-01'}");
    assertThatThrownBy(server.client()::connect)
        .hasMessage("MCP server shop: it speaks only protocol version 2099-01-01");

    server.scripts.put("initialize", McpToolsProtocolTest::hang);
    assertThatThrownBy(server.client().timeout(Duration.ofMillis(200))::connect)
        .isInstanceOf(IOException.class)
        .hasMessageMatching("MCP server shop: it (did not answer in time|cannot be reached)");
  }

  @Test
  void listsAgainWhenTheListIsOldAndKeepsItIfThatFails() throws Exception {
    try (McpTools tools = server.client().refreshEvery(Duration.ofNanos(1)).connect()) {
      server.scripts.put("tools/list", params -> "'result':{'tools':[{'name':'fresh'}]}");
      while (!names(tools).contains("fresh")) {
        Thread.sleep(10);
      }

      server.status = 500;
      assertThatThrownBy(tools::refresh).hasMessage("MCP server shop: it failed with HTTP 500");
      assertThat(names(tools)).containsExactly("fresh");
    }
  }

  @Test
  void sendsTheTokenTheIdsTheOwnNameAndExactNumbers() throws Exception {
    try (McpTools tools =
        server.client().prefixNames().bearerTokenFromEnvironment("SHOP_TOKEN").connect()) {
      String arguments =
          "{\"price\":0.10000000000000000001,\"id\":123456789012345678901,\"note\":null,\"tags\":[true]}";
      Calls.executor(tools)
          .build()
          .execute(
              Calls.call("mcp__shop__order", arguments)
                  .id("call-1")
                  .traceId("trace-1")
                  .attribute(GuardedExecutor.IDEMPOTENCY_KEY, "key-1")
                  .build());

      ScriptedServer.Request request = server.next("tools/call");
      assertThat(request.uri()).hasToString("/v1/mcp?team=a%20b");
      assertThat(
              Stream.of("Authorization", "X-Correlation-Id", "MCP-Protocol-Version")
                  .map(request.headers()::getFirst))
          .containsExactly("Bearer token-for-tests", "trace-1", "2025-06-18");
      assertThat(request.message().get("params"))
          .isEqualTo(
              Json.parse(
                  """
          {"name":"order","arguments":%s,"_meta":{
           "dev.toolguardrails/callId":"call-1","dev.toolguardrails/runId":"run-1",
           "dev.toolguardrails/traceId":"trace-1","dev.toolguardrails/idempotencyKey":"key-1"}}"""
                      .formatted(arguments)));
    }
  }

  @Test
  void anIdThatNoHeaderCanHoldStillLetsTheCallRun() throws IOException {
    try (McpTools tools = server.client().connect()) {
      assertThat(
              Calls.executor(tools)
                  .build()
                  .execute(Calls.call("order", "{}").id("a\r\nb").build())
                  .text())
          .isEqualTo("done");
    }
  }

  @Test
  void aRefusedOrBrokenTokenDidNotRunAndIsNotShown() throws IOException {
    AtomicReference<String> token = new AtomicReference<>("good");
    try (McpTools tools = server.client().bearerToken(token::get).connect()) {
      server.status = 401;
      assertThat(run(tools, "order", "{}").text())
          .startsWith(
              "⚠️ order did not run: MCP server shop: it refused the credentials with HTTP 401.");

      token.set("top\nsecret");
      ToolResult result = run(tools, "order", "{}");
      assertThat(result.text())
          .startsWith("⚠️ order did not run: MCP server shop: no valid bearer token could be had.");
      assertThat(
              Stream.iterate(result.cause().orElseThrow(), Objects::nonNull, Throwable::getCause)
                  .map(Throwable::toString))
          .noneMatch(text -> text.contains("secret"));
    }
  }

  @Test
  void cancellingReachesTheServer() throws Exception {
    server.scripts.put("tools/call", McpToolsProtocolTest::hang);
    try (McpTools tools = server.client().connect()) {
      Future<ToolResult> running =
          Calls.executor(tools).build().executeAsync(Calls.call("order", "{}").build());
      JsonNode id = server.next("tools/call").message().get("id");

      running.cancel(true);

      assertThat(server.next("notifications/cancelled").message().at("/params/requestId"))
          .isEqualTo(id);
    }
  }

  @Test
  void aTimeOutReachesTheServer() throws Exception {
    server.scripts.put("tools/call", McpToolsProtocolTest::hang);
    try (McpTools tools = server.client().connect()) {
      GuardedExecutor executor = Calls.executor(tools).timeout(Duration.ofSeconds(2)).build();

      assertThat(executor.execute(Calls.call("order", "{}").build()).status())
          .isEqualTo(Status.OUTCOME_UNKNOWN);
      assertThat(server.next("notifications/cancelled").message().get("params").has("requestId"))
          .isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'result':{'isError':true,'content':[{'type':'text','text':'Sold out.'}]} | TOOL_ERROR | Sold out.",
        "'result':{'isError':true} | TOOL_ERROR | ⚠️ order gave no result: it failed.",
        "'result':{'structuredContent':{'n':1}} | OK | {\"n\":1}",
        "'result':{'content':[{'type':'resource','resource':{'text':'a file'}}]} | OK | a file",
        "'error':{'code':-32602,'message':'Unknown tool'} | TOOL_ERROR | MCP server shop: Unknown tool",
        "'error':{'code':-32603,'message':'Oops'} | OUTCOME_UNKNOWN | ⚠️ The outcome of order is unknown: MCP server shop: Oops.",
        "broken | OUTCOME_UNKNOWN | ⚠️ The outcome of order is unknown: MCP server shop: what it sent is no answer to the request."
      })
  void translatesEachKindOfAnswer(String answer, Status status, String text) throws IOException {
    server.scripts.put("tools/call", params -> answer);
    try (McpTools tools = server.client().connect()) {
      ToolResult result = run(tools, "order", "{}");

      assertThat(result.status()).isEqualTo(status);
      assertThat(result.text()).startsWith(text);
    }
  }

  @Test
  void keepsAnImageAndRunsNothingOnceClosed() throws IOException {
    server.scripts.put(
        "tools/call", params -> "'result':{'content':[{'type':'image','data':'AA=='}]}");
    McpTools tools = server.client().connect();
    assertThat(run(tools, "order", "{}").output().orElseThrow().attachments())
        .hasToString("[{\"type\":\"image\",\"data\":\"AA==\"}]");

    tools.close();

    assertThat(run(tools, "order", "{}").status()).isEqualTo(Status.UNAVAILABLE);
  }

  @Test
  void usesTheGivenContextForMutualTls(@TempDir Path directory) throws Exception {
    SSLContext context = selfSigned(directory.resolve("keys.p12").toFile());
    try (ScriptedServer secure = new ScriptedServer(context);
        McpTools tools = secure.client().sslContext(context).connect()) {
      assertThat(run(tools, "order", "{}").text()).isEqualTo("done");
      assertThatThrownBy(secure.client()::connect)
          .hasMessage("MCP server shop: the TLS handshake failed");
    }
  }

  private static SSLContext selfSigned(File file) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(System.getProperty("java.home") + "/bin/keytool", "-keystore", file.getPath()));
    command.addAll(
        List.of(
            "-genkeypair -keyalg EC -dname CN=shop -ext san=ip:127.0.0.1 -storepass secret"
                .split(" ")));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    char[] password = "secret".toCharArray();
    KeyStore identity = KeyStore.getInstance(file, password);
    TrustManagerFactory trusted = TrustManagerFactory.getInstance("PKIX");
    trusted.init(identity);
    KeyManagerFactory own = KeyManagerFactory.getInstance("PKIX");
    own.init(identity, password);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(own.getKeyManagers(), trusted.getTrustManagers(), null);
    return context;
  }
}
