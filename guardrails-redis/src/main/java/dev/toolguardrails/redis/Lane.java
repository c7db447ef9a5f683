package dev.toolguardrails.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Connection;
import redis.clients.jedis.Protocol;
import redis.clients.jedis.exceptions.JedisConnectionException;

/**
 * One connection, opened when first needed. A key always takes the same lane, one thread at a time,
 * so that only processes compete in Redis, however many threads each has. Not thread-safe.
 */
final class Lane {
  /** Each value comes behind a one-byte mark, so that the empty string stands for no value. */
  private static final byte[] COMPARE_AND_SET =
      bytes(
          """
          local value = redis.call('GET', KEYS[1])
          if (value and '=' .. value or '') ~= ARGV[1] then return 0 end
          if ARGV[2] == '' then redis.call('DEL', KEYS[1])
          else redis.call('SET', KEYS[1], string.sub(ARGV[2], 2), 'PX', ARGV[3]) end
          return 1
          """);

  private static final int MOST_ROUNDS = 1_000;
  private static final long PAUSE_STEP_NANOS = 100_000;
  private static final long LONGEST_PAUSE_NANOS = 5_000_000;

  private final Supplier<Connection> connect;
  private @Nullable Connection connection;

  Lane(Supplier<Connection> connect) {
    this.connect = connect;
  }

  @Nullable String get(String key) {
    return text(read(bytes(key)));
  }

  /** Returns false if other processes changed the key first, round after round. */
  boolean update(String key, Duration timeToLive, UnaryOperator<@Nullable String> change) {
    byte[] name = bytes(key);
    byte[] millis = bytes(Long.toString(Math.max(1, TimeUnit.MILLISECONDS.convert(timeToLive))));
    for (int round = 1; round <= MOST_ROUNDS; round++) {
      byte[] seen = read(name);
      String next = change.apply(text(seen));
      // Never resent: if only the answer were lost, the change would be made twice.
      Object stored =
          send(
              Protocol.Command.EVAL,
              COMPARE_AND_SET,
              bytes("1"),
              name,
              marked(seen),
              marked(next == null ? null : bytes(next)),
              millis);
      if (Long.valueOf(1).equals(stored)) {
        return true;
      }
      LockSupport.parkNanos(
          ThreadLocalRandom.current()
              .nextLong(Math.min(round * PAUSE_STEP_NANOS, LONGEST_PAUSE_NANOS)));
    }
    return false;
  }

  void disconnect() {
    Connection open = connection;
    connection = null;
    try {
      if (open != null) {
        open.disconnect();
      }
    } catch (JedisConnectionException alreadyBroken) {
      // Jedis closes the socket even when its last flush fails.
    }
  }

  /** Every operation starts with this, so a connection that died while idle fails none. */
  private byte @Nullable [] read(byte[] key) {
    boolean reused = connection != null;
    try {
      return (byte[]) send(Protocol.Command.GET, key);
    } catch (JedisConnectionException e) {
      if (!reused) {
        throw e;
      }
      return (byte[]) send(Protocol.Command.GET, key);
    }
  }

  private @Nullable Object send(Protocol.Command command, byte[]... arguments) {
    if (connection == null) {
      connection = connect.get();
    }
    try {
      connection.sendCommand(command, arguments);
      return connection.getOne();
    } catch (RuntimeException e) {
      // Also after an error reply: READONLY means that the name now stands for another server.
      disconnect();
      throw e;
    }
  }

  private static byte[] marked(byte @Nullable [] value) {
    if (value == null) {
      return new byte[0];
    }
    byte[] marked = new byte[value.length + 1];
    marked[0] = '=';
    System.arraycopy(value, 0, marked, 1, value.length);
    return marked;
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  private static @Nullable String text(byte @Nullable [] bytes) {
    return bytes == null ? null : new String(bytes, UTF_8);
  }
}
