package dev.toolguardrails.redis;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import redis.clients.jedis.Jedis;

/** A real primary and replica, watched by three sentinels that have a password of their own. */
final class LocalSentinels implements AutoCloseable {
  final LocalRedis primary = new LocalRedis("requirepass data", "masterauth data");
  final LocalRedis replica =
      new LocalRedis(
          "requirepass data", "masterauth data", "replicaof 127.0.0.1 " + primary.port());
  final List<LocalRedis> sentinels = new ArrayList<>();

  LocalSentinels(int downAfterMillis) throws IOException {
    awaitReplica();
    for (int i = 0; i < 3; i++) {
      sentinels.add(
          new LocalRedis(
              "requirepass watch",
              "sentinel monitor shop 127.0.0.1 " + primary.port() + " 2",
              "sentinel auth-pass shop data",
              "sentinel down-after-milliseconds shop " + downAfterMillis,
              "sentinel failover-timeout shop 5000"));
    }
  }

  URI address(int timeoutMillis) {
    return URI.create(
        "redis-sentinel://:data@%s/1?primary=shop&sentinelPassword=watch&timeoutMillis=%d"
            .formatted(
                sentinels.stream().map(each -> each.node().toString()).collect(joining(",")),
                timeoutMillis));
  }

  /** Waits until the replica has all that was written. */
  void awaitReplica() {
    try (Jedis client = primary.client()) {
      client.auth("data");
      Eventually.holds(
          () -> {
            client.set("mark", "1");
            assertThat(client.waitReplicas(1, 1_000)).isOne();
          });
    }
  }

  /** Waits until the sentinels know each other and the replica, and so could fail over. */
  void awaitQuorum() {
    for (LocalRedis sentinel : sentinels) {
      try (Jedis client = sentinel.client()) {
        client.auth("watch");
        Eventually.holds(() -> assertThat(client.info()).contains("slaves=1,sentinels=3"));
      }
    }
  }

  @Override
  public void close() {
    sentinels.forEach(LocalRedis::close);
    primary.close();
    replica.close();
  }
}
