package dev.toolguardrails;

import static dev.toolguardrails.Samples.BATCH;
import static dev.toolguardrails.Samples.SEARCH;
import static dev.toolguardrails.Samples.batch;
import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.codes;
import static dev.toolguardrails.Samples.inRun;
import static dev.toolguardrails.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PendingApproval;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OwnStepsTest {
  private static final ToolCall GOOD = inRun("r", "search", "{'query':'a'}");
  private static final PreToolUseHook CLOSED =
      call ->
          call.name().equals("search")
              ? Decision.deny(call, "The office is closed.")
              : Decision.allow(call);

  private final List<AuditEvent> events = new ArrayList<>();
  private final Guardrails.Builder builder =
      Guardrails.builder().catalog(ToolSet.of(SEARCH)).schema(BATCH).listener(events::add);

  @Test
  void aStepsDenialIsAuditedUsesNoBudgetAsksNobodyAndStopsTheRun() {
    AtomicInteger asked = new AtomicInteger();
    Policy policy =
        Policy.builder()
            .budget(Budget.callsPerRun(1))
            .requireApproval("search")
            .approver(call -> asked.incrementAndGet() > 0)
            .build();
    Guardrails guard = builder.policy(policy).step(CLOSED).stopAfterFailedRounds(3).build();

    assertThat(guard.check(GOOD).systemMessage()).isEqualTo("The office is closed.");
    assertThat(guard.check(GOOD).outcome()).isEqualTo(Outcome.DENY);
    assertThat(guard.check(GOOD).outcome()).isEqualTo(Outcome.STOP);
    assertThat(events).extracting(AuditEvent::type).containsOnly(AuditEvent.Type.POLICY_DENIED);
    assertThat(asked).hasValue(0);
    assertThat(guard.check(inRun("r", "other", "{}")).isAllowed()).isTrue();
  }

  @ParameterizedTest
  @EnumSource(Level.class)
  void itReachesInsideABatchAtEveryLevel(Level level) {
    Decision decision =
        builder
            .enforcement(Enforcement.of(level))
            .step(CLOSED)
            .build()
            .check(batch("other", "{}", "search", "{'query':'a'}"));

    assertThat(decision.systemMessage())
        .isEqualTo(
            """
            ⛔ Denied batch call.
            Call 2 of 2 (calls[1]): ⛔ Denied search call.
            - The office is closed.
            None of the batch ran. Do not send call 2 again; you may send the rest.""");
  }

  @Test
  void itSeesOnlyValidCallsAsRepaired() {
    List<String> seen = new ArrayList<>();
    Guardrails guard =
        builder
            .repair()
            .step(
                call -> {
                  seen.add(call.argumentsJson());
                  return Decision.allow(call);
                })
            .build();

    guard.check(call("search", "{}"));
    guard.check(call("search", "{'Query':'a'}"));

    assertThat(seen).containsExactly(json("{'query':'a'}"));
  }

  @Test
  void aCallThatItChangesIsCheckedAgain() {
    builder.policy(Policy.builder().deny("wipe").build());
    builder.step(
        call ->
            call.attributes().isEmpty() || call.name().equals("batch")
                ? Decision.allow(call)
                : Decision.allow(
                    call.toBuilder()
                        .name(call.attributes().get("name"))
                        .arguments(json(call.attributes().get("with")))
                        .build()));
    Guardrails guard = builder.build();

    assertThat(guard.check(changedTo(GOOD, "search", "{}")).outcome()).isEqualTo(Outcome.RETRY);
    assertThat(guard.check(changedTo(GOOD, "wipe", "{}")).outcome()).isEqualTo(Outcome.DENY);
    assertThat(
            guard
                .check(changedTo(batch("search", "{'query':'a'}"), "search", "{'query':'b'}"))
                .call()
                .argumentsJson())
        .isEqualTo(json("{'calls':[{'tool':'search','input':{'query':'b'}}]}"));
  }

  @Test
  void itsAskIsAPendingApproval() {
    Guardrails guard =
        builder
            .step(
                call ->
                    Decision.builder(Outcome.ASK, call).systemMessage("It is after hours.").build())
            .build();

    PendingApproval pending = guard.check(GOOD).pendingApprovals().get(0);
    guard.approve(pending.id());

    assertThat(pending.reason()).isEqualTo("It is after hours.");
    assertThat(guard.check(GOOD).isAllowed()).isTrue();
  }

  @Test
  void itsStopEndsTheRunAndItsExceptionBlocksEvenWhenFailingOpen() {
    assertThat(
            Guardrails.builder()
                .step(call -> Decision.builder(Outcome.STOP, call).systemMessage("Enough.").build())
                .build()
                .check(GOOD)
                .outcome())
        .isEqualTo(Outcome.STOP);
    assertThat(codes(builder.failOpen().step(call -> Decision.allow(null)).build().check(GOOD)))
        .containsExactly(Violation.Code.INTERNAL_ERROR);
  }

  private static ToolCall changedTo(ToolCall call, String name, String arguments) {
    return call.toBuilder().attribute("name", name).attribute("with", arguments).build();
  }
}
