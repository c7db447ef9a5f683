package dev.toolguardrails.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.toolguardrails.policy.StateStore;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisClientConfig;
import redis.clients.jedis.JedisCluster;
import redis.clients.jedis.JedisPool;
import redis.clients.jedis.UnifiedJedis;
import redis.clients.jedis.providers.PooledConnectionProvider;

/** The clients here are those that every supported Jedis has, though the latest deprecates them. */
@Timeout(120)
@SuppressWarnings("deprecation")
class OwnClientTest {
  private static final Duration HOUR = Duration.ofHours(1);
  private static final String KEY = "test:v1:a";
  private static final JedisClientConfig PATIENT =
      DefaultJedisClientConfig.builder().timeoutMillis(30_000).build();

  @Test
  void sharesStateWithAStoreByAddressAndLeavesTheClientOpen() throws Exception {
    try (LocalRedis redis = new LocalRedis();
        JedisPool pool = new JedisPool(redis.node(), PATIENT);
        UnifiedJedis client = retrying(redis.node())) {
      List<StateStore> stores =
          List.of(
              redis.open(),
              RedisStateStore.builder(pool).timeout(HOUR).build(),
              RedisStateStore.builder(client).timeout(HOUR).build());

      Race.of(600, i -> count(stores.get(i % 3)));
      stores.forEach(StateStore::close);

      assertThat(client.get("guardrails:" + KEY)).isEqualTo("600");
      assertThat(pool.isClosed()).isFalse();
      assertThat(pool.getNumActive()).isZero();
    }
  }

  @Test
  void takesAClusterClient() throws Exception {
    try (LocalCluster cluster = new LocalCluster(60_000);
        JedisCluster client = new JedisCluster(Set.of(cluster.nodes.get(0).node()), PATIENT);
        StateStore store = RedisStateStore.builder(client).timeout(HOUR).build();
        StateStore tagged =
            RedisStateStore.builder(client).timeout(HOUR).prefix("{shop}:").build()) {
      IntStream.range(0, 50).forEach(i -> store.update(KEY + i, HOUR, old -> "1"));
      count(tagged);

      assertThat(cluster.nodes).allMatch(node -> LocalCluster.ask(node, Jedis::dbSize) > 0);
      assertThat(client.get("{shop}:" + KEY)).isEqualTo("1");
    }
  }

  @Test
  void aClientThatResendsByItselfCountsOnce() throws Exception {
    try (LocalRedis redis = new LocalRedis();
        FaultyProxy proxy = new FaultyProxy(redis.port());
        UnifiedJedis client = retrying(new HostAndPort("127.0.0.1", proxy.port()));
        StateStore store = RedisStateStore.builder(client).timeout(HOUR).build()) {
      proxy.spoil(KEY, FaultyProxy.Fault.LOSE_ANSWER);

      count(store);

      assertThat(proxy.hasSpoiled()).isTrue();
      assertThat(store.get(KEY)).contains("1");
    }
  }

  @Test
  void aPoolFullOfDeadConnectionsFailsNoOperation() throws Exception {
    try (LocalRedis redis = new LocalRedis();
        JedisPool pool = new JedisPool(redis.node(), PATIENT);
        StateStore store = RedisStateStore.builder(pool).timeout(HOUR).build()) {
      pool.addObjects(8);
      redis.close();
      redis.start();

      count(store);

      assertThat(store.get(KEY)).contains("1");
    }
  }

  @Test
  void afterOneFailureNoCallerTouchesThePoolUntilRedisAnswers() throws Exception {
    Set<Thread> borrowers = ConcurrentHashMap.newKeySet();
    try (LocalRedis redis = new LocalRedis();
        JedisPool pool =
            new JedisPool(redis.node(), PATIENT) {
              @Override
              public Jedis getResource() {
                borrowers.add(Thread.currentThread());
                return super.getResource();
              }
            };
        StateStore store = RedisStateStore.builder(pool).timeout(HOUR).build()) {
      redis.close();
      assertThatIllegalStateException()
          .isThrownBy(() -> store.get(KEY))
          .withMessageStartingWith("Redis cannot be reached: Connection refused");
      borrowers.clear();

      Race.of(100, i -> assertThatIllegalStateException().isThrownBy(() -> count(store)));
      assertThat(borrowers).allMatch(each -> each.getName().equals("guardrails-redis-recovery"));

      redis.start();
      Eventually.holds(() -> assertThat(store.get(KEY)).isEmpty());
    }
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "it freezes a process with a signal")
  void nobodyJoinsAClientThatIsStillWaitingPastTheTimeOut() throws Exception {
    try (LocalRedis redis = new LocalRedis();
        FaultyProxy proxy = new FaultyProxy(redis.port());
        UnifiedJedis client = retrying(new HostAndPort("127.0.0.1", proxy.port()));
        StateStore store = RedisStateStore.builder(client).timeout(Duration.ofMillis(50)).build()) {
      store.get(KEY);
      redis.freeze();
      CompletableFuture<?> first = CompletableFuture.runAsync(() -> store.get("test:v1:first"));
      Eventually.holds(() -> assertThat(proxy.sent()).contains(":first"));
      Thread.sleep(60);

      assertThatIllegalStateException()
          .isThrownBy(() -> store.get(KEY))
          .withMessage("Redis cannot be reached: a command has timed out");

      redis.thaw();
      first.get();
      assertThat(store.get(KEY)).isEmpty();
    }
  }

  private static UnifiedJedis retrying(HostAndPort server) {
    return new UnifiedJedis(new PooledConnectionProvider(server, PATIENT), 3, HOUR);
  }

  private static StateStore count(StateStore store) {
    store.update(KEY, HOUR, old -> Integer.toString(old == null ? 1 : Integer.parseInt(old) + 1));
    return store;
  }
}
