package dev.toolguardrails.redis;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.util.JedisClusterCRC16;

/** A real cluster of three primaries, which share the slots evenly. */
final class LocalCluster implements AutoCloseable {
  private static final int PRIMARIES = 3;
  private static final int SLOTS = 16_384;

  final List<LocalRedis> nodes = new ArrayList<>();
  private final int nodeTimeoutMillis;

  LocalCluster(int nodeTimeoutMillis) throws IOException {
    this.nodeTimeoutMillis = nodeTimeoutMillis;
    for (int i = 0; i < PRIMARIES; i++) {
      int index = i;
      int[] slots =
          IntStream.range(0, SLOTS).filter(slot -> slot * PRIMARIES / SLOTS == index).toArray();
      ask(addNode(), client -> client.clusterAddSlots(slots));
    }
    awaitHealth();
  }

  static <T> T ask(LocalRedis node, Function<Jedis, T> question) {
    try (Jedis client = node.client()) {
      return question.apply(client);
    }
  }

  static String id(LocalRedis node) {
    return ask(node, Jedis::clusterMyId);
  }

  URI address(int timeoutMillis) {
    String hosts = nodes.stream().map(node -> node.node().toString()).collect(joining(","));
    return URI.create("redis-cluster://" + hosts + "?timeoutMillis=" + timeoutMillis);
  }

  /** The primary that held the key's slot at the start. */
  LocalRedis ownerOf(String key) {
    return nodes.get(JedisClusterCRC16.getSlot(key) * PRIMARIES / SLOTS);
  }

  LocalRedis addReplicaOf(LocalRedis primary) throws IOException {
    LocalRedis replica = addNode();
    awaitHealth();
    Eventually.holds(() -> ask(replica, client -> client.clusterReplicate(id(primary))));
    for (LocalRedis node : nodes) {
      Eventually.holds(() -> assertThat(ask(node, Jedis::clusterNodes)).contains("slave"));
    }
    return replica;
  }

  @Override
  public void close() {
    nodes.forEach(LocalRedis::close);
  }

  private LocalRedis addNode() throws IOException {
    LocalRedis node =
        new LocalRedis(
            "cluster-enabled yes",
            "cluster-node-timeout " + nodeTimeoutMillis,
            "cluster-replica-validity-factor 0");
    for (LocalRedis other : nodes) {
      ask(node, client -> client.clusterMeet("127.0.0.1", other.port()));
    }
    nodes.add(node);
    return node;
  }

  private void awaitHealth() {
    for (LocalRedis node : nodes) {
      Eventually.holds(
          () ->
              assertThat(ask(node, Jedis::clusterInfo))
                  .contains("cluster_state:ok", "cluster_known_nodes:" + nodes.size()));
    }
  }
}
