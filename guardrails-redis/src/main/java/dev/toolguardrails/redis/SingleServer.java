package dev.toolguardrails.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Connection;
import redis.clients.jedis.DefaultJedisSocketFactory;
import redis.clients.jedis.JedisClientConfig;
import redis.clients.jedis.JedisSocketFactory;
import redis.clients.jedis.Protocol.Command;
import redis.clients.jedis.exceptions.JedisConnectionException;

/**
 * One server, over bare connections. Jedis's clients would bring a thread and many classes, and the
 * command hook starts a JVM for each call.
 */
final class SingleServer implements Transport {
  /** Firewalls drop idle connections without a word, and using one would cost a time-out. */
  private static final long LONGEST_IDLE_NANOS = TimeUnit.MINUTES.toNanos(1);

  private record Idle(Connection connection, long since) {}

  private final RedisAddress address;
  private final JedisSocketFactory sockets;
  private final Deque<Idle> idle = new ConcurrentLinkedDeque<>();
  private volatile boolean closed;

  SingleServer(RedisAddress address, JedisClientConfig config) {
    this.address = address;
    sockets = new DefaultJedisSocketFactory(address.servers().get(0), config);
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return (byte[]) send(Command.GET, key);
  }

  @Override
  public @Nullable Object eval(byte[] script, List<byte[]> keys, List<byte[]> arguments) {
    List<byte[]> all =
        new ArrayList<>(List.of(script, Integer.toString(keys.size()).getBytes(UTF_8)));
    all.addAll(keys);
    all.addAll(arguments);
    return send(Command.EVAL, all.toArray(byte[][]::new));
  }

  @Override
  public void close() {
    closed = true;
    dropIdle();
  }

  private @Nullable Object send(Command command, byte[]... arguments) {
    Connection reused = reusable();
    Connection connection = reused == null ? new Connection(sockets) : reused;
    boolean healthy = false;
    try {
      if (reused == null) {
        signIn(connection);
      }
      connection.sendCommand(command, arguments);
      Object reply = connection.getOne();
      healthy = true;
      return reply;
    } finally {
      release(connection, healthy);
    }
  }

  private @Nullable Connection reusable() {
    for (Idle latest = idle.poll(); latest != null; latest = idle.poll()) {
      if (System.nanoTime() - latest.since() < LONGEST_IDLE_NANOS) {
        return latest.connection();
      }
      disconnect(latest.connection());
    }
    return null;
  }

  /** Jedis's own greeting differs between versions, and only the latest can be told to skip it. */
  private void signIn(Connection connection) {
    String user = address.user();
    String password = address.password();
    if (password != null) {
      connection.sendCommand(
          Command.AUTH, user == null ? new String[] {password} : new String[] {user, password});
      connection.getOne();
    }
    if (address.database() != 0) {
      connection.select(address.database());
    }
  }

  private void release(Connection connection, boolean healthy) {
    if (healthy) {
      idle.push(new Idle(connection, System.nanoTime()));
    } else {
      disconnect(connection);
    }
    // Also after an error reply: READONLY means that the name now stands for another server.
    if (!healthy || closed) {
      dropIdle();
    }
  }

  private void dropIdle() {
    for (Idle each = idle.poll(); each != null; each = idle.poll()) {
      disconnect(each.connection());
    }
  }

  private static void disconnect(Connection connection) {
    try {
      connection.disconnect();
    } catch (JedisConnectionException alreadyBroken) {
      // Jedis closes the socket even when its last flush fails.
    }
  }
}
