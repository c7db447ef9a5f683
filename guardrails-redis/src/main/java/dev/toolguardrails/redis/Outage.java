package dev.toolguardrails.redis;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps callers away from a server that does not answer. A daemon thread does the waiting in their
 * place, and ends the outage once it has followed up every command that failed. Thread-safe.
 */
final class Outage {
  private static final long FIRST_PAUSE_MILLIS = 10;
  private static final long LONGEST_PAUSE_MILLIS = 500;

  private final Transport transport;
  private final Function<Throwable, String> describe;
  private final Queue<Runnable> followUps = new ArrayDeque<>();
  private volatile @Nullable String reason;
  private volatile boolean abandoned;

  Outage(Transport transport, Function<Throwable, String> describe) {
    this.transport = transport;
    this.describe = describe;
  }

  void requireNone() {
    String why = reason;
    if (why != null) {
      throw new IllegalStateException(why);
    }
  }

  /** Begins an outage, or adds to the one under way. It lasts until the follow-up is answered. */
  synchronized void begin(Throwable failure, Runnable followUp) {
    String why = describe.apply(failure);
    followUps.add(followUp);
    if (reason == null) {
      Daemons.start("guardrails-redis-recovery", this::recover);
    }
    reason = why;
  }

  /** Lets the thread end, without waiting for it. */
  void abandon() {
    abandoned = true;
  }

  private void recover() {
    long pause = FIRST_PAUSE_MILLIS;
    for (Runnable followUp = next(false); followUp != null && !abandoned; ) {
      boolean answered = isAnswered(followUp);
      if (!answered) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pause));
        pause = Math.min(pause * 2, LONGEST_PAUSE_MILLIS);
      }
      followUp = next(answered);
    }
  }

  private boolean isAnswered(Runnable followUp) {
    try {
      transport.refresh();
      followUp.run();
      return true;
    } catch (RuntimeException | Error e) {
      // Whatever is thrown, this thread must live on: nothing else would end the outage.
      reason = describe.apply(e);
      return Failure.of(e).isAnswer();
    }
  }

  private synchronized @Nullable Runnable next(boolean done) {
    if (done) {
      followUps.remove();
    }
    if (followUps.isEmpty()) {
      reason = null;
    }
    return followUps.peek();
  }
}
