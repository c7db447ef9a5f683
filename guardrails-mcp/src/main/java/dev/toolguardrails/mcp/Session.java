package dev.toolguardrails.mcp;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.execute.ToolException;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCMessage;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCNotification;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCRequest;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCResponse;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One MCP session. The SDK's own client is not used: it cannot cancel a request, and waits out its
 * time-out for a server that has died. Thread-safe.
 */
final class Session {
  private static final Logger LOG = LoggerFactory.getLogger(McpTools.class);
  private static final String NEWEST_VERSION = "2025-11-25";
  private static final Set<String> VERSIONS =
      Set.of("2024-11-05", "2025-03-26", "2025-06-18", NEWEST_VERSION);

  /** The server no longer knows the session, and so did nothing with the request. */
  static final class ForgottenException extends ExecutionException {
    private static final long serialVersionUID = 1L;

    ForgottenException() {
      super(ToolException.unavailable("it does not know the session"));
    }
  }

  private final Transport transport;
  private final Duration timeout;
  private final Runnable onToolsChanged;
  private final AtomicLong ids = new AtomicLong();
  private final Map<String, CompletableFuture<Object>> pending = new ConcurrentHashMap<>();
  private volatile boolean offersTools;
  private volatile boolean forgotten;
  private volatile @Nullable Throwable end;

  Session(Transport transport, Duration timeout, Runnable onToolsChanged) {
    this.transport = transport;
    this.timeout = timeout;
    this.onToolsChanged = onToolsChanged;
  }

  void initialize() throws ExecutionException, InterruptedException {
    transport.start(this::receive, this::end);
    String version = requireNonNullElse(getClass().getPackage().getImplementationVersion(), "dev");
    JsonNode server =
        request(
            McpSchema.METHOD_INITIALIZE,
            Map.of(
                "protocolVersion",
                NEWEST_VERSION,
                "capabilities",
                Map.of(),
                "clientInfo",
                Map.of("name", "tool-guardrails", "version", version)));
    String agreed = server.path("protocolVersion").asText();
    if (!VERSIONS.contains(agreed)) {
      throw new ExecutionException(
          ToolException.unavailable("it speaks only protocol version " + Text.name(agreed)));
    }
    offersTools = server.path("capabilities").has("tools");
    transport.agreeOn(agreed);
    await(send(new JSONRPCNotification(McpSchema.METHOD_NOTIFICATION_INITIALIZED)), timeout);
    transport.listen();
  }

  boolean isOpen() {
    return end == null && !forgotten;
  }

  boolean offersTools() {
    return offersTools;
  }

  JsonNode request(String method, Map<String, ?> params)
      throws ExecutionException, InterruptedException {
    return request(method, params, timeout);
  }

  /** Sends a request, and cancels it if the time is up or the thread is interrupted. */
  JsonNode request(String method, Map<String, ?> params, Duration limit)
      throws ExecutionException, InterruptedException {
    try {
      return exchange(method, params, limit);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof HttpRefusal refusal && isForgotten(refusal)) {
        forgotten = true;
        throw new ForgottenException();
      }
      throw e;
    }
  }

  /** Fails the requests under way, and ends the session and any process of its own. */
  CompletableFuture<Void> close() {
    end(new IOException("the session was closed"));
    return CompletableFuture.runAsync(
        this::closeTransport,
        task -> Transport.daemons("guardrails-mcp-close").newThread(task).start());
  }

  /** Closes the session once its requests have ended, so that each learns its own fate. */
  @SuppressWarnings("FutureReturnValueIgnored")
  void retire() {
    CompletableFuture.allOf(pending.values().toArray(CompletableFuture<?>[]::new))
        .whenComplete((done, failure) -> close());
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private JsonNode exchange(String method, Map<String, ?> params, Duration limit)
      throws ExecutionException, InterruptedException {
    String id = String.valueOf(ids.incrementAndGet());
    CompletableFuture<Object> answer = new CompletableFuture<>();
    pending.put(id, answer);
    CompletableFuture<Void> sending = send(new JSONRPCRequest(method, id, params));
    sending.whenComplete(
        (sent, failure) -> Optional.ofNullable(failure).ifPresent(answer::completeExceptionally));
    try {
      return Json.parse(Json.write(await(answer, limit)));
    } finally {
      pending.remove(id);
      if (answer.cancel(false) && !method.equals(McpSchema.METHOD_INITIALIZE)) {
        post(new JSONRPCNotification("notifications/cancelled", Map.of("requestId", id)));
      }
      // An answer's stream that ends by itself leaves its connection fit for the next request.
      sending.orTimeout(answer.isCancelled() ? 0 : 1, TimeUnit.SECONDS);
    }
  }

  /**
   * Status 404 says that the session is gone. Many servers say it with 400, as they do of a bad
   * request, so a ping in the same session tells the two apart.
   */
  private boolean isForgotten(HttpRefusal refusal) throws InterruptedException {
    if (!refusal.mayBeAboutTheSession()) {
      return false;
    }
    try {
      if (refusal.status() != HttpURLConnection.HTTP_NOT_FOUND) {
        exchange(McpSchema.METHOD_PING, Map.of(), timeout);
        return false;
      }
      return true;
    } catch (ExecutionException e) {
      return e.getCause() instanceof HttpRefusal again && again.mayBeAboutTheSession();
    }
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

  private void closeTransport() {
    try {
      transport.close();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void end(Throwable reason) {
    end = reason;
    pending.values().forEach(answer -> answer.completeExceptionally(reason));
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void post(JSONRPCMessage message) {
    send(message)
        .orTimeout(TimeUnit.MILLISECONDS.convert(timeout), TimeUnit.MILLISECONDS)
        .whenComplete(
            (sent, failure) -> {
              if (failure != null) {
                LOG.debug("A message was not sent: {}", Failures.reason(failure));
              }
            });
  }

  private CompletableFuture<Void> send(JSONRPCMessage message) {
    Throwable ended = end;
    try {
      if (ended == null) {
        return transport.send(message);
      }
    } catch (RejectedExecutionException closing) {
      ended = closing;
    }
    return CompletableFuture.failedFuture(
        ToolException.unavailable(Failures.reason(ended)).causedBy(ended));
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
