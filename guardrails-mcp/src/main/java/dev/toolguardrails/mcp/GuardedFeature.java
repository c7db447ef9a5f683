package dev.toolguardrails.mcp;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.modern.McpException;
import io.modelcontextprotocol.modern.McpSchema;
import io.modelcontextprotocol.modern.McpSchema.CallToolOutcome;
import io.modelcontextprotocol.modern.McpSchema.CallToolRequest;
import io.modelcontextprotocol.modern.McpSchema.CallToolResult;
import io.modelcontextprotocol.modern.McpSchema.TextContent;
import io.modelcontextprotocol.modern.McpSchema.Tool;
import io.modelcontextprotocol.modern.server.McpAsyncResponse;
import io.modelcontextprotocol.modern.server.McpFeature;
import io.modelcontextprotocol.modern.server.McpHeaders;
import io.modelcontextprotocol.modern.server.McpRequestContext;
import io.modelcontextprotocol.modern.server.feature.McpAsyncTool;
import io.modelcontextprotocol.modern.server.feature.McpAsyncToolRepository;
import io.modelcontextprotocol.modern.server.feature.McpSyncTool;
import io.modelcontextprotocol.modern.server.feature.McpSyncToolRepository;
import io.modelcontextprotocol.modern.server.feature.ToolsFeature;
import io.modelcontextprotocol.modern.server.feature.ToolsPage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The tools of a server from the SDK's {@code modern} package, behind the guard. Thread-safe. */
final class GuardedFeature implements McpFeature {
  private static final int MOST_PAGES = 1_000;

  /** A call as the client sent it, and what the hook said of it. */
  private record Verdict(ToolCall proposed, Decision decision) {}

  private final Gate gate;
  private final RoundTrips roundTrips;
  private final McpFeature tools;
  private final BiFunction<McpRequestContext, @Nullable String, Mono<ToolsPage>> page;
  private final BiFunction<McpRequestContext, String, Mono<Tool>> find;
  private final Cache<Tool, ToolDefinition> definitions = Caffeine.newBuilder().weakKeys().build();

  private GuardedFeature(Gate gate, RoundTrips roundTrips, McpAsyncToolRepository repository) {
    this.gate = gate;
    this.roundTrips = roundTrips;
    tools =
        ToolsFeature.ofAsync(
            repository,
            gate.mapper(),
            McpJsonDefaults.getSchemaValidator(),
            0,
            McpSchema.CacheScope.PRIVATE);
    page = repository::list;
    find = (context, name) -> repository.find(context, name).map(McpAsyncTool::definition);
  }

  private GuardedFeature(Gate gate, RoundTrips roundTrips, McpSyncToolRepository repository) {
    this.gate = gate;
    this.roundTrips = roundTrips;
    tools =
        ToolsFeature.ofSync(
            repository,
            gate.mapper(),
            McpJsonDefaults.getSchemaValidator(),
            0,
            McpSchema.CacheScope.PRIVATE);
    page = (context, cursor) -> blocking(context, () -> repository.list(context, cursor));
    find =
        (context, name) ->
            blocking(context, () -> repository.find(context, name)).map(McpSyncTool::definition);
  }

  // These return the interface, so that verifying McpGuard loads no class that SDK 2.1 lacks.
  static McpFeature of(Gate gate, RoundTrips roundTrips, McpAsyncToolRepository repository) {
    return new GuardedFeature(gate, roundTrips, repository);
  }

  static McpFeature of(Gate gate, RoundTrips roundTrips, McpSyncToolRepository repository) {
    return new GuardedFeature(gate, roundTrips, repository);
  }

  @Override
  public Set<String> methods() {
    return tools.methods();
  }

  @Override
  public void capabilities(McpSchema.ServerCapabilities.Builder builder) {
    tools.capabilities(builder);
  }

  @Override
  public Set<String> inputRequiredMethods() {
    return tools.inputRequiredMethods();
  }

  @Override
  public Mono<? extends McpAsyncResponse<? extends McpSchema.Result>> handle(
      McpRequestContext context, Object params) {
    if (!context.method().equals("tools/call")) {
      return tools.handle(context, params);
    }
    return Mono.fromCallable(
            () -> requireNonNull(gate.mapper().convertValue(params, CallToolRequest.class)))
        .onErrorMap(failure -> McpException.invalidParams("Invalid params"))
        .flatMap(
            request ->
                offered(context, request)
                    .flatMap(offered -> blocking(context, () -> judge(context, request, offered)))
                    .flatMap(verdict -> answer(context, request, verdict)));
  }

  /** A repository may show each caller other tools, and may hold some that it does not list. */
  private Mono<ToolSet> offered(McpRequestContext context, CallToolRequest request) {
    Flux<Tool> listed =
        page.apply(context, null)
            .expand(
                last ->
                    last.nextCursor() == null
                        ? Mono.empty()
                        : page.apply(context, last.nextCursor()))
            .take(MOST_PAGES)
            .flatMapIterable(ToolsPage::tools);
    return find.apply(context, request.name())
        .map(tool -> called(context, tool, request))
        .concatWith(listed.map(this::definition))
        .collectList()
        .map(ToolSet::of);
  }

  private ToolDefinition called(McpRequestContext context, Tool tool, CallToolRequest request) {
    Object headers = context.transportContext().get(McpHeaders.TRANSPORT_CONTEXT_KEY);
    MirroredFields mirrored = MirroredFields.of(tool, request.arguments());
    return mirrored.sent().isEmpty() || McpHeaders.NOT_MIRRORED.equals(headers)
        ? definition(tool)
        : definition(tool).toBuilder().check(mirrored).build();
  }

  private ToolDefinition definition(Tool tool) {
    return definitions.get(tool, gate::definition);
  }

  private Verdict judge(McpRequestContext context, CallToolRequest request, ToolSet offered) {
    Gate.Origin origin = new Gate.Origin(null, context.transportContext());
    ToolCall call = gate.call(request.name(), request.arguments(), request.meta(), origin, offered);
    Optional<Decision> earlier =
        context.isRetry() ? roundTrips.resume(call, request.requestState()) : Optional.empty();
    Decision decision = earlier.orElseGet(() -> gate.check(call));
    if (!decision.isAllowed() && gate.protocolErrors() && offered.get(request.name()).isEmpty()) {
      throw McpException.invalidParams(decision.systemMessage());
    }
    return new Verdict(call, decision);
  }

  private Mono<McpAsyncResponse<CallToolOutcome>> answer(
      McpRequestContext context, CallToolRequest request, Verdict verdict) {
    Decision decision = verdict.decision();
    if (!decision.isAllowed()) {
      TextContent message = TextContent.builder(decision.systemMessage()).build();
      return Mono.just(
          McpAsyncResponse.result(
              CallToolResult.builder().addContent(message).isError(true).build()));
    }
    CallToolRequest checked =
        new CallToolRequest(
            request.name(),
            gate.arguments(request.arguments(), verdict.proposed(), decision),
            request.inputResponses(),
            request.requestState(),
            request.meta());
    return tools
        .handle(context, gate.mapper().convertValue(checked, Map.class))
        .flatMap(response -> mapOutcome(response, outcome -> finish(context, verdict, outcome)));
  }

  private static Mono<McpAsyncResponse<CallToolOutcome>> mapOutcome(
      McpAsyncResponse<?> response, Function<Object, Mono<CallToolOutcome>> change) {
    if (response instanceof McpAsyncResponse.Streaming<?> streaming) {
      return Mono.just(
          McpAsyncResponse.streaming(notifier -> streaming.body().run(notifier).flatMap(change)));
    }
    return change
        .apply(((McpAsyncResponse.Result<?>) response).result())
        .map(McpAsyncResponse::result);
  }

  private Mono<CallToolOutcome> finish(McpRequestContext context, Verdict verdict, Object outcome) {
    if (outcome instanceof McpSchema.InputRequiredResult question) {
      return blocking(
          context,
          () -> {
            roundTrips.pause(verdict.proposed(), question.requestState(), verdict.decision());
            return question;
          });
    }
    return Mono.just(withWarnings((CallToolOutcome) outcome, verdict.decision()));
  }

  private static CallToolOutcome withWarnings(CallToolOutcome outcome, Decision decision) {
    if (decision.warnings().isEmpty() || !(outcome instanceof CallToolResult result)) {
      return outcome;
    }
    List<McpSchema.Content> content = new ArrayList<>(result.content());
    content.add(TextContent.builder(String.join("\n", decision.warnings())).build());
    return new CallToolResult(
        content, result.structuredContent(), result.isError(), result.resultType(), result.meta());
  }

  /** Stays on a request's own thread where that may block, so that handlers keep its context. */
  private static <T> Mono<T> blocking(McpRequestContext context, Callable<T> work) {
    return context.isBlocking() ? Mono.fromCallable(work) : GuardedHandlers.offload(work);
  }
}
