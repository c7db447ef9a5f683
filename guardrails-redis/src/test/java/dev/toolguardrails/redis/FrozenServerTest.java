package dev.toolguardrails.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.StateStore;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

@Timeout(120)
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "it freezes a process with a signal")
class FrozenServerTest {
  private static final String KEY = "test:v1:a";

  @Test
  void afterOneTimeOutNoCheckGoesToItUntilItAnswers() throws Exception {
    try (LocalRedis redis = new LocalRedis();
        FaultyProxy proxy = new FaultyProxy(redis.port());
        StateStore store = StateStore.open(proxy.address(500))) {
      Guardrails guard =
          Guardrails.builder()
              .policy(Policy.builder().budget(Budget.callsPerTool("pay", 100)).build())
              .stateStore(store)
              .build();
      Eventually.holds(() -> store.get(KEY));
      redis.freeze();
      assertThat(guard.check(call("search", "first")).isAllowed()).isTrue();

      // For as long as it takes the background thread to time out several times.
      for (int i = 0; proxy.sent().split(":first", -1).length < 6; i++) {
        assertThat(guard.check(call("search", "later-" + i)).isAllowed()).isTrue();
        assertThat(guard.check(call("pay", "later-" + i)).isAllowed()).isFalse();
        Thread.sleep(50);
      }
      assertThat(proxy.sent()).doesNotContain("later-");

      redis.thaw();
      Eventually.holds(() -> assertThat(guard.check(call("pay", "last")).isAllowed()).isTrue());
    }
  }

  @Test
  void aWriteThatTimedOutDoesNotCountWhenTheServerWakes() throws Exception {
    try (LocalRedis redis = new LocalRedis();
        FaultyProxy proxy = new FaultyProxy(redis.port());
        StateStore store = StateStore.open(proxy.address(2_000))) {
      Eventually.holds(() -> store.update(KEY, Duration.ofHours(1), old -> "before"));

      assertThatIllegalStateException()
          .isThrownBy(() -> store.update(KEY, Duration.ofHours(1), old -> freeze(redis)))
          .withMessage("Redis at 127.0.0.1:%d cannot be reached: Read timed out", proxy.port());
      redis.thaw();

      Eventually.holds(() -> assertThat(store.get(KEY)).contains("before"));
    }
  }

  @Test
  void closingEndsTheSearchForAnAnswer() throws Exception {
    try (LocalRedis redis = new LocalRedis()) {
      StateStore store = redis.open();
      redis.close();
      assertThatIllegalStateException().isThrownBy(() -> store.get(KEY));
      assertThat(threadNames()).contains("guardrails-redis-recovery");

      store.close();

      Eventually.holds(() -> assertThat(threadNames()).doesNotContain("guardrails-redis-recovery"));
    }
  }

  private static List<String> threadNames() {
    return Thread.getAllStackTraces().keySet().stream().map(Thread::getName).toList();
  }

  private static String freeze(LocalRedis redis) {
    redis.freeze();
    return "after";
  }

  private static ToolCall call(String tool, String run) {
    return ToolCall.named(tool).runId(run).build();
  }
}
