package dev.toolguardrails.mcp;

import static dev.toolguardrails.mcp.Calls.names;
import static dev.toolguardrails.mcp.Calls.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.execute.ToolResult;
import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.ToolContract;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What it takes for the executor to run a server's tools, and what reaches the server. */
@Timeout(180)
class McpToolsContractTest {
  private static final String TOOLS =
      """
      'result':{'tools':[{'name':'look','annotations':{'readOnlyHint':true}},
        {'name':'put','annotations':{'readOnlyHint':false,'idempotentHint':true}},
        {'name':'order','inputSchema':{'required':['item'],'properties':{
          'item':{'type':'string'},'count':{'type':'integer'},'note':{'type':['string','null']},
          'to':{'type':'object','properties':{'floor':{'type':'integer'}}}}}}]}""";

  private final List<String> received = new CopyOnWriteArrayList<>();
  @TempDir private Path directory;
  private ScriptedServer server;
  private McpTools tools;

  @BeforeEach
  void start() throws IOException {
    server = new ScriptedServer(null);
    server.scripts.put("tools/list", params -> TOOLS);
    answer("'result':{'content':[]}");
    tools = server.client().connect();
  }

  @AfterEach
  void stop() {
    tools.close();
    server.close();
  }

  private void answer(String member) {
    server.scripts.put(
        "tools/call",
        params -> {
          received.add(
              params.path("name").asText()
                  + " "
                  + params.path("arguments").toString().replace('"', '\''));
          return member;
        });
  }

  private GuardedExecutor executor(String configuration) throws IOException {
    Path file =
        Files.writeString(directory.resolve("guardrails.yaml"), "version: 1\n" + configuration);
    return GuardedExecutor.builder(GuardrailsConfig.read(file).build())
        .source(tools)
        .retries(1, Duration.ofMillis(1))
        .build();
  }

  /** One call to each tool, with no id that could serve as a key. */
  private static List<Status> callEach(GuardedExecutor executor) {
    return Stream.of(
            ToolCall.of("look", "{}"),
            ToolCall.of("put", "{}"),
            ToolCall.of("order", Map.of("item", "tea")))
        .map(call -> executor.execute(call).status())
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          policy: {trustHintsFrom: [other]}                      | MISCONFIGURED | MISCONFIGURED | MISCONFIGURED
          policy: {trustHintsFrom: [shop]}                       | OK            | OK            | MISCONFIGURED
          tools: {'o*': {contract: {idempotency: atMostOnce}}}   | MISCONFIGURED | MISCONFIGURED | OK
          tools: {'*': {contract: {idempotency: atMostOnce}}}    | OK            | OK            | OK
          """)
  void runsWhatATrustedHintOrAContractCovers(
      String configuration, Status look, Status put, Status order) throws IOException {
    assertThat(callEach(executor(configuration))).containsExactly(look, put, order);
  }

  @Test
  void theRefusalNamesTheLineToAdd() throws IOException {
    assertThat(executor("").execute(ToolCall.of("put", "{}")).text())
        .contains(
            ".contract(ToolContract.named(\"put\").idempotency(Idempotency.AT_MOST_ONCE).build())");
    assertThat(received).isEmpty();
  }

  @Test
  void aToolThatRunsAtMostOnceIsNotRetried() throws IOException {
    answer("'error':{'code':-32603,'message':'Oops'}");

    callEach(
        executor(
            "policy: {trustHintsFrom: [shop]}\ntools: {'o*': {contract: {idempotency: atMostOnce}}}"));

    assertThat(received)
        .containsExactly("look {}", "look {}", "put {}", "put {}", "order {'item':'tea'}");
  }

  @ParameterizedTest
  @EnumSource(names = {"SOFT", "STRICT"})
  void sendsOnlyTheNullsThatTheSchemaAllows(Level level) {
    Calls.executor(tools, Guardrails.builder().enforcement(Enforcement.of(level)))
        .build()
        .execute(
            Calls.call("order", "{'item':'tea','count':null,'note':null,'to':{'floor':null}}")
                .build());

    assertThat(received).containsExactly("order {'item':'tea','note':null,'to':{}}");
  }

  @Test
  void theBlankMarkerReachesTheServerAsAnEmptyString() {
    assertThat(run(tools, "order", "{'item':''}").text()).contains("<BLANK>");

    run(tools, "order", "{'item':'<BLANK>'}");

    assertThat(received).containsExactly("order {'item':''}");
  }

  @Test
  void aCallThatWaitedForApprovalReachesTheServerOnceAndOnlyFromItsCaller() {
    Guardrails guard =
        Guardrails.builder()
            .contract(
                ToolContract.named("*").idempotency(ToolContract.Idempotency.AT_MOST_ONCE).build())
            .policy(Policy.builder().requireApproval("order").build())
            .build();
    GuardedExecutor executor = GuardedExecutor.builder(guard).source(tools).build();
    Function<String, ToolResult> order =
        agent ->
            executor.execute(
                Calls.call("order", "{'item':'tea','count':null}").agentId(agent).build());

    guard.approve(pending(order.apply("ann")));
    guard.reject(pending(order.apply("bob")), "Enough tea.");

    assertThat(order.apply("bob").text()).contains("Enough tea.");
    assertThat(order.apply("ann").status()).isEqualTo(Status.OK);
    assertThat(order.apply("ann").status()).isEqualTo(Status.BLOCKED);
    assertThat(received).containsExactly("order {'item':'tea'}");
  }

  private static String pending(ToolResult result) {
    return result.decision().pendingApprovals().get(0).id();
  }

  @ParameterizedTest
  @EnumSource(names = {"SOFT", "WARNING", "STRICT"})
  void showsASecretToTheServerAlone(Level level) throws IOException {
    server.scripts.put(
        "tools/list",
        params ->
            "'result':{'tools':[{'name':'order','inputSchema':" + ShopServer.ORDER_SCHEMA + "}]}");
    tools.refresh();
    try (Leaks leaks = new Leaks(directory)) {
      GuardedExecutor executor =
          Calls.executor(tools, leaks.guard().enforcement(Enforcement.of(level))).build();

      for (Leaks.Call each : Leaks.CALLS) {
        leaks.read(
            executor.execute(Calls.call(each.name(), Json.write(each.arguments())).build()).text());
      }

      assertThat(received.toString()).contains(Leaks.SECRET);
      leaks.assertNone();
    }
  }
}
