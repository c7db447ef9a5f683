package dev.toolguardrails.execute;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes to a state store that failed, by the owner of the claim that they settle. A daemon thread
 * repeats them for as long as there are any, so each must be safe to repeat. Thread-safe.
 */
final class OverdueWrites {
  private static final Logger LOG = LoggerFactory.getLogger(GuardedExecutor.class);
  private static final int MOST_WRITES = 1_000;
  private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final Duration PATIENCE = Duration.ofHours(1);

  private record Write(Runnable action, long since) {}

  private final Map<String, Write> writes = new ConcurrentHashMap<>();
  private boolean repeating;

  synchronized void add(String owner, Runnable write) {
    if (writes.size() >= MOST_WRITES) {
      LOG.warn("Too many idempotency keys wait for the state store; one more may stay claimed");
      return;
    }
    writes.put(owner, new Write(write, System.nanoTime()));
    if (!repeating) {
      Thread thread = new Thread(this::repeat, "guardrails-overdue-writes");
      thread.setDaemon(true);
      thread.start();
      repeating = true;
    }
  }

  /** Makes an owner's write, and throws if it fails again. Returns false if there is none. */
  boolean makeNow(String owner) {
    Write write = writes.get(owner);
    if (write == null) {
      return false;
    }
    write.action().run();
    writes.remove(owner);
    return true;
  }

  private void repeat() {
    while (hasWork()) {
      LockSupport.parkNanos(PAUSE_NANOS);
      writes.forEach(this::attempt);
    }
  }

  private void attempt(String owner, Write write) {
    try {
      makeNow(owner);
    } catch (RuntimeException | Error e) {
      if (System.nanoTime() - write.since() > PATIENCE.toNanos()) {
        writes.remove(owner);
        LOG.warn("An idempotency key may stay claimed until it expires: {}", e.toString());
      }
    }
  }

  private synchronized boolean hasWork() {
    repeating = !writes.isEmpty();
    return repeating;
  }
}
