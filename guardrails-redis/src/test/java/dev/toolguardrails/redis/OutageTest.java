package dev.toolguardrails.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.execute.ToolResult;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.StateStore;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class OutageTest {
  private static final ToolCall READ = ToolCall.named("count").runId("run").build();

  private final Payments payments = new Payments();
  private final Guardrails.Builder guard = Guardrails.builder();
  private LocalRedis redis;
  private StateStore store;

  @BeforeEach
  void start() throws IOException {
    redis = new LocalRedis();
    store = redis.open();
    guard.stateStore(store);
  }

  @AfterEach
  void stop() throws IOException {
    store.close();
    redis.close();
  }

  @Test
  void validationAndReadsGoOn() throws IOException {
    redis.close();
    GuardedExecutor executor = payments.executor(guard);

    assertThat(executor.execute(READ).text()).isEqualTo("0");
    assertThat(executor.execute(ToolCall.named("pay").runId("run").build()).text())
        .startsWith("⚠️ Invalid pay call. Missing required fields: order.");
  }

  @Test
  void aKeyedWriteFailsClosed() throws IOException {
    GuardedExecutor executor = payments.executor(guard.failOpen());
    redis.close();

    assertThat(executor.execute(Payments.pay("a")).text())
        .isEqualTo(
            "⚠️ pay did not run: its idempotency key could not be looked up. You may send the same call again later.");
    assertThat(executor.executeAll(List.of(READ, Payments.pay("a"))))
        .extracting(ToolResult::status)
        .containsExactly(ToolResult.Status.SKIPPED, ToolResult.Status.UNAVAILABLE);
    assertThat(payments.made).hasValue(0);
  }

  @Test
  void aBudgetFailsClosed() throws IOException {
    GuardedExecutor executor =
        payments.executor(
            guard.failOpen().policy(Policy.builder().budget(Budget.callsPerRun(100)).build()));
    assertThat(executor.execute(READ).isError()).isFalse();
    redis.close();

    assertThat(executor.execute(READ).decision().violations())
        .extracting(Violation::code)
        .containsExactly(Violation.Code.INTERNAL_ERROR);
  }

  @Test
  void aWriteThatOutlivesRedisStillGivesItsResult() {
    payments.whilePaying =
        () -> {
          redis.close();
          return null;
        };

    assertThat(payments.executor(guard).execute(Payments.pay("a")).text()).isEqualTo("payment 1");
  }
}
