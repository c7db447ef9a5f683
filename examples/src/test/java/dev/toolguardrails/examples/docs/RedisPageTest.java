package dev.toolguardrails.examples.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.redis.RedisStateStore;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.URI;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import redis.embedded.RedisServer;

class RedisPageTest {
  @Test
  void twoReplicasShareABudget() throws IOException {
    int port;
    try (ServerSocket free = new ServerSocket(0)) {
      port = free.getLocalPort();
    }
    RedisServer redis = RedisServer.newRedisServer().port(port).setting("save \"\"").build();
    redis.start();
    String address = "redis://127.0.0.1:" + port + "?timeoutMillis=30000";
    try (Guardrails first = replica(address);
        Guardrails second = replica(address)) {
      ToolCall call = ToolCall.named("search").runId("run-1").build();

      assertThat(
              IntStream.range(0, 150)
                  .filter(i -> (i % 2 == 0 ? first : second).check(call).isAllowed()))
          .hasSize(100);
    } finally {
      redis.stop();
    }
  }

  private static Guardrails replica(String address) {
    Guardrails guard =
        Guardrails.builder()
            .stateStore(RedisStateStore.builder(URI.create(address)).prefix("shop:").build())
            .policy(Policy.builder().budget(Budget.callsPerRun(100)).build())
            .build();
    return guard;
  }
}
