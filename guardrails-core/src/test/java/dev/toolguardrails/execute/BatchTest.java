package dev.toolguardrails.execute;

import static dev.toolguardrails.execute.Bench.call;
import static dev.toolguardrails.execute.Bench.valid;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BatchTest {
  private final Bench bench = Bench.keyed();

  private static ToolCall act(String what, String key) {
    return ToolCall.of("act", Map.of("what", what, "key", key));
  }

  @Test
  void runsEveryCallInOrder() {
    assertThat(bench.executor().executeAll(List.of(act("a", "1"), act("b", "2"), act("a", "1"))))
        .extracting(ToolResult::text)
        .containsExactly("run 1", "run 2", "run 1");
  }

  @Test
  void anEmptyBatchHasNoResults() {
    assertThat(bench.executor().executeAll(List.of())).isEmpty();
  }

  @Test
  void runsNothingAndUsesNoBudgetIfOneCallIsInvalid() {
    bench.guard.policy(Policy.builder().budget(Budget.callsPerRun(2)).build());
    GuardedExecutor executor = bench.executor();

    assertThat(executor.executeAll(List.of(valid(), call("{}"))))
        .extracting(ToolResult::status)
        .containsOnly(Status.BLOCKED);
    assertThat(bench.runs).hasValue(0);
    assertThat(executor.executeAll(List.of(act("a", "1"), act("b", "2"))))
        .noneMatch(ToolResult::isError);
  }

  @Test
  void runsNothingIfAKeyIsMissingOrTaken() {
    GuardedExecutor executor = bench.executor();
    executor.execute(act("earlier", "taken"));

    List<ToolResult> results =
        executor.executeAll(List.of(act("a", "1"), act("b", "1"), act("c", "taken")));

    assertThat(results)
        .extracting(ToolResult::status)
        .containsExactly(Status.SKIPPED, Status.KEY_CONFLICT, Status.KEY_CONFLICT);
    assertThat(executor.executeAll(List.of(act("a", "1"), call("{'what':'d'}"))))
        .extracting(ToolResult::status)
        .containsOnly(Status.BLOCKED);
    assertThat(results.get(0).text())
        .isEqualTo(
            "⚠️ act did not run: another call of its batch was refused. Send it again if it is still needed.");
    assertThat(executor.execute(act("b", "1")).text()).isEqualTo("run 2");
  }

  @Test
  void skipsTheCallsAfterAFailure() {
    bench.running(
        run -> {
          Require.that(bench.runs.get() == 1, "broken");
          return "done";
        });

    assertThat(
            bench
                .executor()
                .executeAll(List.of(act("a", "1"), act("b", "2"), act("c", "3"), act("d", "4"))))
        .extracting(ToolResult::status)
        .containsExactly(Status.OK, Status.OUTCOME_UNKNOWN, Status.SKIPPED, Status.SKIPPED);
  }
}
