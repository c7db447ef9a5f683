package dev.toolguardrails.mcp;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolguardrails.hook.Decision;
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
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The tools of a server from the SDK's {@code modern} package, behind the guard. Thread-safe. */
final class GuardedFeature implements McpFeature {
  private static final int MOST_PAGES = 1_000;

  private final Gate gate;
  private final McpFeature tools;
  private final BiFunction<McpRequestContext, @Nullable String, Mono<ToolsPage>> page;
  private final BiFunction<McpRequestContext, String, Mono<Tool>> find;
  private final Cache<Tool, ToolDefinition> definitions = Caffeine.newBuilder().weakKeys().build();

  private GuardedFeature(Gate gate, McpAsyncToolRepository repository) {
    this.gate = gate;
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

  private GuardedFeature(Gate gate, McpSyncToolRepository repository) {
    this.gate = gate;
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
  static McpFeature of(Gate gate, McpAsyncToolRepository repository) {
    return new GuardedFeature(gate, repository);
  }

  static McpFeature of(Gate gate, McpSyncToolRepository repository) {
    return new GuardedFeature(gate, repository);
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
                offered(context, request.name())
                    .flatMap(
                        offered ->
                            blocking(
                                context,
                                () ->
                                    gate.check(
                                        request.name(),
                                        request.arguments(),
                                        request.meta(),
                                        new Gate.Origin(null, context.transportContext()),
                                        offered)))
                    .flatMap(verdict -> answer(context, request, verdict)));
  }

  /** A repository may show each caller other tools, and may hold some that it does not list. */
  private Mono<ToolSet> offered(McpRequestContext context, String name) {
    Flux<Tool> listed =
        page.apply(context, null)
            .expand(
                last ->
                    last.nextCursor() == null
                        ? Mono.empty()
                        : page.apply(context, last.nextCursor()))
            .take(MOST_PAGES)
            .flatMapIterable(ToolsPage::tools);
    return find.apply(context, name)
        .concatWith(listed)
        .map(tool -> definitions.get(tool, gate::definition))
        .collectList()
        .map(ToolSet::of);
  }

  private Mono<McpAsyncResponse<CallToolOutcome>> answer(
      McpRequestContext context, CallToolRequest request, Gate.Verdict verdict) {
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
            verdict.arguments(),
            request.inputResponses(),
            request.requestState(),
            request.meta());
    return tools
        .handle(context, gate.mapper().convertValue(checked, Map.class))
        .map(response -> withWarnings(response, decision));
  }

  private static McpAsyncResponse<CallToolOutcome> withWarnings(
      McpAsyncResponse<?> response, Decision decision) {
    if (response instanceof McpAsyncResponse.Streaming<?> streaming) {
      return McpAsyncResponse.streaming(
          notifier ->
              streaming
                  .body()
                  .run(notifier)
                  .map(outcome -> withWarnings((CallToolOutcome) outcome, decision)));
    }
    return McpAsyncResponse.result(
        withWarnings((CallToolOutcome) ((McpAsyncResponse.Result<?>) response).result(), decision));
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
