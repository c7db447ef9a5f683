package dev.toolguardrails.redis;

import java.util.LinkedHashSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisClientConfig;
import redis.clients.jedis.exceptions.JedisAskDataException;
import redis.clients.jedis.exceptions.JedisRedirectionException;
import redis.clients.jedis.providers.ClusterConnectionProvider;
import redis.clients.jedis.util.JedisClusterCRC16;

/**
 * The nodes of a cluster, by Jedis's map of the slots. {@code JedisCluster} is not used, because it
 * retries and renews that map on the caller's thread, which may wait on a frozen node each time.
 */
final class Cluster extends PooledTransport {
  private static final int MOST_REDIRECTIONS = 5;

  private final ClusterConnectionProvider provider;

  /** Connects at once. */
  Cluster(RedisAddress address, JedisClientConfig nodes, int most) {
    provider =
        new ClusterConnectionProvider(new LinkedHashSet<>(address.servers()), nodes, poolOf(most));
  }

  @Override
  <T> @Nullable T send(byte[] key, Function<Jedis, @Nullable T> command) {
    JedisRedirectionException redirection;
    try {
      return use(
          new Jedis(provider.getConnectionFromSlot(JedisClusterCRC16.getSlot(key))), command);
    } catch (JedisRedirectionException e) {
      redirection = e;
    }
    for (int count = 0; count < MOST_REDIRECTIONS; count++) {
      try {
        return follow(redirection, command);
      } catch (JedisRedirectionException e) {
        redirection = e;
      }
    }
    throw redirection;
  }

  @Override
  public void refresh() {
    provider.renewSlotCache();
  }

  @Override
  public void close() {
    provider.close();
  }

  private <T> @Nullable T follow(
      JedisRedirectionException redirection, Function<Jedis, @Nullable T> command) {
    return use(
        new Jedis(provider.getConnection(redirection.getTargetNode())),
        node -> {
          if (redirection instanceof JedisAskDataException) {
            node.asking();
          } else {
            provider.renewSlotCache(node.getConnection());
          }
          return command.apply(node);
        });
  }
}
