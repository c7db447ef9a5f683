package dev.toolguardrails.audit;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.internal.text.Require;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * Appends each event to a JSON Lines file, which {@link AuditReader} reads. Thread-safe, and any
 * number of logs and processes may share one file.
 *
 * <p>Records wait in a bounded queue for a background thread, and are flushed on {@link #close()}
 * and when the JVM exits normally. While the file cannot be written, calls are blocked and the
 * queued records are kept; once it can, they are written, with the count of any that were not kept.
 */
public final class AuditLog implements AuditListener, AutoCloseable {
  private final boolean values;
  private final boolean required;
  private final AuditQueue queue;

  private AuditLog(Builder builder, AuditFile file) {
    values = builder.values;
    required = !builder.failOpen;
    queue = new AuditQueue(file, builder.queueSize, builder.timeout);
  }

  /** Starts a log that appends to the file, which is created with its folders if need be. */
  public static Builder builder(Path file) {
    return new Builder(file);
  }

  /**
   * Queues the event's record.
   *
   * @throws UncheckedIOException if the record is not accepted, unless the log fails open
   */
  @Override
  public void onEvent(AuditEvent event) {
    AuditEvent kept = values ? event : withoutValues(event);
    try {
      queue.add(kept, required && letsToolRun(event));
    } catch (IOException e) {
      throwIfRequired(e);
    }
  }

  @Override
  public boolean isRequired() {
    return required;
  }

  @Override
  public boolean wantsValues() {
    return values;
  }

  /**
   * How many events got no record, because the queue was full and the file could not be written.
   */
  public long lostCount() {
    return queue.lostCount();
  }

  /**
   * Waits until the records so far are in the file.
   *
   * @throws UncheckedIOException if they cannot be written now, unless the log fails open; they
   *     stay queued
   */
  public void flush() {
    try {
      queue.flush();
    } catch (IOException e) {
      throwIfRequired(e);
    }
  }

  /**
   * Flushes the log, and lets its thread end once the queue is empty. A call still under way keeps
   * its record: from now on {@link #onEvent} waits for the write.
   *
   * @throws UncheckedIOException as {@link #flush()} does
   */
  @Override
  public void close() {
    queue.close();
    flush();
  }

  /** Why the file cannot be written just now; empty while it can. */
  public Optional<IOException> failure() {
    return queue.failure();
  }

  /** The queue has logged the failure already. */
  private void throwIfRequired(IOException failure) {
    if (required) {
      throw new UncheckedIOException(failure.getMessage(), failure);
    }
  }

  private static boolean letsToolRun(AuditEvent event) {
    return event.type() != AuditEvent.Type.TOOL_CALL_FINISHED
        && event.outcome().orElse(Outcome.ALLOW) == Outcome.ALLOW;
  }

  private static AuditEvent withoutValues(AuditEvent event) {
    return event.arguments().isEmpty() && event.result().isEmpty()
        ? event
        : event.toBuilder().arguments(null).result(null).build();
  }

  /** Builds an {@link AuditLog}. Not thread-safe. */
  public static final class Builder {
    private final Path file;
    private boolean values;
    private boolean failOpen;
    private boolean durable;
    private int queueSize = 10_000;
    private Duration timeout = Duration.ofSeconds(10);

    private Builder(Path file) {
      this.file = requireNonNull(file, "file");
    }

    /** Records arguments and results, with secrets redacted; by default they are left out. */
    public Builder includeValues() {
      values = true;
      return this;
    }

    /** Lets calls through while the file cannot be written; by default they are blocked. */
    public Builder failOpen() {
      failOpen = true;
      return this;
    }

    /** Makes each call wait until its record is synced to disk; by default it is only queued. */
    public Builder durable() {
      durable = true;
      return this;
    }

    /** Sets how many records may wait to be written; 10,000 by default. */
    public Builder queueSize(int records) {
      queueSize = Require.atLeast(records, 1, "queueSize");
      return this;
    }

    /**
     * Sets how long to wait for room in the queue, for a durable write or for a flush, before the
     * file counts as one that cannot be written; 10 seconds by default.
     */
    public Builder timeout(Duration longest) {
      timeout = Require.positive(longest, "timeout");
      return this;
    }

    /**
     * Returns the log.
     *
     * @throws UncheckedIOException if the file cannot be opened, unless the log fails open
     */
    public AuditLog build() {
      AuditFile target = new AuditFile(file, durable);
      if (!failOpen) {
        try {
          target.create();
        } catch (IOException e) {
          throw new UncheckedIOException(target.describe(e), e);
        }
      }
      return new AuditLog(this, target);
    }
  }
}
