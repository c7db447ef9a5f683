package dev.toolguardrails.execute;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.internal.text.Text;
import java.util.Optional;

/** How a call ended, and what to tell the model. Immutable and thread-safe. */
public final class ToolResult {
  /** The stable name of a way for a call to end. */
  public enum Status {
    /** The tool ran, and its output passed any output schema. */
    OK,
    /** Not run: the guard refused it. {@link ToolResult#decision()} says why. */
    BLOCKED,
    /** Not run: another call of its batch was refused or failed. */
    SKIPPED,
    /** Not run: the tool, the state store or a required audit log is down. It may be sent again. */
    UNAVAILABLE,
    /** Not run: the application must be fixed, such as by declaring the tool's idempotency. */
    MISCONFIGURED,
    /** Not run: its idempotency key was already used with other arguments. */
    KEY_CONFLICT,
    /** Not run: no fixture was recorded for it. */
    REPLAY_MISS,
    /** The tool ran and failed. */
    TOOL_ERROR,
    /** The tool ran, but its output broke its schema and is withheld. */
    INVALID_OUTPUT,
    /** A read took too long. */
    TIMEOUT,
    /** The caller gave up on a read, or on any call before it started. */
    CANCELLED,
    /** A write may or may not have had its effect: it timed out, was cancelled, or broke off. */
    OUTCOME_UNKNOWN
  }

  private final Decision decision;
  private final Ending ending;

  ToolResult(Decision decision, Ending ending) {
    this.decision = decision;
    this.ending = ending;
  }

  /** How the call ended. */
  public Status status() {
    return ending.status();
  }

  /** Whether the status is anything but {@link Status#OK}. */
  public boolean isError() {
    return ending.status() != Status.OK;
  }

  /** The tool result to send to the model: the output and any warnings, or what went wrong. */
  public String text() {
    return decision.withWarnings(ending.text());
  }

  /** What the tool returned; empty unless the status is {@link Status#OK}. */
  public Optional<ToolOutput> output() {
    return Optional.ofNullable(ending.output());
  }

  /** What the guard decided. End the run if its outcome is {@code STOP}. */
  public Decision decision() {
    return decision;
  }

  /** Whether this is how an earlier call with the same idempotency key ended, and nothing ran. */
  public boolean isRepeat() {
    return ending.repeat();
  }

  /** The exception behind an error, for the application. It is not redacted. */
  public Optional<Throwable> cause() {
    return Optional.ofNullable(ending.cause());
  }

  @Override
  public String toString() {
    return "ToolResult[" + status() + " " + Text.name(decision.call().name()) + "]";
  }
}
