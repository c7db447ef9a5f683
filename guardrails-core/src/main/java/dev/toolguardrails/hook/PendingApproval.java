package dev.toolguardrails.hook;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import java.time.Instant;

/** A call that waits for a person's approval. Immutable and thread-safe. */
public final class PendingApproval {
  private final String id;
  private final ToolCall call;
  private final String reason;
  private final Instant expiresAt;

  private PendingApproval(String id, ToolCall call, String reason, Instant expiresAt) {
    this.id = Require.text(id, "id");
    this.call = requireNonNull(call, "call");
    this.reason = requireNonNull(reason, "reason");
    this.expiresAt = requireNonNull(expiresAt, "expiresAt");
  }

  /** A request with these parts. Only an id that a guard gave out can be approved. */
  public static PendingApproval of(String id, ToolCall call, String reason, Instant expiresAt) {
    return new PendingApproval(id, call, reason, expiresAt);
  }

  /** What to approve or reject it by. The model is never shown it. */
  public String id() {
    return id;
  }

  /** The call exactly as it would run, with any repairs, and with its secrets in clear. */
  public ToolCall call() {
    return call;
  }

  /** Why it needs approval. */
  public String reason() {
    return reason;
  }

  /** When it can no longer be answered, and an approval of it no longer counts. */
  public Instant expiresAt() {
    return expiresAt;
  }

  /** Leaves the arguments out, since they may be secret. */
  @Override
  public String toString() {
    return "PendingApproval[" + id + " " + Text.name(call.name()) + "]";
  }
}
