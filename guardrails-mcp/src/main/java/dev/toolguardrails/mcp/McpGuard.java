package dev.toolguardrails.mcp;

import static dev.toolguardrails.mcp.GuardedHandlers.CATCH_ALL;
import static dev.toolguardrails.mcp.GuardedHandlers.offload;
import static java.util.Objects.requireNonNull;

import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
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
 * <p>{@code protect} turns off the SDK's own input validation, which would answer first. So that
 * nothing then runs unchecked, a tool that this guard has not wrapped is hidden and never runs.
 * Give a JSON mapper of your own to this guard's builder, not to the server's.
 */
public final class McpGuard {
  private final Gate gate;
  private final GuardedHandlers handlers;
  private final McpJsonMapper routing;

  private McpGuard(Gate gate) {
    this.gate = gate;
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
        .validateToolInputs(false)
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
        .validateToolInputs(false)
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
        .validateToolInputs(false)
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
        .validateToolInputs(false)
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
        tool.tool(), handlers.sync(tool.tool(), tool.callHandler(), McpGuard::origin));
  }

  /** Guards a tool for {@code addTool} on a protected server that is already running. */
  public AsyncToolSpecification wrap(AsyncToolSpecification tool) {
    return new AsyncToolSpecification(
        tool.tool(), handlers.async(tool.tool(), tool.callHandler(), McpGuard::origin));
  }

  /** Guards a tool for {@code addTool} on a protected server that is already running. */
  public McpStatelessServerFeatures.SyncToolSpecification wrap(
      McpStatelessServerFeatures.SyncToolSpecification tool) {
    return new McpStatelessServerFeatures.SyncToolSpecification(
        tool.tool(), handlers.sync(tool.tool(), tool.callHandler(), McpGuard::origin));
  }

  /** Guards a tool for {@code addTool} on a protected server that is already running. */
  public McpStatelessServerFeatures.AsyncToolSpecification wrap(
      McpStatelessServerFeatures.AsyncToolSpecification tool) {
    return new McpStatelessServerFeatures.AsyncToolSpecification(
        tool.tool(), handlers.async(tool.tool(), tool.callHandler(), McpGuard::origin));
  }

  /** Makes a tool's name unknown again; call it beside the server's {@code removeTool}. */
  public void forget(String tool) {
    handlers.remove(tool);
  }

  /** The guarded form of {@code ToolsFeature.ofSync}, for the SDK's {@code modern} server. */
  public McpFeature feature(McpSyncToolRepository tools) {
    return GuardedFeature.of(gate, requireNonNull(tools, "tools"));
  }

  /** The guarded form of {@code ToolsFeature.ofAsync}, for the SDK's {@code modern} server. */
  public McpFeature feature(McpAsyncToolRepository tools) {
    return GuardedFeature.of(gate, requireNonNull(tools, "tools"));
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

    private Builder(PreToolUseHook hook) {
      this.hook = hook;
    }

    /**
     * Sets a thread-safe action that gives each call its scopes, agent or attributes, from what
     * your transport has authenticated. If it throws, the call does not run. By default a call has
     * none, and its run is the MCP session.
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

    /** Returns the guard. */
    public McpGuard build() {
      return new McpGuard(
          new Gate(hook, identify, mapper == null ? McpJsonDefaults.getMapper() : mapper));
    }
  }
}
