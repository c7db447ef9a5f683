package dev.toolguardrails.mcp;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PendingApproval;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.policy.Approver;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.StateStore;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.modern.JsonRpc;
import io.modelcontextprotocol.modern.McpException;
import io.modelcontextprotocol.modern.McpSchema;
import io.modelcontextprotocol.modern.McpSchema.CallToolOutcome;
import io.modelcontextprotocol.modern.McpSchema.CallToolRequest;
import io.modelcontextprotocol.modern.McpSchema.CallToolResult;
import io.modelcontextprotocol.modern.McpSchema.Tool;
import io.modelcontextprotocol.modern.client.McpClient;
import io.modelcontextprotocol.modern.client.McpSyncClient;
import io.modelcontextprotocol.modern.client.transport.HttpClientMcpTransport;
import io.modelcontextprotocol.modern.server.McpAsyncResponse;
import io.modelcontextprotocol.modern.server.McpHeaders;
import io.modelcontextprotocol.modern.server.McpRequestContext;
import io.modelcontextprotocol.modern.server.McpServer;
import io.modelcontextprotocol.modern.server.McpSyncResponse;
import io.modelcontextprotocol.modern.server.McpTransportResponse;
import io.modelcontextprotocol.modern.server.feature.McpAsyncTool;
import io.modelcontextprotocol.modern.server.feature.McpAsyncToolRepository;
import io.modelcontextprotocol.modern.server.feature.McpSyncTool;
import io.modelcontextprotocol.modern.server.feature.McpSyncToolRepository;
import io.modelcontextprotocol.modern.server.feature.ToolsPage;
import io.modelcontextprotocol.modern.server.transport.HttpServletMcpTransport;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

/** The client and server of the SDK's {@code modern} package. */
@Timeout(180)
class GuardedFeatureTest {
  private static final McpSchema.Implementation IDENTITY =
      McpSchema.Implementation.builder("shop", "1").build();
  private static final Map<String, Object> SLOPPY = Map.of("item", "tea", "count", "2");

  private final List<Map<String, Object>> handled = new CopyOnWriteArrayList<>();
  private final List<ToolCall> approved = new CopyOnWriteArrayList<>();
  private final Guardrails.Builder rules = Guardrails.builder().repair();
  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private Tool order = tool("order", ShopServer.ORDER_SCHEMA);
  private Function<CallToolRequest, CallToolOutcome> handler = this::handle;
  @TempDir private Path directory;

  private final McpSyncToolRepository sync =
      new McpSyncToolRepository() {
        @Override
        public ToolsPage list(McpRequestContext context, String cursor) {
          return cursor == null
              ? new ToolsPage(List.of(), "next", null, null)
              : ToolsPage.of(List.of(order));
        }

        @Override
        public McpSyncTool find(McpRequestContext context, String name) {
          return name.equals("order")
              ? McpSyncTool.of(order, (same, call) -> McpSyncResponse.result(handler.apply(call)))
              : null;
        }
      };

  private final McpAsyncToolRepository streaming =
      new McpAsyncToolRepository() {
        @Override
        public Mono<ToolsPage> list(McpRequestContext context, String cursor) {
          return Mono.just(sync.list(context, cursor));
        }

        @Override
        public Mono<McpAsyncTool> find(McpRequestContext context, String name) {
          return Mono.just(
                  McpAsyncTool.of(
                      order,
                      (same, call) ->
                          Mono.just(
                              McpAsyncResponse.streaming(
                                  notifier -> Mono.just(handler.apply(call))))))
              .filter(tool -> name.equals("order"));
        }
      };

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable resource : open) {
      resource.close();
    }
  }

  private static Tool tool(String name, String schema) {
    return Tool.builder(name, McpJsonDefaults.getMapper(), schema).build();
  }

  private CallToolOutcome handle(CallToolRequest request) {
    handled.add(request.arguments());
    return CallToolResult.builder()
        .addContent(McpSchema.TextContent.builder("done").build())
        .build();
  }

  private CallToolOutcome askFirst(CallToolRequest request, String state) {
    if (request.inputResponses() != null) {
      return handle(request);
    }
    return McpSchema.InputRequiredResult.builder()
        .elicit(
            "sure",
            McpSchema.ElicitFormRequest.builder(
                    "Sure?", Map.of("type", "object", "properties", Map.of()))
                .build())
        .requestState(state)
        .build();
  }

  private Guardrails.Builder approving() {
    return rules.adjustPolicy(policy -> policy.requireApproval("order").approver(approved::add));
  }

  private McpServer server(McpGuard guard, boolean async) {
    return McpServer.builder()
        .serverInfo(IDENTITY)
        .feature(async ? guard.feature(streaming) : guard.feature(sync))
        .build();
  }

  private McpSyncClient client(McpGuard guard, boolean async) throws Exception {
    LocalTomcat tomcat =
        new LocalTomcat(
            HttpServletMcpTransport.builder(server(guard, async)).build(), 0, directory);
    open.push(tomcat);
    return McpClient.sync(HttpClientMcpTransport.builder(tomcat.address()).build())
        .clientInfo(IDENTITY)
        .roundTimeout(Duration.ofMinutes(2))
        .formElicitation(question -> McpSchema.ElicitResult.accept(Map.of()))
        .build();
  }

  /** Sends one round trip as a user, for the sequences that the SDK's client never sends. */
  private static void send(McpServer server, String user, String item, boolean withAnswer) {
    Map<String, Object> params = new HashMap<>(Map.of("name", "order"));
    params.put("arguments", Map.of("item", item, "count", "2"));
    params.put(
        "_meta",
        Map.of(
            "io.modelcontextprotocol/protocolVersion",
            "2026-07-28",
            "io.modelcontextprotocol/clientCapabilities",
            Map.of("elicitation", Map.of())));
    if (withAnswer) {
      params.put("inputResponses", Map.of("sure", Map.of("action", "accept")));
    }
    Map<String, Object> context =
        Map.of("user", user, McpHeaders.TRANSPORT_CONTEXT_KEY, McpHeaders.NOT_MIRRORED);
    assertThat(
            server
                .handle(
                    McpTransportContext.create(context),
                    new JsonRpc.JSONRPCRequest("tools/call", 1, params))
                .block())
        .isInstanceOf(McpTransportResponse.Result.class);
  }

  private McpServer replica(StateStore store) {
    handler = request -> askFirst(request, null);
    return server(
        McpGuard.builder(approving().build())
            .identify((context, call) -> call.agentId((String) context.get("user")))
            .stateStore(store)
            .build(),
        false);
  }

  private static String call(McpSyncClient client, String name, Map<String, Object> arguments) {
    return text(client.tool(tool(name, "{\"type\":\"object\"}")).arguments(arguments).call());
  }

  private static String text(CallToolResult result) {
    return (Boolean.TRUE.equals(result.isError()) ? "error: " : "")
        + result.content().stream()
            .map(McpSchema.TextContent.class::cast)
            .map(McpSchema.TextContent::text)
            .collect(joining("|"));
  }

  private static PreToolUseHook warning(Guardrails guard) {
    return guard.andThen(
        call -> Decision.builder(Outcome.ALLOW, call).warnings(List.of("Mind the price.")).build());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void blocksSuggestsRepairsAndWarns(boolean async) throws Exception {
    McpSyncClient client = client(McpGuard.of(warning(rules.build())), async);

    assertThat(text(client.tool("order").call()))
        .startsWith("error: ⚠️ Invalid order call. Missing required fields: item.");
    assertThat(call(client, "ordr", Map.of())).startsWith("error: ").contains("order");
    assertThat(call(client, "order", SLOPPY)).startsWith("done|").endsWith("Mind the price.");
    assertThat(handled).containsExactly(Map.of("item", "tea", "count", 2));
  }

  @Test
  void dropsANullThatStandsForAnAbsentField() throws Exception {
    Map<String, Object> strict = new HashMap<>(Map.of("item", "tea"));
    strict.put("count", null);

    assertThat(call(client(McpGuard.of(Guardrails.builder().build()), false), "order", strict))
        .isEqualTo("done");
    assertThat(handled).containsExactly(Map.of("item", "tea"));
  }

  @Test
  void canAnswerAnUnknownToolAsTheSpecificationSays() throws Exception {
    McpSyncClient client =
        client(McpGuard.builder(rules.build()).protocolErrorForUnknownTools().build(), false);

    assertThatThrownBy(() -> call(client, "ordr", Map.of()))
        .isInstanceOfSatisfying(
            McpException.class, error -> assertThat(error.error().code()).isEqualTo(-32602))
        .hasMessageContaining("order");
    assertThat(call(client, "order", Map.of())).startsWith("error: ⚠️ Invalid order call.");
  }

  @ParameterizedTest
  @CsvSource({"false,", "false,step-1", "true,", "true,step-1"})
  void aCallThatTakesTwoRoundTripsIsChargedAndApprovedOnce(boolean async, String state)
      throws Exception {
    handler = request -> askFirst(request, state);
    rules.policy(Policy.builder().budget(Budget.callsPerTool("order", 1)).build());
    McpSyncClient client = client(McpGuard.of(warning(approving().build())), async);

    assertThat(call(client, "order", SLOPPY)).startsWith("done|").endsWith("Mind the price.");
    assertThat(approved).hasSize(1);
    assertThat(call(client, "order", SLOPPY)).as("over the budget").startsWith("error: ");
    assertThat(handled).containsExactly(Map.of("item", "tea", "count", 2));
  }

  @Test
  void oneApprovalThatWaitedCoversBothRoundTrips() throws Exception {
    handler = request -> askFirst(request, null);
    List<PendingApproval> inbox = new CopyOnWriteArrayList<>();
    Guardrails guard =
        rules
            .policy(
                Policy.builder()
                    .requireApproval("order")
                    .approver(Approver.deferring(inbox::add))
                    .build())
            .build();
    McpSyncClient client = client(McpGuard.of(guard), false);
    assertThat(call(client, "order", SLOPPY)).startsWith("error: ");

    guard.approve(inbox.get(0).id(), "Just this once.");

    assertThat(call(client, "order", SLOPPY)).startsWith("done|").contains("Just this once.");
    assertThat(call(client, "order", SLOPPY)).startsWith("error: ");
    assertThat(handled).hasSize(1);
  }

  @Test
  void onlyTheSameCallFromTheSameCallerGoesOnAndOnlyOnce() {
    McpServer server = replica(StateStore.inMemory());
    send(server, "ann", "tea", false);

    send(server, "ann", "gin", true);
    send(server, "bob", "tea", true);
    assertThat(approved).hasSize(3);
    send(server, "ann", "tea", true);
    assertThat(approved).hasSize(3);
    send(server, "ann", "tea", true);
    assertThat(approved).hasSize(4);
  }

  @Test
  void replicasThatShareAStoreGoOnWithEachOthersCalls() {
    StateStore store = StateStore.inMemory();
    McpServer first = replica(store);
    McpServer second = replica(store);

    Stream.of(first, second).forEach(server -> send(server, "ann", "tea", false));
    Stream.of(second, second).forEach(server -> send(server, "ann", "tea", true));

    assertThat(approved).hasSize(2);
    assertThat(handled).hasSize(2).containsOnly(Map.of("item", "tea", "count", 2));
  }

  @Test
  void goesOnWithACallThatWasStoredInVersionOne() {
    StateStore store = StateStore.inMemory();
    store.update(
        "mcp-round:1:"
            + Json.hash(Json.array().add("[\"order\",\"{\\\"item\\\":1}\",\"s\",null,null,[],{}]")),
        Duration.ofHours(1),
        none -> "{\"arguments\":\"{}\",\"warnings\":[\"Mind.\"],\"waiting\":1}");

    Decision decision =
        new RoundTrips(store).resume(ToolCall.of("order", "{\"item\":1}"), "s").orElseThrow();

    assertThat(decision.call().argumentsJson()).isEqualTo("{}");
    assertThat(decision.warnings()).containsExactly("Mind.");
  }

  @Test
  void withoutItsStoreEachRoundTripIsChecked() {
    McpServer server =
        replica(
            new StateStore() {
              @Override
              public Optional<String> get(String key) {
                throw new IllegalStateException("down");
              }

              @Override
              public void update(String key, Duration time, UnaryOperator<String> change) {
                throw new IllegalStateException("down");
              }
            });

    send(server, "ann", "tea", false);
    send(server, "ann", "tea", true);

    assertThat(approved).hasSize(2);
    assertThat(handled).hasSize(1);
  }

  @Test
  void aFieldThatIsAlsoAHeaderIsCorrectedByTheModelAndNotByRepair() throws Exception {
    order =
        tool(
            "order",
            """
            {"type":"object","properties":{"count":{"type":"integer"},
             "region":{"type":"string","enum":["north","south"],"x-mcp-header":"Region"}}}""");
    McpSyncClient client = client(McpGuard.of(approving().build()), false);

    assertThat(text(client.tool(order).arguments(Map.of("region", "North")).call()))
        .isEqualTo(
            """
            error: ⚠️ Invalid order call. Example: {"region":"<FILL IN: one of north | south>"}
            - Send region exactly as the schema spells it, since an HTTP header repeats it.
            The call did not run. Fix it and call order again.""");
    assertThat(approved).isEmpty();
    assertThat(text(client.tool(order).arguments(Map.of("region", "north", "count", "2")).call()))
        .startsWith("done");
    assertThat(handled).containsExactly(Map.of("region", "north", "count", 2));
  }

  @Test
  void showsASecretToTheHandlerAlone() throws Exception {
    handler = request -> askFirst(request, "step-1");
    try (Leaks leaks = new Leaks(directory)) {
      McpSyncClient client = client(McpGuard.of(leaks.guard().build()), true);

      Leaks.CALLS.forEach(each -> leaks.read(call(client, each.name(), each.arguments())));

      assertThat(handled.toString()).contains(Leaks.SECRET);
      leaks.assertNone();
    }
  }
}
