package dev.toolguardrails.redis;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.ConnectionPoolConfig;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisException;

/** A transport that borrows a connection for each command. */
abstract class PooledTransport implements Transport {
  @Override
  public final byte @Nullable [] get(byte[] key) {
    return send(key, server -> server.get(key));
  }

  @Override
  public final @Nullable Object eval(byte[] script, List<byte[]> keys, List<byte[]> arguments) {
    return send(keys.get(0), server -> server.eval(script, keys, arguments));
  }

  /** Runs a command, by way of {@link #use}, on the server that holds the key. */
  abstract <T> @Nullable T send(byte[] key, Function<Jedis, @Nullable T> command);

  /** Runs a command on a borrowed connection, and gives that back. */
  static <T> @Nullable T use(Jedis borrowed, Function<Jedis, @Nullable T> command) {
    try {
      return command.apply(borrowed);
    } finally {
      if (borrowed.isBroken()) {
        // Commons Pool 2.13 opens a replacement there and then, which would be a second time-out.
        Daemons.start("guardrails-redis-discard", () -> discard(borrowed));
      } else {
        borrowed.close();
      }
    }
  }

  /** The settings of the pools that the store makes itself. */
  static ConnectionPoolConfig poolOf(int connections) {
    ConnectionPoolConfig pool = new ConnectionPoolConfig();
    // The store bounds its operations itself, so none need ever wait for the pool.
    pool.setMaxTotal(-1);
    pool.setMaxIdle(connections);
    pool.setTestWhileIdle(false);
    pool.setJmxEnabled(false);
    return pool;
  }

  private static void discard(Jedis broken) {
    try {
      broken.close();
    } catch (JedisException noReplacement) {
      // The next borrower opens one.
    }
  }
}
