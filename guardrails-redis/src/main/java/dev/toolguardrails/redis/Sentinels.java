package dev.toolguardrails.redis;

import java.util.LinkedHashSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisClientConfig;
import redis.clients.jedis.providers.SentineledConnectionProvider;

/** The primary that the sentinels name. Jedis listens to each for news of a failover. */
final class Sentinels extends PooledTransport {
  private final SentineledConnectionProvider provider;

  /** Connects at once. */
  Sentinels(
      RedisAddress address, JedisClientConfig primary, JedisClientConfig sentinels, int most) {
    provider =
        new SentineledConnectionProvider(
            address.primary(),
            primary,
            poolOf(most),
            new LinkedHashSet<>(address.servers()),
            sentinels);
  }

  @Override
  <T> @Nullable T send(byte[] key, Function<Jedis, @Nullable T> command) {
    return use(new Jedis(provider.getConnection()), command);
  }

  @Override
  public void close() {
    provider.close();
  }
}
