package dev.toolguardrails.redis;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.ConnectionPoolConfig;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisClientConfig;
import redis.clients.jedis.JedisCluster;
import redis.clients.jedis.UnifiedJedis;
import redis.clients.jedis.providers.ClusterConnectionProvider;
import redis.clients.jedis.providers.SentineledConnectionProvider;

/** The transports that go through a Jedis client: the application's, or one made for an address. */
final class Clients {
  /** Enough for a stale slot map, a slot on the move and a dead connection in one command. */
  private static final int CLUSTER_ATTEMPTS = 5;

  private Clients() {}

  static Transport of(UnifiedJedis client) {
    return new Shared(client, () -> {}, () -> {});
  }

  static Transport of(Supplier<Jedis> pool) {
    return new Pooled(pool, () -> {});
  }

  static Transport sentinel(
      RedisAddress address, JedisClientConfig primary, JedisClientConfig sentinels, int most) {
    SentineledConnectionProvider provider =
        new SentineledConnectionProvider(
            address.primary(),
            primary,
            pool(most),
            new LinkedHashSet<>(address.servers()),
            sentinels);
    return new Pooled(() -> new Jedis(provider.getConnection()), provider::close);
  }

  static Transport cluster(RedisAddress address, JedisClientConfig nodes, int most) {
    ClusterConnectionProvider provider =
        new ClusterConnectionProvider(new LinkedHashSet<>(address.servers()), nodes, pool(most));
    // With one time-out for all its attempts, the client never waits twice on a frozen node.
    Duration patience = Duration.ofMillis(nodes.getSocketTimeoutMillis());
    @SuppressWarnings("deprecation") // Its successor came with Jedis 7.2.
    UnifiedJedis client = new JedisCluster(provider, CLUSTER_ATTEMPTS, patience);
    return new Shared(client, provider::renewSlotCache, client::close);
  }

  private static ConnectionPoolConfig pool(int most) {
    ConnectionPoolConfig pool = new ConnectionPoolConfig();
    // The store bounds its operations itself, so none need ever wait for the pool.
    pool.setMaxTotal(-1);
    pool.setMaxIdle(most);
    pool.setTestWhileIdle(false);
    pool.setJmxEnabled(false);
    return pool;
  }

  private record Shared(UnifiedJedis client, Runnable onRefresh, Runnable onClose)
      implements Transport {
    @Override
    public byte @Nullable [] get(byte[] key) {
      return client.get(key);
    }

    @Override
    public @Nullable Object eval(byte[] script, List<byte[]> keys, List<byte[]> arguments) {
      return client.eval(script, keys, arguments);
    }

    @Override
    public void refresh() {
      onRefresh.run();
    }

    @Override
    public void close() {
      onClose.run();
    }
  }

  private record Pooled(Supplier<Jedis> pool, Runnable onClose) implements Transport {
    @Override
    public byte @Nullable [] get(byte[] key) {
      try (Jedis borrowed = pool.get()) {
        return borrowed.get(key);
      }
    }

    @Override
    public @Nullable Object eval(byte[] script, List<byte[]> keys, List<byte[]> arguments) {
      try (Jedis borrowed = pool.get()) {
        return borrowed.eval(script, keys, arguments);
      }
    }

    @Override
    public void close() {
      onClose.run();
    }
  }
}
