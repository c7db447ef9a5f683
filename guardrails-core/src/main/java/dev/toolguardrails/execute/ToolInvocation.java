package dev.toolguardrails.execute;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Secrets;
import dev.toolguardrails.schema.ToolContract;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** One run of a tool: the call that passed, and the terms it runs on. Thread-safe. */
public final class ToolInvocation {
  private final Job job;
  private final CompletableFuture<Boolean> cancelled = new CompletableFuture<>();

  ToolInvocation(Job job) {
    this.job = job;
  }

  /** The call, with any repairs, under the name that the source gave the tool. */
  public ToolCall call() {
    return job.call();
  }

  /** The arguments as a new tree, with exact numbers. */
  public ObjectNode arguments() {
    return job.arguments().deepCopy();
  }

  /** The contract that the call falls under. */
  public ToolContract contract() {
    return job.contract();
  }

  /** The key of a keyed call, to hand on to a service that has idempotency keys of its own. */
  public Optional<String> idempotencyKey() {
    return Optional.ofNullable(job.key());
  }

  /** How long this run may take. */
  public Duration timeout() {
    return job.timeout();
  }

  /** Whether the time is up or the caller gave up, so that nobody will read the result. */
  public boolean isCancelled() {
    return cancelled.isDone();
  }

  /**
   * Runs an action on cancellation, or at once if that has happened: for work that an interrupt
   * does not stop, such as reading a socket. It must be quick; what it throws is ignored.
   */
  @SuppressWarnings("FutureReturnValueIgnored")
  public void onCancel(Runnable action) {
    cancelled.thenRun(requireNonNull(action, "action"));
  }

  /** Masks this call's secrets in what comes of it. */
  Secrets secrets() {
    return new Secrets(job.redaction(), job.arguments());
  }

  void cancel() {
    cancelled.complete(true);
  }

  @Override
  public String toString() {
    return "ToolInvocation[" + job.name() + "]";
  }
}
