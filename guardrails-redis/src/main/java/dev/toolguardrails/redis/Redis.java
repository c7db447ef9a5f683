package dev.toolguardrails.redis;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.exceptions.JedisException;

/** Sends commands, repeats those that may work at once, and notices an outage. Thread-safe. */
final class Redis {
  /** After a restart, every idle connection in a pool is dead, and each fails once. */
  private static final int MOST_BROKEN_CONNECTIONS = 16;

  private static final long MOVING_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

  private final Transport transport;
  private final String name;
  private final UnaryOperator<String> hideSecrets;
  private final long timeoutNanos;
  private final Outage outage;
  private volatile boolean closed;

  /** When the first command went out since the last one came back; null if none is out. */
  private final AtomicReference<@Nullable Long> silentSince = new AtomicReference<>();

  /** The first command also loads classes and finds the servers, so it may be slow. */
  private volatile boolean started;

  Redis(Transport transport, String name, UnaryOperator<String> hideSecrets, Duration timeout) {
    this.transport = transport;
    this.name = name;
    this.hideSecrets = hideSecrets;
    this.timeoutNanos = TimeUnit.NANOSECONDS.convert(timeout);
    this.outage = new Outage(transport, this::describe);
  }

  String name() {
    return name;
  }

  void requireUsable() {
    if (closed) {
      throw new IllegalStateException("the store for " + name + " is closed");
    }
    outage.requireNone();
    // A client may retry for long before it fails, and a socket's write has no time-out at all.
    Long since = silentSince.get();
    if (since != null && started && System.nanoTime() - since > timeoutNanos) {
      throw new IllegalStateException(name + " cannot be reached: a command has timed out");
    }
  }

  byte @Nullable [] read(byte[] key) {
    return send(() -> transport.get(key), () -> transport.get(key));
  }

  /** Whether the write took effect. If that stays unknown, it is undone when Redis is back. */
  boolean write(Writes.Write write) {
    Writes.Write undo = write.undo();
    return Boolean.TRUE.equals(
        send(() -> write.sendOver(transport), () -> undo.sendOver(transport)));
  }

  void close() {
    closed = true;
    outage.abandon();
    transport.close();
  }

  private <T> @Nullable T send(Supplier<@Nullable T> command, Runnable followUp) {
    long start = System.nanoTime();
    int broken = 0;
    requireUsable();
    while (true) {
      try {
        return timed(command);
      } catch (JedisException e) {
        Failure failure = Failure.of(e);
        broken += failure == Failure.BROKEN ? 1 : 0;
        boolean inTime = System.nanoTime() - start < timeoutNanos;
        if (inTime && failure == Failure.MOVING) {
          LockSupport.parkNanos(MOVING_PAUSE_NANOS);
        } else if (!inTime || failure != Failure.BROKEN || broken > MOST_BROKEN_CONNECTIONS) {
          // A refusal says nothing of an earlier attempt whose answer was lost.
          if (!failure.isAnswer() || broken > 0) {
            outage.begin(e, followUp);
          }
          throw new IllegalStateException(describe(e));
        }
      }
    }
  }

  private <T> @Nullable T timed(Supplier<@Nullable T> command) {
    silentSince.compareAndSet(null, System.nanoTime());
    try {
      return command.get();
    } finally {
      silentSince.set(null);
      started = true;
    }
  }

  /** The cause is put into words and left out, since its own message may quote the password. */
  private String describe(Throwable failure) {
    return name + " " + hideSecrets.apply(Failure.describe(failure));
  }
}
