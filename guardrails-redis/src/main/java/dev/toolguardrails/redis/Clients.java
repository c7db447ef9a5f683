package dev.toolguardrails.redis;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.UnifiedJedis;
import redis.clients.jedis.util.Pool;

/** The transports that go through a client of the application's, which they leave open. */
final class Clients {
  private Clients() {}

  static Transport of(UnifiedJedis client) {
    return new Transport() {
      @Override
      public byte @Nullable [] get(byte[] key) {
        return client.get(key);
      }

      @Override
      public @Nullable Object eval(byte[] script, List<byte[]> keys, List<byte[]> arguments) {
        return client.eval(script, keys, arguments);
      }
    };
  }

  static Transport of(Pool<Jedis> pool) {
    return new PooledTransport() {
      @Override
      <T> @Nullable T send(byte[] key, Function<Jedis, @Nullable T> command) {
        return use(pool.getResource(), command);
      }
    };
  }
}
