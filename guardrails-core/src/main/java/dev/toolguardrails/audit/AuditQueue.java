package dev.toolguardrails.audit;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.internal.text.Text;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands events from callers to one thread, which writes all that are waiting in one round. The
 * thread and its shutdown hook exist only while there is work, so an idle log holds nothing.
 */
final class AuditQueue {
  private static final long MAX_VALUE_CHARACTERS = 16_000_000;
  private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(30);

  private final AuditFile file;
  private final int capacity;
  private final Duration timeout;

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition work = lock.newCondition();
  private final Condition progress = lock.newCondition();

  // The lock guards all that follows.
  private final Deque<Entry> entries = new ArrayDeque<>();
  private long valueCharacters;
  private long lost;
  private long lostOnRecord;
  private long roundsStarted;
  private long roundsEnded;
  private long roundsWanted;
  private boolean writerRuns;
  private boolean closed;
  private @Nullable IOException failure;

  AuditQueue(AuditFile file, int capacity, Duration timeout) {
    this.file = file;
    this.capacity = capacity;
    this.timeout = timeout;
  }

  /**
   * Queues an event.
   *
   * @param gate whether a tool waits on this record; then it is refused rather than kept for later,
   *     since it would say that a blocked call was allowed
   * @throws IOException if the event is refused; it counts as lost unless it is a gate, whose call
   *     is blocked instead
   */
  void add(AuditEvent event, boolean gate) throws IOException {
    Entry entry = new Entry(event);
    lock.lock();
    try {
      if (isEmpty()) {
        // With nothing to retry, only this event can show whether the file works again.
        failure = null;
      }
      await(() -> hasRoom() || failure != null);
      if (failure != null && gate) {
        throw failure;
      }
      if (failure != null && !hasRoom()) {
        countLost();
        throw failure;
      }
      wakeWriter();
      entries.add(entry);
      valueCharacters += entry.valueCharacters;
      if (file.isDurable() || closed) {
        await(() -> entry.written || entry.failure != null || failure != null);
        if (gate && !entry.written) {
          withdraw(entry);
          throw requireNonNull(entry.failure == null ? failure : entry.failure);
        }
      }
    } finally {
      lock.unlock();
    }
  }

  Optional<IOException> failure() {
    lock.lock();
    try {
      return Optional.ofNullable(failure);
    } finally {
      lock.unlock();
    }
  }

  /** Waits for a round that starts after now, and throws if it fails. */
  void flush() throws IOException {
    lock.lock();
    try {
      if (isEmpty()) {
        return;
      }
      long round = roundsStarted + 1;
      roundsWanted = round;
      work.signal();
      await(() -> roundsEnded >= round || isEmpty());
      if (failure != null && !isEmpty()) {
        throw new IOException(
            failure.getMessage() + "; " + Text.count(entries.size(), "record") + " still queued",
            failure);
      }
    } finally {
      lock.unlock();
    }
  }

  void close() {
    lock.lock();
    try {
      closed = true;
      work.signal();
    } finally {
      lock.unlock();
    }
  }

  long lostCount() {
    lock.lock();
    try {
      return lost;
    } finally {
      lock.unlock();
    }
  }

  private boolean hasRoom() {
    return entries.size() < capacity && valueCharacters < MAX_VALUE_CHARACTERS;
  }

  private boolean isEmpty() {
    return entries.isEmpty() && lost == lostOnRecord;
  }

  /** An entry that is being written cannot be taken back; it goes only if that round fails. */
  private void withdraw(Entry entry) {
    entry.withdrawn = true;
    if (!entry.inRound) {
      remove(entry);
    }
  }

  private void remove(Entry entry) {
    valueCharacters -= entries.remove(entry) ? entry.valueCharacters : 0;
  }

  private void countLost() {
    if (lost++ == lostOnRecord) {
      logger().error("Events are going unrecorded; their count will be written to {}", file);
    }
  }

  /** Waits for the condition; running out of time is a failure of the file. */
  private void await(BooleanSupplier condition) {
    if (!waitFor(progress, condition, TimeUnit.NANOSECONDS.convert(timeout))) {
      fail(new IOException("the write did not end within " + timeout.toMillis() + " ms"));
      progress.signalAll();
    }
  }

  /** An interrupt is kept for later: it must not cost a call its record. */
  private static boolean waitFor(Condition change, BooleanSupplier condition, long nanos) {
    boolean interrupted = false;
    long start = System.nanoTime();
    for (long left = nanos; left > 0 && !condition.getAsBoolean(); ) {
      try {
        left = change.awaitNanos(left);
      } catch (InterruptedException e) {
        interrupted = true;
        left = nanos - (System.nanoTime() - start);
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return condition.getAsBoolean();
  }

  private void fail(IOException cause) {
    boolean first = failure == null;
    failure = new IOException(file.describe(cause), cause);
    if (first) {
      logger().error("{}; trying again until it works", failure.getMessage());
    }
  }

  private void wakeWriter() {
    if (writerRuns) {
      work.signal();
      return;
    }
    Thread hook = new Thread(null, this::flushAtExit, "guardrails-audit-exit", 0, false);
    try {
      Runtime.getRuntime().addShutdownHook(hook);
    } catch (IllegalStateException exiting) {
      closed = true;
    }
    Thread writer = new Thread(null, () -> write(hook), "guardrails-audit", 0, false);
    writer.setDaemon(true);
    writer.start();
    writerRuns = true;
  }

  private void flushAtExit() {
    close();
    try {
      flush();
    } catch (IOException e) {
      logger().error("Exiting with records lost: {}", e.getMessage());
    }
  }

  private void write(Thread hook) {
    for (Round round = nextRound(); round != null; round = nextRound()) {
      round.write(file);
      end(round);
    }
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException exiting) {
      close();
    }
  }

  /** Waits for work; null tells the writer to end. */
  private @Nullable Round nextRound() {
    lock.lock();
    try {
      if (failure != null) {
        waitFor(work, () -> roundsWanted > roundsStarted, RETRY_NANOS);
      }
      waitFor(work, () -> closed || !isEmpty(), IDLE_NANOS);
      if (isEmpty()) {
        writerRuns = false;
        return null;
      }
      // An interrupt would close the file in the middle of a write.
      Thread.interrupted();
      roundsStarted++;
      entries.forEach(entry -> entry.inRound = true);
      return new Round(entries.stream().map(entry -> entry.event).toList(), lost - lostOnRecord);
    } finally {
      lock.unlock();
    }
  }

  private void end(Round round) {
    lock.lock();
    try {
      if (round.failure() != null) {
        fail(round.failure());
      } else if (failure != null) {
        failure = null;
        logger().warn("The audit log {} works again; {} lost", file, Text.count(lost, "event"));
      }
      int lines = round.linesWritten();
      for (Entry entry : List.copyOf(entries).subList(0, round.size())) {
        entry.inRound = false;
        entry.failure = failure;
        if (lines-- > 0) {
          remove(entry);
          entry.written = failure == null;
        } else if (entry.withdrawn) {
          withdraw(entry);
        }
      }
      lostOnRecord += lines > 0 ? round.lost() : 0;
      roundsEnded++;
      progress.signalAll();
    } finally {
      lock.unlock();
    }
  }

  /** Looked up on failure only, which spares a short-lived process the start of its logging. */
  private static Logger logger() {
    return LoggerFactory.getLogger(AuditLog.class);
  }

  private static final class Entry {
    final AuditEvent event;
    final long valueCharacters;
    boolean inRound;
    boolean withdrawn;
    boolean written;
    @Nullable IOException failure;

    Entry(AuditEvent event) {
      this.event = event;
      valueCharacters =
          (long) event.arguments().orElse("").length() + event.result().orElse("").length();
    }
  }
}
