package dev.toolguardrails.execute;

import static java.util.Objects.requireNonNull;

/**
 * A failure that a tool can explain. The model reads the message, so it must hold no secret. The
 * factory tells the executor whether the tool had its effect.
 */
public final class ToolException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final ToolResult.Status status;

  ToolException(ToolResult.Status status, String message) {
    super(requireNonNull(message, "message"));
    this.status = status;
  }

  /** The tool ran, and this is its answer. It is not retried, and its idempotency key is used. */
  public static ToolException failed(String message) {
    return new ToolException(ToolResult.Status.TOOL_ERROR, message);
  }

  /** The tool certainly had no effect, and may work later. Its idempotency key stays free. */
  public static ToolException unavailable(String message) {
    return new ToolException(ToolResult.Status.UNAVAILABLE, message);
  }

  /** The tool may have had its effect, as when a connection breaks before the answer comes. */
  public static ToolException outcomeUnknown(String message) {
    return new ToolException(ToolResult.Status.OUTCOME_UNKNOWN, message);
  }

  /** Sets the cause, which the application sees and the model does not, and returns this. */
  public ToolException causedBy(Throwable cause) {
    initCause(cause);
    return this;
  }

  ToolResult.Status status() {
    return status;
  }
}
