package dev.toolguardrails.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolguardrails.policy.StateStore;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

@Timeout(120)
class RedisStateStoreTest {
  private static final Duration HOUR = Duration.ofHours(1);
  private static final String KEY = "test:v1:a";

  @Test
  void writesAnExpiringKeyUnderThePrefixInTheDatabase() throws IOException {
    try (LocalRedis redis = new LocalRedis();
        StateStore plain = redis.open();
        StateStore other =
            StateStore.open(
                URI.create(
                    "redis://127.0.0.1:" + redis.port() + "/2?prefix=shop:&timeoutMillis=30000"));
        Jedis client = redis.client()) {
      plain.update(KEY, HOUR, old -> "1");
      other.update(KEY, HOUR, old -> "2");

      assertThat(client.keys("guardrails:test:*")).containsExactly("guardrails:test:v1:a");
      assertThat(client.keys("*"))
          .hasSize(2)
          .allMatch(key -> key.startsWith("guardrails:") && client.ttl(key) > 0);
      assertThat(client.ttl("guardrails:test:v1:a")).isBetween(3_000L, 3_600L);
      client.select(2);
      assertThat(client.get("shop:test:v1:a")).isEqualTo("2");
    }
  }

  @Test
  void signsInAsAUserWithOnlyTheCommandsItNeeds() throws IOException {
    try (LocalRedis redis =
            new LocalRedis(
                "requirepass other", "user app on >p@ss ~guardrails:* +get +set +del +eval");
        StateStore store = StateStore.open(redis.address("app:p%40ss@"));
        StateStore wrong = StateStore.open(redis.address("app:guess@"))) {
      store.update(KEY, HOUR, old -> "1");
      assertThat(store.get(KEY)).contains("1");
      store.update(KEY, HOUR, old -> null);

      assertThatThrownBy(() -> wrong.get(KEY))
          .hasNoCause()
          .hasMessage(
              "Redis at 127.0.0.1:%d refused: WRONGPASS invalid username-password pair or user is disabled.",
              redis.port());
      assertThat(store).hasToString("RedisStateStore[127.0.0.1:%d]", redis.port());
    }
  }

  @Test
  void leavesOutAPasswordThatTheServerQuotes() throws IOException {
    try (LocalRedis redis = new LocalRedis("rename-command AUTH \"\"");
        StateStore store = StateStore.open(redis.address(":" + "long-secret".repeat(20) + "@"))) {
      assertThatThrownBy(() -> store.get(KEY))
          .hasNoCause()
          .hasMessageMatching("Redis at 127.0.0.1:\\d+ refused: ERR unknown command [`']AUTH[`']");
    }
  }

  @Test
  void outlivesARestartWithoutAFailure() throws IOException {
    try (LocalRedis redis = new LocalRedis();
        StateStore store = redis.open()) {
      store.update(KEY, HOUR, old -> "before");
      redis.close();
      redis.start();

      store.update(KEY, HOUR, old -> "after");
      assertThat(store.get(KEY)).contains("after");
    }
  }

  @Test
  void failsWhileRedisIsDownAndRecovers() throws Exception {
    try (LocalRedis redis = new LocalRedis();
        StateStore store = redis.open()) {
      redis.close();
      assertThatThrownBy(() -> store.get(KEY))
          .isInstanceOf(IllegalStateException.class)
          .hasMessageStartingWith(
              "Redis at 127.0.0.1:%d cannot be reached: Connection refused", redis.port());

      redis.start();
      Eventually.holds(() -> assertThat(store.get(KEY)).isEmpty());
    }
  }

  @Test
  void doesNotMakeEveryCallerWaitForASilentServer() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 500, InetAddress.getByName("127.0.0.1"));
        StateStore store =
            StateStore.open(
                URI.create("redis://127.0.0.1:" + silent.getLocalPort() + "?timeoutMillis=100"))) {
      Race.of(200, i -> assertThatThrownBy(() -> store.get(KEY)).hasMessageEndingWith("timed out"));

      assertThat(connectionsWaitingAt(silent)).isBetween(1, 20);
    }
  }

  @Test
  void speaksTlsOnlyToATrustedServerOfTheRightName(@TempDir Path directory) throws Exception {
    try (LocalRedis redis = new LocalRedis();
        TlsProxy proxy = new TlsProxy(redis.port(), directory)) {
      String rest = ":" + proxy.port() + "?timeoutMillis=30000";
      URI address = URI.create("rediss://127.0.0.1" + rest);
      try (StateStore trusting =
              RedisStateStore.builder(address).sslContext(proxy.context()).build();
          StateStore distrusting = StateStore.open(address);
          StateStore misnamed =
              RedisStateStore.builder(URI.create("rediss://localhost" + rest))
                  .sslContext(proxy.context())
                  .build()) {
        trusting.update(KEY, HOUR, old -> "1");

        assertThat(trusting.get(KEY)).contains("1");
        assertThatThrownBy(() -> distrusting.get(KEY)).hasMessageContaining("certification path");
        assertThatThrownBy(() -> misnamed.get(KEY))
            .hasMessageContaining("No name matching localhost");
      }
    }
  }

  @Test
  void failsOnceClosed() throws IOException {
    try (LocalRedis redis = new LocalRedis()) {
      StateStore store = redis.open();
      store.close();

      assertThatThrownBy(() -> store.get(KEY))
          .hasMessage("the store for Redis at 127.0.0.1:%d is closed", redis.port());
    }
  }

  private static int connectionsWaitingAt(ServerSocket server) throws IOException {
    server.setSoTimeout(100);
    for (int count = 0; ; count++) {
      try {
        server.accept().close();
      } catch (SocketTimeoutException none) {
        return count;
      }
    }
  }
}
