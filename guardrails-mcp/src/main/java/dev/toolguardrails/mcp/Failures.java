package dev.toolguardrails.mcp;

import dev.toolguardrails.execute.ToolException;
import dev.toolguardrails.internal.text.Text;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import java.net.ConnectException;
import java.net.http.HttpConnectTimeoutException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import javax.net.ssl.SSLHandshakeException;

/** Tells from a failed request whether the server can have acted on it. */
final class Failures {
  private static final int DEEPEST_CAUSE = 20;
  static final int MESSAGE_LENGTH = 500;

  private Failures() {}

  static <T extends Throwable> Optional<T> cause(Throwable failure, Class<T> type) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(DEEPEST_CAUSE)
        .filter(type::isInstance)
        .map(type::cast)
        .findFirst();
  }

  /** Why the server never took the request, if that is certain. */
  static Optional<String> undelivered(Throwable failure) {
    return cause(failure, HttpRefusal.class)
        .filter(HttpRefusal::mayPass)
        .map(Throwable::getMessage)
        .or(() -> cause(failure, SSLHandshakeException.class).map(e -> "the TLS handshake failed"))
        .or(() -> cause(failure, ConnectException.class).map(e -> "it cannot be reached"))
        .or(
            () ->
                cause(failure, HttpConnectTimeoutException.class).map(e -> "it cannot be reached"))
        .or(() -> cause(failure, ToolException.class).map(Throwable::getMessage));
  }

  /** In words that hold no address or header, since the model may read them. */
  static String reason(Throwable failure) {
    return undelivered(failure)
        .or(
            () ->
                cause(failure, McpError.class)
                    .map(error -> Text.line(error.getJsonRpcError().message(), MESSAGE_LENGTH)))
        .or(() -> cause(failure, Transport.Broken.class).map(Throwable::getMessage))
        .or(() -> cause(failure, HttpRefusal.class).map(Throwable::getMessage))
        .or(() -> cause(failure, TimeoutException.class).map(e -> "it did not answer in time"))
        .orElse("the connection failed");
  }

  static ToolException ofCall(String server, Throwable failure) {
    String message = server + ": " + reason(failure);
    if (undelivered(failure).isPresent()) {
      return ToolException.unavailable(message).causedBy(failure);
    }
    // An internal error is a handler that threw halfway; any other code is a considered answer.
    boolean answered =
        cause(failure, McpError.class)
                .filter(
                    error -> error.getJsonRpcError().code() != McpSchema.ErrorCodes.INTERNAL_ERROR)
                .isPresent()
            || cause(failure, HttpRefusal.class).filter(HttpRefusal::isFinal).isPresent();
    return (answered ? ToolException.failed(message) : ToolException.outcomeUnknown(message))
        .causedBy(failure);
  }
}
