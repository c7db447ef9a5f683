package dev.toolguardrails;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.Rule;
import dev.toolguardrails.policy.StateStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The rates, order and approvals that a release left in a store must still count. */
class StoredPolicyStateTest {
  private final InstantSource clock = InstantSource.fixed(Instant.parse("2026-01-01T00:00:30Z"));
  private final StateStore store = StateStore.inMemory(clock);
  private final Guardrails guard =
      Guardrails.builder()
          .stateStore(store)
          .clock(clock)
          .policy(
              Policy.builder()
                  .rule(Rule.on("search").ratePerAgent(2, Duration.ofMinutes(1)))
                  .rule(Rule.on("write").after("read", "path"))
                  .requireApproval("refund")
                  .build())
          .build();

  @BeforeEach
  void loadVersionOne() throws IOException {
    Json.parse(Files.readString(Path.of("src/test/resources/policy-state-v1.json")))
        .properties()
        .forEach(
            entry ->
                store.update(
                    entry.getKey(), Duration.ofDays(1), none -> Json.write(entry.getValue())));
  }

  @Test
  void aCallCountsTowardItsRate() {
    assertThat(check("search", "{}").outcome()).isEqualTo(Outcome.ALLOW);
    assertThat(check("search", "{}").outcome()).isEqualTo(Outcome.DENY);
  }

  @Test
  void anEarlierCallMeetsAnOrder() {
    assertThat(check("write", "{'path':'a'}").outcome()).isEqualTo(Outcome.ALLOW);
    assertThat(check("write", "{'path':'b'}").outcome()).isEqualTo(Outcome.RETRY);
  }

  @Test
  void answersHoldAndAWaitingCallCanBeApproved() {
    assertThat(check("refund", "{'order':1}").outcome()).isEqualTo(Outcome.ALLOW);
    assertThat(check("refund", "{'order':2}").systemMessage()).contains("Too late.");
    assertThat(guard.approve("d52e05f8-4c3d-4c2c-b3b1-51c7c2baa601")).isTrue();
    assertThat(check("refund", "{'order':3}").outcome()).isEqualTo(Outcome.ALLOW);
  }

  private Decision check(String name, String arguments) {
    return guard.check(
        ToolCall.named(name)
            .arguments(Samples.json(arguments))
            .agentId("clerk")
            .runId("run")
            .build());
  }
}
