package dev.toolguardrails;

import static dev.toolguardrails.Samples.BATCH;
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
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.Rule;
import dev.toolguardrails.policy.StateStore;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RateTest {
  private static final Duration MINUTE = Duration.ofMinutes(1);
  private static final ToolCall PING = ToolCall.named("ping").agentId("a").build();

  private Instant now = Instant.EPOCH;
  private final StateStore store = StateStore.inMemory(() -> now);

  @Test
  void theWindowSlidesAndTheMessageSaysWhenToTryAgain() {
    Guardrails guard =
        with(Rule.on("ping").ratePerAgent(2, MINUTE))
            .enforcement(Enforcement.of(Level.DISABLED))
            .build();
    guard.check(PING);
    now = now.plusSeconds(40);
    guard.check(PING);

    Decision over = guard.check(PING);
    assertThat(over.systemMessage())
        .isEqualTo(
            """
            ⛔ Denied ping call.
            - This call is over the limit of 2 calls in 1 minute. Try again in 20 seconds.
            The call did not run. Until then, go on without it, or tell the user.""");
    assertThat(over.trustedMessage())
        .isEqualTo(
            "A tool call was blocked for now and did not run. Its tool result says when it can run.");
    assertThat(codes(over)).containsExactly(Violation.Code.BUDGET_EXCEEDED);

    now = now.plusSeconds(20);
    assertThat(guard.check(PING).isAllowed()).isTrue();
    assertThat(details(guard.check(PING))).endsWith("Try again in 40 seconds.");
  }

  @Test
  void countsForEachAgentRunOrAttribute() {
    Rule.Builder ping = Rule.on("ping");
    ToolCall first = PING.toBuilder().runId("r").attribute("user", "u").build();
    List<ToolCall> others =
        List.of(
            first.toBuilder().agentId("b").build(),
            first.toBuilder().runId("s").build(),
            first.toBuilder().attribute("user", "v").build());
    List<Rule> rules =
        List.of(
            ping.ratePerAgent(1, MINUTE),
            ping.ratePerRun(1, MINUTE),
            ping.ratePer("user", 1, MINUTE));
    for (int i = 0; i < rules.size(); i++) {
      Guardrails guard = with(rules.get(i)).build();
      guard.check(first);

      assertThat(others)
          .filteredOn(call -> guard.check(call).isAllowed())
          .containsExactly(others.get(i));
    }
  }

  @Test
  void isExactAmongGuardsThatShareAStore() {
    List<Guardrails> replicas =
        Stream.generate(() -> with(Rule.on("ping").ratePerAgent(50, MINUTE)).build())
            .limit(3)
            .toList();

    assertThat(
            IntStream.range(0, 300)
                .parallel()
                .filter(i -> replicas.get(i % 3).check(PING).isAllowed())
                .count())
        .isEqualTo(50);
  }

  @Test
  void aBatchIsCountedWholeOrNotAtAll() {
    Guardrails guard = with(Rule.on("p?ng").ratePerAgent(2, MINUTE)).schema(BATCH).build();

    assertThat(guard.check(batch("ping", "{}", "pong", "{}", "ping", "{}")).systemMessage())
        .contains(
            "This call is over the limit of 2 calls in 1 minute. Send no more than that in one batch.");
    assertThat(guard.check(call("ping", "{}")).isAllowed()).isTrue();
    assertThat(guard.check(batch("ping", "{}", "pong", "{}")).systemMessage())
        .endsWith(
            "None of the batch ran. Send the batch again when that time has passed, or now with fewer calls.");
    assertThat(guard.check(call("pong", "{}")).isAllowed()).isTrue();
  }

  @Test
  void aCallThatAnotherCapRefusesUsesNeither() {
    Guardrails guard =
        with(Rule.on("*").ratePerAgent(2, MINUTE))
            .adjustPolicy(
                policy ->
                    policy
                        .rule(Rule.on("ping").ratePerAgent(1, MINUTE))
                        .budget(Budget.callsPerRun(2)))
            .build();

    assertThat(
            Stream.of("ping", "ping", "ping", "other")
                .map(name -> guard.check(call(name, "{}")).isAllowed()))
        .containsExactly(true, false, false, true);
  }

  @Test
  void neverSaysThatRepeatingCannotWork() {
    Guardrails guard = with(Rule.on("ping").ratePerRun(1, MINUTE)).build();
    ToolCall call = inRun("r", "ping", "{}");
    guard.check(call);

    assertThat(guard.check(call).systemMessage()).isEqualTo(guard.check(call).systemMessage());
  }

  @Test
  void failsClosedWithoutItsStore() {
    Guardrails guard =
        with(Rule.on("ping").ratePerAgent(9, MINUTE)).stateStore(Samples.brokenStore()).build();

    assertThat(codes(guard.check(PING))).containsExactly(Violation.Code.INTERNAL_ERROR);
    assertThat(guard.check(call("other", "{}")).isAllowed()).isTrue();
  }

  private Guardrails.Builder with(Rule rule) {
    return Guardrails.builder()
        .clock(() -> now)
        .stateStore(store)
        .policy(Policy.builder().rule(rule).build());
  }
}
