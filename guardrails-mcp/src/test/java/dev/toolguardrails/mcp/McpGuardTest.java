package dev.toolguardrails.mcp;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PendingApproval;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Approver;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.client.transport.HttpClientStreamableHttpTransport;
import io.modelcontextprotocol.client.transport.ServerParameters;
import io.modelcontextprotocol.client.transport.StdioClientTransport;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.json.schema.JsonSchemaValidator.ValidationResponse;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpServerFeatures.AsyncToolSpecification;
import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.server.McpStatelessServerFeatures;
import io.modelcontextprotocol.server.McpSyncServer;
import io.modelcontextprotocol.server.McpTransportContextExtractor;
import io.modelcontextprotocol.server.transport.HttpServletStatelessServerTransport;
import io.modelcontextprotocol.server.transport.HttpServletStreamableServerTransportProvider;
import io.modelcontextprotocol.spec.McpClientTransport;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpSchema.CallToolRequest;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import jakarta.servlet.Servlet;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

/** The SDK's own client against guarded servers of each kind. */
@Timeout(180)
class McpGuardTest {
  enum Kind {
    SYNC,
    ASYNC,
    STATELESS_SYNC,
    STATELESS_ASYNC
  }

  private static final Tool ORDER = ShopServer.tool("order", ShopServer.ORDER_SCHEMA);
  private static final String SDK_REFUSAL = "error: Tool (order) input validation failed: ";
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final McpTransportContextExtractor<HttpServletRequest> ROLE =
      request ->
          McpTransportContext.create(
              Map.of("role", requireNonNullElse(request.getHeader("Role"), "guest")));

  private final List<Map<String, Object>> handled = new CopyOnWriteArrayList<>();
  private final List<AuditEvent> events = new CopyOnWriteArrayList<>();
  private final List<PendingApproval> inbox = new CopyOnWriteArrayList<>();
  private final Guardrails.Builder rules = Guardrails.builder().listener(events::add);
  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private final HttpServletStreamableServerTransportProvider streamable =
      HttpServletStreamableServerTransportProvider.builder().contextExtractor(ROLE).build();
  private final HttpServletStatelessServerTransport stateless =
      HttpServletStatelessServerTransport.builder().contextExtractor(ROLE).build();
  @TempDir private Path directory;

  /** Adds the tool to the running server again, wrapped or not. */
  private Consumer<Boolean> addOrder;

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable resource : open) {
      resource.close();
    }
  }

  private CallToolResult handle(Object exchange, CallToolRequest request) {
    handled.add(request.arguments());
    return ShopServer.text("done");
  }

  private Mono<CallToolResult> handleLater(Object exchange, CallToolRequest request) {
    return Mono.just(handle(exchange, request));
  }

  private Guardrails deferring() {
    return rules
        .repair()
        .adjustPolicy(
            policy -> policy.requireApproval("order").approver(Approver.deferring(inbox::add)))
        .build();
  }

  private URI serve(Kind kind, PreToolUseHook hook) throws Exception {
    return serve(kind, McpGuard.builder(hook));
  }

  private URI serve(Kind kind, McpGuard.Builder builder) throws Exception {
    McpGuard guard =
        builder
            .identify((context, call) -> call.scopes(List.of((String) context.get("role"))))
            .build();
    switch (kind) {
      case SYNC -> {
        var tool = new SyncToolSpecification(ORDER, this::handle);
        var server = guard.protect(McpServer.sync(streamable), List.of(tool)).build();
        addOrder = wrap -> server.addTool(wrap ? guard.wrap(tool) : tool);
      }
      case ASYNC -> {
        var tool = new AsyncToolSpecification(ORDER, this::handleLater);
        var server = guard.protect(McpServer.async(streamable), List.of(tool)).build();
        addOrder = wrap -> server.addTool(wrap ? guard.wrap(tool) : tool).block();
      }
      case STATELESS_SYNC -> {
        var tool = new McpStatelessServerFeatures.SyncToolSpecification(ORDER, this::handle);
        var server = guard.protect(McpServer.sync(stateless), List.of(tool)).build();
        addOrder = wrap -> server.addTool(wrap ? guard.wrap(tool) : tool);
      }
      case STATELESS_ASYNC -> {
        var tool = new McpStatelessServerFeatures.AsyncToolSpecification(ORDER, this::handleLater);
        var server = guard.protect(McpServer.async(stateless), List.of(tool)).build();
        addOrder = wrap -> server.addTool(wrap ? guard.wrap(tool) : tool).block();
      }
    }
    return serve(kind == Kind.SYNC || kind == Kind.ASYNC ? streamable : stateless);
  }

  private URI serve(Servlet transport) throws Exception {
    LocalTomcat tomcat = new LocalTomcat(transport, 0, directory);
    open.push(tomcat);
    return tomcat.address();
  }

  private McpSyncClient client(URI address, String role) {
    return client(
        HttpClientStreamableHttpTransport.builder(address.toString())
            .addHttpRequestCustomizer(
                (request, method, uri, body, context) -> request.header("Role", role))
            .build());
  }

  private McpSyncClient client(McpClientTransport transport) {
    McpSyncClient client =
        McpClient.sync(transport).requestTimeout(PATIENCE).initializationTimeout(PATIENCE).build();
    open.push(client::closeGracefully);
    client.initialize();
    return client;
  }

  /** The text of the result, behind "error: " if it is flagged as one. */
  private static String call(McpSyncClient client, String name, Map<String, Object> arguments) {
    CallToolResult result =
        client.callTool(
            new CallToolRequest(
                name,
                arguments,
                Map.of(
                    "dev.toolguardrails/traceId",
                    "trace-1",
                    "dev.toolguardrails/runId",
                    UUID.randomUUID().toString())));
    return result.content().stream()
        .map(block -> ((McpSchema.TextContent) block).text())
        .collect(joining("|", Boolean.TRUE.equals(result.isError()) ? "error: " : "", ""));
  }

  private static String messageOf(
      Guardrails.Builder guard, String name, Map<String, Object> arguments) {
    ToolSet tools = ToolSet.of(ToolDefinition.of("order", ShopServer.ORDER_SCHEMA));
    return "error: "
        + guard
            .tools(tools)
            .build()
            .check(ToolCall.named(name).arguments(arguments).rewritable(true).build())
            .systemMessage();
  }

  @ParameterizedTest
  @EnumSource
  void answersEveryBadCallBeforeTheHandlerAndAuditsEveryCall(Kind kind) throws Exception {
    McpSyncClient client = client(serve(kind, rules.deprecated("buy", "order").build()), "guest");
    Map<String, Object> tea = Map.of("item", "tea");

    assertThat(client.listTools().tools()).containsExactly(ORDER);
    assertThat(call(client, "order", null))
        .startsWith("error: ⚠️ Invalid order call. Missing required fields: item. Example: ");
    for (String name : List.of("ordr", "buy", GuardedHandlers.CATCH_ALL.name())) {
      assertThat(call(client, name, tea))
          .isEqualTo(messageOf(Guardrails.builder().deprecated("buy", "order"), name, tea));
    }
    assertThat(handled).isEmpty();
    assertThat(call(client, "order", tea)).isEqualTo("done");

    assertThat(events)
        .extracting(event -> event.tool() + " " + event.codes() + " " + event.traceId().orElse(""))
        .containsExactly(
            "order [MISSING_REQUIRED_FIELD] trace-1",
            "ordr [UNKNOWN_TOOL] trace-1",
            "buy [DEPRECATED_TOOL] trace-1",
            "dev.toolguardrails.unknown [UNKNOWN_TOOL] trace-1",
            "order [] trace-1");
  }

  @ParameterizedTest
  @EnumSource
  void takesScopesFromTheTransportAndHandsOnRepairsAndWarnings(Kind kind) throws Exception {
    Guardrails guard =
        rules.repair().contract(ToolContract.named("order").scopes("buyer").build()).build();
    URI address =
        serve(
            kind,
            guard.andThen(
                call ->
                    Decision.builder(Outcome.ALLOW, call)
                        .warnings(List.of("Mind the price."))
                        .build()));
    Map<String, Object> sloppy = Map.of("item", "tea", "count", "2");

    assertThat(call(client(address, "guest"), "order", sloppy))
        .startsWith("error: ")
        .contains("a scope that you do not hold: buyer");
    assertThat(call(client(address, "buyer"), "order", sloppy))
        .startsWith("done|")
        .endsWith("Mind the price.");
    assertThat(handled).containsExactly(Map.of("item", "tea", "count", 2));
  }

  @Test
  void aBudgetIsPerSessionWhateverRunTheClientClaims() throws Exception {
    URI address =
        serve(
            Kind.SYNC,
            rules.policy(Policy.builder().budget(Budget.callsPerRun(1)).build()).build());
    McpSyncClient first = client(address, "guest");

    Stream.of(first, first, client(address, "guest"))
        .forEach(client -> call(client, "order", Map.of("item", "tea")));

    assertThat(events)
        .extracting(event -> event.outcome().orElseThrow())
        .containsExactly(Outcome.ALLOW, Outcome.DENY, Outcome.ALLOW);
  }

  @Test
  void noHookCanMakeAHandlerRunForAnotherName() throws Exception {
    McpSyncClient client =
        client(
            serve(
                Kind.SYNC,
                call ->
                    Decision.allow(
                        call.name().equals("order")
                            ? call.toBuilder().name("other").build()
                            : call)),
            "guest");

    assertThat(call(client, "order", Map.of()))
        .isEqualTo("error: ⚠️ The call did not run. Send it to other instead.");
    assertThatThrownBy(() -> call(client, "nothing", Map.of()))
        .isInstanceOf(McpError.class)
        .hasMessageContaining("Unknown tool: nothing");
    assertThat(handled).isEmpty();
  }

  @Test
  void onlyWrappedToolsAreListedAndRun() throws Exception {
    McpGuard guard = McpGuard.of(rules.build());
    McpSyncServer server = guard.protect(McpServer.sync(streamable), List.of()).build();
    McpSyncClient client = client(serve(streamable), "guest");

    server.addTool(new SyncToolSpecification(ORDER, this::handle));
    server.addTool(guard.wrap(ShopServer.simple("later", (exchange, request) -> "here")));

    assertThat(client.listTools().tools()).extracting(Tool::name).containsExactly("later");
    assertThat(call(client, "order", Map.of("item", "tea"))).startsWith("error: ");
    assertThat(call(client, "later", Map.of())).isEqualTo("here");
    assertThat(handled).isEmpty();

    server.removeTool("later");
    guard.forget("later");
    assertThat(call(client, "later", Map.of())).startsWith("error: ");
  }

  @ParameterizedTest
  @EnumSource
  void aToolThatReplacesAWrappedOneNeverRunsUntilItIsWrappedToo(Kind kind) throws Exception {
    McpSyncClient client = client(serve(kind, rules.build()), "guest");

    addOrder.accept(false);

    assertThat(client.listTools().tools()).isEmpty();
    assertThat(call(client, "order", Map.of())).startsWith("error: ");
    assertThat(call(client, "order", Map.of("item", "tea"))).startsWith("error: ");
    assertThat(handled).isEmpty();

    addOrder.accept(true);

    assertThat(call(client, "order", Map.of())).startsWith("error: ⚠️ Invalid order call.");
    assertThat(call(client, "order", Map.of("item", "tea"))).isEqualTo("done");
  }

  @Test
  void aWrappedToolsDefinitionWithAnotherHandlerIsStillValidated() throws Exception {
    McpSyncServer server =
        McpGuard.of(rules.build())
            .protect(
                McpServer.sync(streamable), List.of(new SyncToolSpecification(ORDER, this::handle)))
            .build();
    Tool listed = server.listTools().stream().filter(ORDER::equals).findFirst().orElseThrow();

    server.addTool(new SyncToolSpecification(listed, this::handle));

    assertThat(call(client(serve(streamable), "guest"), "order", Map.of())).startsWith(SDK_REFUSAL);
    assertThat(handled).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"DISABLED", "SOFT", "WARNING"})
  void aRelaxedLevelRunsOnlyWhatAStockServerWould(Level level) throws Exception {
    McpSyncClient client =
        client(serve(Kind.ASYNC, rules.enforcement(Enforcement.of(level)).build()), "guest");

    assertThat(call(client, "order", Map.of())).startsWith(SDK_REFUSAL);
    assertThat(call(client, "order", Map.of("item", "tea", "extra", 1))).startsWith("done");
    assertThat(handled).containsExactly(Map.of("item", "tea", "extra", 1));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void keepsWhatTheServersBuilderWasToldAboutValidation(boolean validates) throws Exception {
    McpGuard.of(Decision::allow)
        .protect(
            McpServer.sync(streamable)
                .validateToolInputs(validates)
                .jsonSchemaValidator((schema, content) -> ValidationResponse.asInvalid("closed")),
            List.of(new SyncToolSpecification(ORDER, this::handle)))
        .build();

    assertThat(call(client(serve(streamable), "guest"), "order", Map.of("item", "tea")))
        .isEqualTo(validates ? SDK_REFUSAL + "closed" : "done");
  }

  @ParameterizedTest
  @EnumSource
  void dropsANullThatStandsForAnAbsentField(Kind kind) throws Exception {
    Map<String, Object> strict = new HashMap<>(Map.of("item", "tea"));
    strict.put("count", null);

    assertThat(call(client(serve(kind, rules.build()), "guest"), "order", strict))
        .isEqualTo("done");
    assertThat(handled).containsExactly(Map.of("item", "tea"));
  }

  @ParameterizedTest
  @EnumSource
  void canAnswerAnUnknownToolAsTheSpecificationSays(Kind kind) throws Exception {
    McpSyncClient client =
        client(
            serve(kind, McpGuard.builder(rules.build()).protocolErrorForUnknownTools()), "guest");
    Map<String, Object> tea = Map.of("item", "tea");

    assertThatThrownBy(() -> call(client, "ordr", tea))
        .isInstanceOfSatisfying(
            McpError.class,
            error -> {
              assertThat(error.getJsonRpcError().code()).isEqualTo(-32602);
              assertThat("error: " + error.getJsonRpcError().message())
                  .isEqualTo(messageOf(Guardrails.builder(), "ordr", tea));
            });
    assertThat(call(client, "order", Map.of())).startsWith("error: ⚠️ Invalid order call.");
    assertThat(events).extracting(AuditEvent::tool).containsExactly("ordr", "order");
  }

  @ParameterizedTest
  @EnumSource
  void anApprovalThatWaitsLetsTheSameCallRunOnce(Kind kind) throws Exception {
    Guardrails guard = deferring();
    McpSyncClient client = client(serve(kind, guard), "guest");
    Map<String, Object> sloppy = Map.of("item", "tea", "count", "2");

    assertThat(call(client, "order", sloppy))
        .startsWith("error: ")
        .doesNotContain(inbox.get(0).id());
    assertThat(handled).isEmpty();
    guard.approve(inbox.get(0).id(), "Just this once.");
    assertThat(call(client, "order", sloppy)).startsWith("done|").contains("Just this once.");

    assertThat(call(client, "order", sloppy)).startsWith("error: ");
    guard.reject(inbox.get(1).id(), "Enough tea.");
    assertThat(call(client, "order", sloppy)).startsWith("error: ").contains("Enough tea.");
    assertThat(handled).containsExactly(Map.of("item", "tea", "count", 2));
  }

  @ParameterizedTest
  @CsvSource({"SYNC, guest", "STATELESS_SYNC, buyer"})
  void anApprovalServesNoOtherSessionOrCaller(Kind kind, String otherRole) throws Exception {
    Guardrails guard = deferring();
    URI address = serve(kind, guard);
    McpSyncClient asker = client(address, "guest");
    Map<String, Object> tea = Map.of("item", "tea");
    call(asker, "order", tea);

    guard.approve(inbox.get(0).id());

    assertThat(call(client(address, otherRole), "order", tea)).startsWith("error: ");
    assertThat(call(asker, "order", tea)).startsWith("done");
    assertThat(handled).hasSize(1);
  }

  @Test
  void theBlankMarkerReachesTheHandlerAsAnEmptyString() throws Exception {
    Tool note =
        ShopServer.tool(
            "note", "{\"required\":[\"text\"],\"properties\":{\"text\":{\"type\":\"string\"}}}");
    McpGuard.of(rules.build())
        .protect(McpServer.sync(streamable), List.of(new SyncToolSpecification(note, this::handle)))
        .build();
    McpSyncClient client = client(serve(streamable), "guest");

    assertThat(call(client, "note", Map.of("text", ""))).startsWith("error: ").contains("<BLANK>");
    assertThat(call(client, "note", Map.of("text", "<BLANK>"))).isEqualTo("done");
    assertThat(handled).containsExactly(Map.of("text", ""));
  }

  @ParameterizedTest
  @CsvSource({"SYNC, STRICT", "ASYNC, WARNING", "STATELESS_SYNC, SOFT", "STATELESS_ASYNC, STRICT"})
  void showsASecretToTheHandlerAlone(Kind kind, Level level) throws Exception {
    try (Leaks leaks = new Leaks(directory)) {
      McpSyncClient client =
          client(serve(kind, leaks.guard().enforcement(Enforcement.of(level)).build()), "guest");

      Leaks.CALLS.forEach(each -> leaks.read(call(client, each.name(), each.arguments())));

      assertThat(handled.toString()).contains(Leaks.SECRET);
      leaks.assertNone();
    }
  }

  @Test
  void guardsAServerOverStdio() {
    List<String> command = ShopServer.command("stdio");
    McpSyncClient client =
        client(
            new StdioClientTransport(
                ServerParameters.builder(command.get(0))
                    .args(command.subList(1, command.size()))
                    .build(),
                McpJsonDefaults.getMapper()));

    // Not the leading sign: this transport decodes it by the platform's charset.
    assertThat(call(client, "order", Map.of("item", " ")))
        .startsWith("error: ")
        .contains("Invalid order call. Missing required fields: item.");
    assertThat(call(client, "order", Map.of("item", "tea"))).isEqualTo("ordered tea");
  }
}
