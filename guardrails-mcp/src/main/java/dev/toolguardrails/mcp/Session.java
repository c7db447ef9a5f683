package dev.toolguardrails.mcp;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.execute.ToolException;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import io.modelcontextprotocol.client.McpAsyncClient;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.spec.McpClientTransport;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCMessage;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCNotification;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCRequest;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/**
 * One MCP session over one of the SDK's transports. The SDK's own client is not used: it cannot
 * cancel a request, and waits out its time-out for a server that has died. Thread-safe.
 */
final class Session {
  private static final Logger LOG = LoggerFactory.getLogger(McpTools.class);
  private static final Duration CLOSING_TIME = Duration.ofSeconds(5);

  private final McpClientTransport transport;
  private final Duration timeout;
  private final Runnable onToolsChanged;
  private final AtomicLong ids = new AtomicLong();
  private final Map<String, CompletableFuture<Object>> pending = new ConcurrentHashMap<>();
  private final AtomicBoolean probing = new AtomicBoolean();
  private volatile String protocolVersion;
  private volatile boolean offersTools;
  private volatile boolean forgotten;
  private volatile @Nullable Throwable end;

  Session(McpClientTransport transport, Duration timeout, Runnable onToolsChanged) {
    this.transport = transport;
    this.timeout = timeout;
    this.onToolsChanged = onToolsChanged;
    protocolVersion = Collections.max(transport.protocolVersions());
  }

  void initialize() throws ExecutionException, InterruptedException {
    transport.setExceptionHandler(this::transportFailed);
    await(transport.connect(incoming -> incoming.doOnNext(this::receive)).toFuture(), timeout);
    String version = requireNonNullElse(getClass().getPackage().getImplementationVersion(), "dev");
    JsonNode server =
        request(
            McpSchema.METHOD_INITIALIZE,
            Map.of(
                "protocolVersion",
                protocolVersion,
                "capabilities",
                Map.of(),
                "clientInfo",
                Map.of("name", "tool-guardrails", "version", version)));
    protocolVersion = server.path("protocolVersion").asText();
    if (!transport.protocolVersions().contains(protocolVersion)) {
      throw new ExecutionException(
          ToolException.unavailable(
              "it speaks only protocol version " + Text.name(protocolVersion)));
    }
    offersTools = server.path("capabilities").has("tools");
    await(
        send(new JSONRPCNotification(McpSchema.METHOD_NOTIFICATION_INITIALIZED), Map.of())
            .toFuture(),
        timeout);
  }

  boolean isOpen() {
    return end == null && !forgotten;
  }

  boolean offersTools() {
    return offersTools;
  }

  JsonNode request(String method, Map<String, ?> params)
      throws ExecutionException, InterruptedException {
    return request(method, params, timeout, Map.of());
  }

  /** Sends a request, and cancels it if the time is up or the thread is interrupted. */
  JsonNode request(
      String method, Map<String, ?> params, Duration limit, Map<String, Object> context)
      throws ExecutionException, InterruptedException {
    String id = String.valueOf(ids.incrementAndGet());
    CompletableFuture<Object> answer = start(id, method, params, context);
    try {
      return Json.parse(Json.write(await(answer, limit)));
    } finally {
      pending.remove(id);
      if (answer.cancel(false) && !method.equals(McpSchema.METHOD_INITIALIZE)) {
        post(new JSONRPCNotification("notifications/cancelled", Map.of("requestId", id)));
      }
    }
  }

  /** Fails the requests under way, and ends the session and any process of its own. */
  CompletableFuture<Void> close() {
    end(new IOException("the session was closed"));
    return inSession(transport.closeGracefully(), Map.of())
        .timeout(CLOSING_TIME)
        .onErrorComplete()
        .toFuture();
  }

  /** Closes the session once its requests have ended, so that each learns its own fate. */
  @SuppressWarnings("FutureReturnValueIgnored")
  void retire() {
    CompletableFuture.allOf(pending.values().toArray(CompletableFuture<?>[]::new))
        .whenComplete((done, failure) -> close());
  }

  private CompletableFuture<Object> start(
      String id, String method, Map<String, ?> params, Map<String, Object> context) {
    CompletableFuture<Object> answer = new CompletableFuture<>();
    pending.put(id, answer);
    Throwable ended = end;
    if (ended == null) {
      send(new JSONRPCRequest(method, id, params), context)
          .subscribe(null, answer::completeExceptionally);
    } else {
      answer.completeExceptionally(
          ToolException.unavailable(Failures.reason(ended)).causedBy(ended));
    }
    return answer;
  }

  private void receive(JSONRPCMessage message) {
    if (message instanceof JSONRPCResponse response) {
      CompletableFuture<Object> answer =
          pending.getOrDefault(String.valueOf(response.id()), new CompletableFuture<>());
      if (response.error() == null) {
        answer.complete(response.result());
      } else {
        answer.completeExceptionally(new McpError(response.error()));
      }
    } else if (message instanceof JSONRPCRequest request) {
      post(
          request.method().equals(McpSchema.METHOD_PING)
              ? JSONRPCResponse.result(request.id(), Map.of())
              : JSONRPCResponse.error(
                  request.id(),
                  new JSONRPCResponse.JSONRPCError(
                      McpSchema.ErrorCodes.METHOD_NOT_FOUND, "Method not found")));
    } else if (message instanceof JSONRPCNotification notice
        && notice.method().equals(McpSchema.METHOD_NOTIFICATION_TOOLS_LIST_CHANGED)) {
      onToolsChanged.run();
    }
  }

  private void transportFailed(Throwable failure) {
    if (failure instanceof ProcessTransport.EndedException) {
      end(failure);
    } else if (Failures.isSessionForgotten(failure)) {
      forgotten = true;
    } else if (Failures.undelivered(failure).isEmpty()
        && Failures.cause(failure, IOException.class).isPresent()) {
      failPendingIfServerIsGone();
    }
  }

  /** The HTTP transport does not say whose stream broke, so a ping tells whether all are lost. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private void failPendingIfServerIsGone() {
    List<CompletableFuture<Object>> waiting = List.copyOf(pending.values());
    if (waiting.isEmpty() || !probing.compareAndSet(false, true)) {
      return;
    }
    String id = String.valueOf(ids.incrementAndGet());
    start(id, McpSchema.METHOD_PING, Map.of(), Map.of())
        .orTimeout(TimeUnit.MILLISECONDS.convert(timeout), TimeUnit.MILLISECONDS)
        .whenComplete(
            (pong, failure) -> {
              pending.remove(id);
              probing.set(false);
              if (failure != null && !(failure instanceof McpError)) {
                // Not the ping's own failure, which would say that these requests were never
                // delivered.
                waiting.forEach(
                    answer -> answer.completeExceptionally(new IOException("the server is gone")));
              }
            });
  }

  private void end(Throwable reason) {
    end = reason;
    pending.values().forEach(answer -> answer.completeExceptionally(reason));
  }

  private void post(JSONRPCMessage message) {
    send(message, Map.of())
        .subscribe(
            null, failure -> LOG.debug("A message was not sent: {}", Failures.reason(failure)));
  }

  private Mono<Void> send(JSONRPCMessage message, Map<String, Object> context) {
    return inSession(Mono.defer(() -> transport.sendMessage(message)), context);
  }

  private Mono<Void> inSession(Mono<Void> action, Map<String, Object> context) {
    return action.contextWrite(
        values ->
            values
                .put(McpAsyncClient.NEGOTIATED_PROTOCOL_VERSION, protocolVersion)
                .put(McpTransportContext.KEY, McpTransportContext.create(context)));
  }

  private static <T> T await(Future<T> future, Duration limit)
      throws ExecutionException, InterruptedException {
    try {
      return future.get(TimeUnit.NANOSECONDS.convert(limit), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      throw new ExecutionException(e);
    }
  }
}
