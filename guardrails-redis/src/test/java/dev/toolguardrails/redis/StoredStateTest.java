package dev.toolguardrails.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.Progression;
import dev.toolguardrails.policy.StateStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;

/** State that an earlier release left in Redis must still count. */
class StoredStateTest {
  @Test
  void readsVersionOne() throws IOException {
    try (LocalRedis redis = new LocalRedis();
        Jedis client = redis.client();
        StateStore store = redis.open()) {
      Json.parse(Files.readString(Path.of("src/test/resources/state-v1.json")))
          .properties()
          .forEach(entry -> client.set(entry.getKey(), Json.write(entry.getValue())));
      Guardrails.Builder guard = Guardrails.builder().tools(Payments.TOOLS).stateStore(store);
      Guardrails budgeted =
          guard.policy(Policy.builder().budget(Budget.callsPerRun(100)).build()).build();
      Guardrails progressive =
          guard
              .enforcement(
                  Enforcement.builder()
                      .level(Level.SOFT)
                      .progression(Progression.builder().build())
                      .build())
              .build();

      assertThat(budgeted.check(ToolCall.named("pay").runId("run").build()).outcome())
          .as("the fifth failed round")
          .isEqualTo(Outcome.STOP);
      assertThat(Stream.of("a", "b").map(order -> budgeted.check(Payments.pay(order)).isAllowed()))
          .as("calls 100 and 101")
          .containsExactly(true, false);
      assertThat(
              Stream.of("clerk", "newcomer")
                  .map(
                      agent ->
                          progressive
                              .check(ToolCall.named("pay").agentId(agent).build())
                              .isAllowed()))
          .as("after ten failures, and after none")
          .containsExactly(false, true);
    }
  }
}
