package dev.toolguardrails.mcp;

import static dev.toolguardrails.mcp.GuardedHandlers.CATCH_ALL;
import static dev.toolguardrails.mcp.GuardedHandlers.offload;
import static java.util.Objects.requireNonNull;

import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.StateStore;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.modern.server.McpFeature;
import io.modelcontextprotocol.modern.server.feature.McpAsyncToolRepository;
import io.modelcontextprotocol.modern.server.feature.McpSyncToolRepository;
import io.modelcontextprotocol.server.McpAsyncServerExchange;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpServerFeatures.AsyncToolSpecification;
import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.server.McpStatelessServerFeatures;
import io.modelcontextprotocol.server.McpSyncServerExchange;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Guards the tools of one MCP server. Every call goes to the hook before any handler, and a client
 * gets the message of a blocked one as an {@code isError} result. Thread-safe.
 *
 * <p>A guarded server is never laxer than a stock one. The SDK's input validation moves behind the
 * hook, and a tool that this guard has not wrapped is hidden and never runs. Give the server's
 * builder any schema validator before {@code protect}, and give a JSON mapper to this guard's
 * builder instead.
 *
 * <p>On SDK 2.1, which lacks the types of the {@code feature} methods, this class cannot be
 * inspected by reflection, so do not make it a bean.
 */
public final class McpGuard {
  private final Gate gate;
  private final RoundTrips roundTrips;
  private final GuardedHandlers handlers;
  private final McpJsonMapper routing;

  private McpGuard(Gate gate, RoundTrips roundTrips) {
    this.gate = gate;
    this.roundTrips = roundTrips;
    handlers = new GuardedHandlers(gate);
    routing = new RoutingMapper(gate.mapper(), handlers::route);
  }

  /** A guard for a server whose callers hold no scopes. */
  public static McpGuard of(PreToolUseHook hook) {
    return builder(hook).build();
  }

  /** Starts a guard that asks this hook. */
  public static Builder builder(PreToolUseHook hook) {
    return new Builder(requireNonNull(hook, "hook"));
  }

  /** Adds guarded tools to a synchronous server's builder, and returns that builder. */
  public <S extends McpServer.SyncSpecification<?>> S protect(
      S server, List<SyncToolSpecification> tools) {
    server
        .jsonSchemaValidator(handlers.validator(server))
        .jsonMapper(routing)
        .addToolFilter((context, tool) -> handlers.isListed(tool))
        .toolCall(CATCH_ALL, (exchange, request) -> handlers.catchAll(request, origin(exchange)))
        .tools(tools.stream().map(this::wrap).toList());
    return server;
  }

  /** Adds guarded tools to an asynchronous server's builder, and returns that builder. */
  public <S extends McpServer.AsyncSpecification<?>> S protect(
      S server, List<AsyncToolSpecification> tools) {
    server
        .jsonSchemaValidator(handlers.validator(server))
        .jsonMapper(routing)
        .addToolFilter((context, tool) -> Mono.just(handlers.isListed(tool)))
        .toolCall(
            CATCH_ALL,
            (exchange, request) -> offload(() -> handlers.catchAll(request, origin(exchange))))
        .tools(tools.stream().map(this::wrap).toList());
    return server;
  }

  /** Adds guarded tools to a stateless synchronous server's builder, and returns that builder. */
  public McpServer.StatelessSyncSpecification protect(
      McpServer.StatelessSyncSpecification server,
      List<McpStatelessServerFeatures.SyncToolSpecification> tools) {
    return server
        .jsonSchemaValidator(handlers.validator(server))
        .jsonMapper(routing)
        .addToolFilter((context, tool) -> handlers.isListed(tool))
        .toolCall(CATCH_ALL, (context, request) -> handlers.catchAll(request, origin(context)))
        .tools(tools.stream().map(this::wrap).toList());
  }

  /** Adds guarded tools to a stateless asynchronous server's builder, and returns that builder. */
  public McpServer.StatelessAsyncSpecification protect(
      McpServer.StatelessAsyncSpecification server,
      List<McpStatelessServerFeatures.AsyncToolSpecification> tools) {
    return server
        .jsonSchemaValidator(handlers.validator(server))
        .jsonMapper(routing)
        .addToolFilter((context, tool) -> Mono.just(handlers.isListed(tool)))
        .toolCall(
            CATCH_ALL,
            (context, request) -> offload(() -> handlers.catchAll(request, origin(context))))
        .tools(tools.stream().map(this::wrap).toList());
  }

  /** Guards a tool for {@code addTool} on a protected server that is already running. */
  public SyncToolSpecification wrap(SyncToolSpecification tool) {
    return new SyncToolSpecification(
        handlers.add(tool.tool()),
        handlers.sync(tool.tool(), tool.callHandler(), McpGuard::origin));
  }

  /** Guards a tool for {@code addTool} on a protected server that is already running. */
  public AsyncToolSpecification wrap(AsyncToolSpecification tool) {
    return new AsyncToolSpecification(
        handlers.add(tool.tool()),
        handlers.async(tool.tool(), tool.callHandler(), McpGuard::origin));
  }

  /** Guards a tool for {@code addTool} on a protected server that is already running. */
  public McpStatelessServerFeatures.SyncToolSpecification wrap(
      McpStatelessServerFeatures.SyncToolSpecification tool) {
    return new McpStatelessServerFeatures.SyncToolSpecification(
        handlers.add(tool.tool()),
        handlers.sync(tool.tool(), tool.callHandler(), McpGuard::origin));
  }

  /** Guards a tool for {@code addTool} on a protected server that is already running. */
  public McpStatelessServerFeatures.AsyncToolSpecification wrap(
      McpStatelessServerFeatures.AsyncToolSpecification tool) {
    return new McpStatelessServerFeatures.AsyncToolSpecification(
        handlers.add(tool.tool()),
        handlers.async(tool.tool(), tool.callHandler(), McpGuard::origin));
  }

  /** Makes a tool's name unknown again; call it beside the server's {@code removeTool}. */
  public void forget(String tool) {
    handlers.remove(tool);
  }

  /** The guarded form of {@code ToolsFeature.ofSync}, for the SDK's {@code modern} server. */
  public McpFeature feature(McpSyncToolRepository tools) {
    return GuardedFeature.of(gate, roundTrips, requireNonNull(tools, "tools"));
  }

  /** The guarded form of {@code ToolsFeature.ofAsync}, for the SDK's {@code modern} server. */
  public McpFeature feature(McpAsyncToolRepository tools) {
    return GuardedFeature.of(gate, roundTrips, requireNonNull(tools, "tools"));
  }

  private static Gate.Origin origin(McpSyncServerExchange exchange) {
    return new Gate.Origin(exchange.sessionId(), exchange.transportContext());
  }

  private static Gate.Origin origin(McpAsyncServerExchange exchange) {
    return new Gate.Origin(exchange.sessionId(), exchange.transportContext());
  }

  private static Gate.Origin origin(McpTransportContext context) {
    return new Gate.Origin(null, context);
  }

  /** Builds an {@link McpGuard}. Not thread-safe. */
  public static final class Builder {
    private final PreToolUseHook hook;
    private BiConsumer<McpTransportContext, ToolCall.Builder> identify = (context, call) -> {};
    private @Nullable McpJsonMapper mapper;
    private @Nullable StateStore store;
    private boolean protocolErrors;

    private Builder(PreToolUseHook hook) {
      this.hook = hook;
    }

    /**
     * Sets a thread-safe action that gives each call its scopes, agent or attributes, from what
     * your transport has authenticated. If it throws, the call does not run. By default a call's
     * run, and its only attribute, {@code conversationId}, are the MCP session.
     */
    public Builder identify(BiConsumer<McpTransportContext, ToolCall.Builder> action) {
      identify = requireNonNull(action, "action");
      return this;
    }

    /** Sets the server's JSON mapper; the SDK's default by default. */
    public Builder jsonMapper(McpJsonMapper value) {
      mapper = requireNonNull(value, "jsonMapper");
      return this;
    }

    /**
     * Answers a call to a tool that the server lacks with JSON-RPC error -32602, as the
     * specification says. By default it gets an {@code isError} result, since many hosts do not
     * show the model a protocol error, and so not its suggestions.
     */
    public Builder protocolErrorForUnknownTools() {
      protocolErrors = true;
      return this;
    }

    /**
     * Sets where a {@code modern} server remembers an allowed call while the client gathers input
     * for it, so that it is charged and approved once; this process's memory by default. Replicas
     * need a store that they share. It holds the call's arguments only if the hook changed them.
     */
    public Builder stateStore(StateStore value) {
      store = requireNonNull(value, "stateStore");
      return this;
    }

    /** Returns the guard. */
    public McpGuard build() {
      McpJsonMapper json = mapper == null ? McpJsonDefaults.getMapper() : mapper;
      return new McpGuard(
          new Gate(hook, identify, json, protocolErrors),
          new RoundTrips(store == null ? StateStore.inMemory() : store));
    }
  }
}
