package dev.toolguardrails;

import static dev.toolguardrails.Samples.BATCH;
import static dev.toolguardrails.Samples.SEARCH;
import static dev.toolguardrails.Samples.batch;
import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.codes;
import static dev.toolguardrails.Samples.details;
import static dev.toolguardrails.Samples.inRun;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.ToolSet;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BudgetTest {
  private static final ToolCall PING = inRun("r", "ping", "{}");

  private Instant now = Instant.EPOCH;

  @Test
  void admitsExactlyItsCallsUnderConcurrency() {
    Guardrails guard = with(Budget.callsPerRun(100)).build();

    assertThat(
            IntStream.range(0, 1_000).parallel().filter(i -> guard.check(PING).isAllowed()).count())
        .isEqualTo(100);
    assertThat(details(guard.check(PING)))
        .isEqualTo("- This call is over the run's budget of 100 calls.");
    assertThat(guard.check(inRun("other", "ping", "{}")).isAllowed()).isTrue();
  }

  @Test
  void countsEachToolUnderAllItsSpellings() {
    Guardrails guard = with(Budget.callsPerTool("p*", 2)).build();

    assertThat(
            Stream.of("ping", "pong", "mcp__s__PING", "ping", "other")
                .map(name -> guard.check(call(name, "{}")).isAllowed()))
        .containsExactly(true, true, true, false, true);
  }

  @Test
  void endsWhenItsTimeIsUp() {
    Guardrails guard = with(Budget.timePerTool("ping", Duration.ofSeconds(90))).build();
    guard.check(PING);

    now = now.plusSeconds(90);
    assertThat(guard.check(PING).isAllowed()).isTrue();
    now = now.plusSeconds(1);
    assertThat(details(guard.check(PING)))
        .isEqualTo("- This call is over the run's budget of 1m30s for this tool.");
  }

  @Test
  void isNotUsedUpByCallsThatDoNotRun() {
    Guardrails guard =
        with(Budget.callsPerRun(2))
            .catalog(ToolSet.of(SEARCH))
            .schema(BATCH)
            .adjustPolicy(policy -> policy.requireApproval("pay"))
            .build();
    ToolCall ping = call("ping", "{}");

    assertThat(
            List.of(
                call("search", "{}"), call("pay", "{}"), batch("a", "{}", "b", "{}", "c", "{}")))
        .noneMatch(call -> guard.check(call).isAllowed());
    assertThat(guard.checkAll(List.of(ping, ping, ping))).noneMatch(Decision::isAllowed);
    assertThat(guard.check(batch("a", "{}", "b", "{}")).isAllowed()).isTrue();
    assertThat(codes(guard.check(ping))).containsExactly(Violation.Code.BUDGET_EXCEEDED);
  }

  @Test
  void tellsAGoodCallWhyItsBatchDidNotRun() {
    List<Decision> decisions =
        Samples.offering(SEARCH)
            .build()
            .checkAll(List.of(call("search", "{'query':'a'}"), call("search", "{}")));

    assertThat(decisions.get(0).systemMessage())
        .isEqualTo(
            """
        ⚠️ Invalid search call.
        - This call is fine, but call 2 of its batch was blocked.
        None of the batch ran. Send this call again unchanged.""");
  }

  @Test
  void failsClosedWithoutItsStoreAndLeavesOtherToolsAlone() {
    Guardrails guard =
        with(Budget.callsPerTool("ping", 5)).stateStore(Samples.brokenStore()).failOpen().build();

    assertThat(codes(guard.check(PING))).containsExactly(Violation.Code.INTERNAL_ERROR);
    assertThat(guard.check(inRun("r", "other", "{}")).isAllowed()).isTrue();
  }

  private Guardrails.Builder with(Budget budget) {
    return Guardrails.builder().clock(() -> now).policy(Policy.builder().budget(budget).build());
  }
}
