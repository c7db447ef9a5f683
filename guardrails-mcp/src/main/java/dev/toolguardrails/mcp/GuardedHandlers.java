package dev.toolguardrails.mcp;

import static java.util.Objects.requireNonNullElse;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpSchema.CallToolRequest;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import io.modelcontextprotocol.spec.McpSchema.Content;
import io.modelcontextprotocol.spec.McpSchema.TextContent;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** The guarded tools of one server, and the handlers that stand before their own. Thread-safe. */
final class GuardedHandlers {
  /** An unlisted tool that takes the calls to every name that is not guarded. */
  static final Tool CATCH_ALL =
      Tool.builder("dev.toolguardrails.unknown", Map.of("type", "object")).build();

  private static final Logger LOG = LoggerFactory.getLogger(McpGuard.class);
  private static final String CALLED_NAME = "dev.toolguardrails/calledName";

  private final Gate gate;
  private final Map<String, ToolDefinition> definitions = new LinkedHashMap<>();
  private volatile @Nullable ToolSet tools;

  GuardedHandlers(Gate gate) {
    this.gate = gate;
  }

  <E> BiFunction<E, CallToolRequest, CallToolResult> sync(
      Tool tool,
      BiFunction<E, CallToolRequest, CallToolResult> handler,
      Function<E, Gate.Origin> origin) {
    add(tool);
    return (exchange, request) -> {
      Gate.Verdict verdict = check(request.name(), request, origin.apply(exchange));
      return verdict.decision().isAllowed()
          ? withWarnings(handler.apply(exchange, checked(request, verdict)), verdict.decision())
          : refusal(verdict.decision());
    };
  }

  <E> BiFunction<E, CallToolRequest, Mono<CallToolResult>> async(
      Tool tool,
      BiFunction<E, CallToolRequest, Mono<CallToolResult>> handler,
      Function<E, Gate.Origin> origin) {
    add(tool);
    return (exchange, request) ->
        offload(() -> check(request.name(), request, origin.apply(exchange)))
            .flatMap(
                verdict ->
                    verdict.decision().isAllowed()
                        ? handler
                            .apply(exchange, checked(request, verdict))
                            .map(result -> withWarnings(result, verdict.decision()))
                        : Mono.just(refusal(verdict.decision())));
  }

  /** Sends a call to the {@link #CATCH_ALL} unless it names a guarded tool. */
  CallToolRequest route(CallToolRequest request) {
    if (tools().get(request.name()).isPresent()) {
      return request;
    }
    Map<String, Object> meta = new HashMap<>(requireNonNullElse(request.meta(), Map.of()));
    meta.put(CALLED_NAME, request.name());
    return new CallToolRequest(CATCH_ALL.name(), request.arguments(), meta);
  }

  CallToolResult catchAll(CallToolRequest request, Gate.Origin origin) {
    String name =
        request.meta() != null && request.meta().get(CALLED_NAME) instanceof String called
            ? called
            : request.name();
    Decision decision = check(name, request, origin).decision();
    if (decision.isAllowed()) {
      throw McpError.builder(McpSchema.ErrorCodes.INVALID_PARAMS)
          .message("Unknown tool: " + Text.name(name))
          .build();
    }
    return refusal(decision);
  }

  boolean isListed(Tool tool) {
    boolean guarded = tools().get(tool.name()).isPresent();
    if (!guarded && !tool.name().equals(CATCH_ALL.name())) {
      LOG.warn(
          "{} is hidden and never runs, since it was not wrapped by the McpGuard",
          Text.name(tool.name()));
    }
    return guarded;
  }

  synchronized void remove(String name) {
    definitions.remove(name);
    tools = null;
  }

  /** A check may wait for an approver or a store, which an event loop must never do. */
  static <T> Mono<T> offload(Callable<T> check) {
    return Mono.fromCallable(check).subscribeOn(Schedulers.boundedElastic());
  }

  private synchronized void add(Tool tool) {
    definitions.put(tool.name(), gate.definition(tool));
    tools = null;
  }

  private ToolSet tools() {
    ToolSet known = tools;
    if (known == null) {
      synchronized (this) {
        known = ToolSet.of(definitions.values());
        tools = known;
      }
    }
    return known;
  }

  private Gate.Verdict check(String name, CallToolRequest request, Gate.Origin origin) {
    return gate.check(name, request.arguments(), request.meta(), origin, tools());
  }

  private static CallToolRequest checked(CallToolRequest request, Gate.Verdict verdict) {
    return new CallToolRequest(request.name(), verdict.arguments(), request.meta());
  }

  private static CallToolResult refusal(Decision decision) {
    return CallToolResult.builder().addTextContent(decision.systemMessage()).isError(true).build();
  }

  private static CallToolResult withWarnings(CallToolResult result, Decision decision) {
    if (decision.warnings().isEmpty()) {
      return result;
    }
    List<Content> content = new ArrayList<>(result.content());
    // The SDK gives a structured result its text only while it has no content.
    if (content.isEmpty() && result.structuredContent() != null) {
      content.add(TextContent.builder(Json.write(result.structuredContent())).build());
    }
    content.add(TextContent.builder(String.join("\n", decision.warnings())).build());
    return new CallToolResult(content, result.isError(), result.structuredContent(), result.meta());
  }
}
