package dev.toolguardrails.mcp;

import static java.util.Objects.requireNonNullElse;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import io.modelcontextprotocol.json.schema.JsonSchemaValidator;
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

  /** A call that may run, or else the answer to it. */
  private record Verdict(
      Decision decision, CallToolRequest checked, @Nullable CallToolResult refusal) {}

  private final Gate gate;
  private final StockValidation validation = new StockValidation(this::remove);
  private final Map<String, ToolDefinition> definitions = new LinkedHashMap<>();
  private volatile @Nullable ToolSet tools;

  GuardedHandlers(Gate gate) {
    this.gate = gate;
  }

  /** The validator for a server's builder, in place of the one that it has. */
  JsonSchemaValidator validator(Object builder) {
    return validation.replacing(builder);
  }

  /** Makes a tool known, and returns the form of it to give to the server. */
  synchronized Tool add(Tool tool) {
    definitions.put(tool.name(), gate.definition(tool));
    tools = null;
    return validation.mark(tool);
  }

  synchronized void remove(String name) {
    definitions.remove(name);
    tools = null;
  }

  <E> BiFunction<E, CallToolRequest, CallToolResult> sync(
      Tool tool,
      BiFunction<E, CallToolRequest, CallToolResult> handler,
      Function<E, Gate.Origin> origin) {
    return (exchange, request) -> {
      Verdict verdict = judge(tool, request, origin.apply(exchange));
      return verdict.refusal() == null
          ? withWarnings(handler.apply(exchange, verdict.checked()), verdict.decision())
          : verdict.refusal();
    };
  }

  <E> BiFunction<E, CallToolRequest, Mono<CallToolResult>> async(
      Tool tool,
      BiFunction<E, CallToolRequest, Mono<CallToolResult>> handler,
      Function<E, Gate.Origin> origin) {
    return (exchange, request) ->
        offload(() -> judge(tool, request, origin.apply(exchange)))
            .flatMap(
                verdict ->
                    verdict.refusal() == null
                        ? handler
                            .apply(exchange, verdict.checked())
                            .map(result -> withWarnings(result, verdict.decision()))
                        : Mono.just(verdict.refusal()));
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
    Decision decision = gate.check(call(name, request, origin));
    if (decision.isAllowed() || gate.protocolErrors()) {
      throw McpError.builder(McpSchema.ErrorCodes.INVALID_PARAMS)
          .message(
              decision.isAllowed() ? "Unknown tool: " + Text.name(name) : decision.systemMessage())
          .build();
    }
    return error(decision.systemMessage());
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

  /** A check may wait for an approver or a store, which an event loop must never do. */
  static <T> Mono<T> offload(Callable<T> check) {
    return Mono.fromCallable(check).subscribeOn(Schedulers.boundedElastic());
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

  private Verdict judge(Tool tool, CallToolRequest request, Gate.Origin origin) {
    ToolCall proposed = call(request.name(), request, origin);
    Decision decision = gate.check(proposed);
    if (!decision.isAllowed()) {
      return new Verdict(decision, request, error(decision.systemMessage()));
    }
    Map<String, Object> arguments = gate.arguments(request.arguments(), proposed, decision);
    return new Verdict(
        decision,
        new CallToolRequest(request.name(), arguments, request.meta()),
        validation.refusal(tool, arguments).map(GuardedHandlers::error).orElse(null));
  }

  private ToolCall call(String name, CallToolRequest request, Gate.Origin origin) {
    return gate.call(name, request.arguments(), request.meta(), origin, tools());
  }

  private static CallToolResult error(String message) {
    return CallToolResult.builder().addTextContent(message).isError(true).build();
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
