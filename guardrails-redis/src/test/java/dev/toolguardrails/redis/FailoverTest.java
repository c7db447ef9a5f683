package dev.toolguardrails.redis;

import static dev.toolguardrails.redis.LocalCluster.ask;
import static dev.toolguardrails.redis.LocalCluster.id;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.toolguardrails.policy.StateStore;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.params.MigrateParams;
import redis.clients.jedis.util.JedisClusterCRC16;

/** One store must live through changes to real Sentinel and Cluster set-ups. */
@Timeout(300)
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "it freezes processes with a signal")
class FailoverTest {
  private static final Duration HOUR = Duration.ofHours(1);
  private static final String KEY = "test:v1:a";
  private static final String WHOLE_KEY = "guardrails:" + KEY;

  @Test
  void followsTheSentinelsAwayFromAFrozenPrimary() throws Exception {
    try (LocalSentinels servers = new LocalSentinels(3_000);
        StateStore store = StateStore.open(servers.address(1_000))) {
      servers.awaitQuorum();
      Eventually.holds(() -> store.update(KEY, HOUR, old -> "before"));
      servers.awaitReplica();
      servers.sentinels.get(0).close();

      servers.primary.freeze();

      Eventually.holds(() -> store.update(KEY, HOUR, old -> old.replace("before", "after")));
      try (Jedis promoted = servers.replica.client()) {
        promoted.auth("data");
        promoted.select(1);
        assertThat(promoted.get(WHOLE_KEY)).isEqualTo("after");
      }
    }
  }

  @Test
  void saysWhatIsWrongWithASentinelAddressAndOutlivesTheirAbsence() throws Exception {
    try (LocalSentinels servers = new LocalSentinels(60_000)) {
      String address = servers.address(30_000).toString();
      try (StateStore misnamed = StateStore.open(URI.create(address.replace("=shop", "=shoe")));
          StateStore guessing = StateStore.open(URI.create(address.replace(":data@", ":guess@")));
          StateStore early = StateStore.open(URI.create(address))) {
        assertThatIllegalStateException()
            .isThrownBy(() -> misnamed.get(KEY))
            .withMessageContainingAll("shoe", "not monitored");
        assertThatIllegalStateException()
            .isThrownBy(() -> guessing.get(KEY))
            .withMessageContaining("refused: WRONGPASS")
            .withNoCause();

        servers.sentinels.forEach(LocalRedis::close);
        assertThatIllegalStateException()
            .isThrownBy(() -> early.get(KEY))
            .withMessageContaining("cannot be reached");
        servers.sentinels.get(2).start();
        Eventually.holds(() -> assertThat(early.get(KEY)).isEmpty());
      }
    }
  }

  @Test
  void followsTheClusterAwayFromAFrozenPrimaryThatWasItsOnlyAddress() throws Exception {
    try (LocalCluster cluster = new LocalCluster(3_000)) {
      LocalRedis primary = cluster.ownerOf(WHOLE_KEY);
      LocalRedis replica = cluster.addReplicaOf(primary);
      try (StateStore store =
          StateStore.open(
              URI.create("redis-cluster://" + primary.node() + "?timeoutMillis=1000"))) {
        Eventually.holds(() -> store.update(KEY, HOUR, old -> "before"));
        Eventually.holds(() -> assertThat(ask(replica, Jedis::dbSize)).isEqualTo(2));

        primary.freeze();

        Eventually.holds(() -> store.update(KEY, HOUR, old -> old.replace("before", "after")));
        String promoted = ask(replica, client -> client.get(WHOLE_KEY));
        assertThat(promoted).isEqualTo("after");
      }
    }
  }

  @Test
  void anUpdateWaitsForItsSlotToMove() throws Exception {
    int slot = JedisClusterCRC16.getSlot(WHOLE_KEY);
    try (LocalCluster cluster = new LocalCluster(60_000);
        StateStore store = StateStore.open(cluster.address(60_000));
        Jedis source = cluster.ownerOf(WHOLE_KEY).client()) {
      LocalRedis from = cluster.ownerOf(WHOLE_KEY);
      LocalRedis to = cluster.nodes.get((cluster.nodes.indexOf(from) + 1) % 3);
      store.update(KEY, HOUR, old -> "1");
      ask(to, client -> client.clusterSetSlotImporting(slot, id(from)));
      source.clusterSetSlotMigrating(slot, id(to));
      source.migrate("127.0.0.1", to.port(), WHOLE_KEY, 0, 30_000);

      assertThat(store.get(KEY)).as("by way of ASK").contains("1");
      CompletableFuture<?> update =
          CompletableFuture.runAsync(() -> store.update(KEY, HOUR, old -> old + "2"));
      Eventually.holds(
          () ->
              assertThat(source.info("errorstats") + ask(to, client -> client.info("errorstats")))
                  .contains("TRYAGAIN"));
      String[] rest = source.clusterGetKeysInSlot(slot, 10).toArray(String[]::new);
      source.migrate("127.0.0.1", to.port(), 0, 30_000, new MigrateParams(), rest);
      ask(to, client -> client.clusterSetSlotNode(slot, id(to)));
      source.clusterSetSlotNode(slot, id(to));

      update.get();
      assertThat(store.get(KEY)).contains("12");
    }
  }
}
