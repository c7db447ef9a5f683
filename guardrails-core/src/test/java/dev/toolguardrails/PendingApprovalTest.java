package dev.toolguardrails;

import static dev.toolguardrails.Samples.BATCH;
import static dev.toolguardrails.Samples.SEARCH;
import static dev.toolguardrails.Samples.batch;
import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.codes;
import static dev.toolguardrails.Samples.details;
import static dev.toolguardrails.Samples.inRun;
import static dev.toolguardrails.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditListener;
import dev.toolguardrails.execute.FunctionTools;
import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.execute.ToolResult;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PendingApproval;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.policy.Approver;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.Rule;
import dev.toolguardrails.policy.StateStore;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolSet;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PendingApprovalTest {
  private static final ToolCall CALL =
      ToolCall.named("search")
          .arguments(json("{'query':'a'}"))
          .agentId("clerk")
          .attribute("user", "u")
          .runId("r")
          .build();

  private Instant now = Instant.EPOCH;
  private final StateStore store = StateStore.inMemory(() -> now);
  private final List<AuditEvent> events = new CopyOnWriteArrayList<>();
  private final Policy.Builder policy = Policy.builder().requireApproval("search");

  @Test
  void anotherProcessApprovesAndTheCallRunsOnceInALaterRun() {
    Decision asked = replica().check(CALL);
    String id = asked.pendingApprovals().get(0).id();
    ToolCall again = CALL.toBuilder().runId("next").arguments(" { \"query\" : \"a\" }").build();

    assertThat(asked.systemMessage() + asked.trustedMessage()).doesNotContain(id);
    assertThat(idOf(CALL)).isEqualTo(id);
    assertThat(replica().approve(id, "Just this once.")).isTrue();
    assertThat(replica().check(again).withWarnings("done"))
        .isEqualTo("done\n\nThe person who approved this call adds: Just this once.");
    assertThat(idOf(again)).isNotEqualTo(id);
    assertThat(replica().approve(id)).isFalse();
    assertThat(replica().check(again).outcome()).isEqualTo(Outcome.ASK);
  }

  @Test
  void eachStepIsAuditedUnderTheId() {
    String id = idOf(CALL);
    replica().approve(id);
    replica().check(CALL);

    assertThat(events)
        .extracting(
            event ->
                event.type()
                    + " "
                    + event.outcome().map(Outcome::name).orElse("-")
                    + " "
                    + event.tool()
                    + " "
                    + event.agentId().orElseThrow()
                    + " "
                    + event.approvals())
        .containsExactly(
            "POLICY_DENIED ASK search clerk [" + id + "]",
            "APPROVAL_GRANTED - search clerk [" + id + "]",
            "TOOL_CALL_CHECKED ALLOW search clerk [" + id + "]");
    assertThat(events)
        .extracting(AuditEvent::argumentsHash)
        .containsOnly(events.get(0).argumentsHash());
  }

  @Test
  void itCoversOnlyThatCallByThatCaller() {
    String id = idOf(CALL);
    replica().approve(id);

    assertThat(
            List.of(
                CALL.toBuilder().arguments(json("{'query':'b'}")).build(),
                CALL.toBuilder().arguments(json("{'query':'" + id + "'}")).build(),
                CALL.toBuilder().name("mcp__other__search").build(),
                CALL.toBuilder().agentId("other").build(),
                CALL.toBuilder().attribute("user", "v").build(),
                CALL.toBuilder().scopes(Set.of("x")).build()))
        .allMatch(call -> replica().check(call).outcome() == Outcome.ASK);
    assertThat(replica().check(CALL).isAllowed()).isTrue();
  }

  @Test
  void aRejectionsReasonReachesTheModelUntilItExpires() {
    String id = idOf(CALL);

    assertThat(replica().reject(id, "Ask billing\ninstead.")).isTrue();
    assertThat(replica().approve(id)).isFalse();
    assertThat(details(replica().check(CALL)))
        .isEqualTo("- Approval for this call was refused. Ask billing instead.");
    assertThat(events.get(1).type()).isEqualTo(AuditEvent.Type.APPROVAL_REJECTED);
    now = now.plus(Duration.ofDays(1));
    assertThat(replica().check(CALL).outcome()).isEqualTo(Outcome.ASK);
  }

  @Test
  void aRequestAndItsApprovalExpire() {
    policy.approvalExpiry(Duration.ofMinutes(10));
    PendingApproval first = replica().check(CALL).pendingApprovals().get(0);
    now = first.expiresAt();
    assertThat(now).isEqualTo(Instant.EPOCH.plusSeconds(600));
    assertThat(replica().approve(first.id())).isFalse();

    assertThat(replica().approve(idOf(CALL))).isTrue();
    now = now.plusSeconds(600);
    assertThat(replica().check(CALL).outcome()).isEqualTo(Outcome.ASK);
    assertThat(replica().approve("made up")).isFalse();
  }

  @Test
  void ofReplicasThatRaceForItOneRunsTheCall() {
    replica().approve(idOf(CALL));
    List<Guardrails> replicas = List.of(replica(), replica());

    assertThat(
            IntStream.range(0, 100)
                .parallel()
                .filter(i -> replicas.get(i % 2).check(CALL).isAllowed())
                .count())
        .isEqualTo(1);
  }

  @Test
  void aBatchGivesOneForEachCallAsItWouldRunAndRunsWhenAllAreApproved() {
    ToolCall batch =
        batch(
            "search",
            "{'Query':'a'}",
            "other",
            "{}",
            "search",
            "{'query':'a'}",
            "search",
            "{'query':'b'}");
    List<PendingApproval> pending = replica().check(batch).pendingApprovals();
    assertThat(pending)
        .extracting(each -> each.call().argumentsJson())
        .containsExactly(json("{'query':'a'}"), json("{'query':'a'}"), json("{'query':'b'}"));

    replica().approve(pending.get(0).id());
    replica().approve(pending.get(2).id());
    assertThat(replica().check(batch).pendingApprovals())
        .extracting(PendingApproval::id)
        .containsExactly(pending.get(1).id());

    replica().approve(pending.get(1).id());
    assertThat(replica().check(batch).isAllowed()).isTrue();
    assertThat(replica().check(batch).pendingApprovals()).hasSize(3);
  }

  @Test
  void anApproverThatAnswersPendingIsAskedOnce() {
    List<PendingApproval> inbox = new CopyOnWriteArrayList<>();
    policy.approver(Approver.deferring(inbox::add));

    assertThat(List.of(idOf(CALL), idOf(CALL))).containsOnly(inbox.get(0).id());
    replica().approve(inbox.get(0).id());
    assertThat(replica().check(CALL).isAllowed()).isTrue();
    assertThat(inbox).hasSize(1);
  }

  @Test
  void anAnswerMayComeBeforeTheApproverReturns() {
    policy.approver(Approver.deferring(request -> replica().approve(request.id())));

    replica().check(CALL);

    assertThat(replica().check(CALL).isAllowed()).isTrue();
  }

  @Test
  void aYesForACallThatWasHeldBackIsNotAskedForAgain() {
    List<String> asked = new CopyOnWriteArrayList<>();
    policy.approver(
        call -> asked.add(call.argumentsJson()) && call.argumentsJson().contains("\"a\""));

    replica().checkAll(List.of(CALL, call("search", "{'query':'b'}")));

    assertThat(replica().check(CALL).isAllowed()).isTrue();
    assertThat(asked).hasSize(2);
  }

  @Test
  void waitingUsesNoBudgetAndNobodyIsAskedAboutACallOverIt() {
    policy.budget(Budget.callsPerRun(1));
    String id = idOf(CALL);
    assertThat(replica().check(inRun("r", "other", "{}")).isAllowed()).isTrue();
    assertThat(codes(replica().check(inRun("r", "search", "{'query':'b'}"))))
        .containsExactly(Violation.Code.BUDGET_EXCEEDED);

    replica().approve(id);

    assertThat(replica().check(CALL).isAllowed()).isFalse();
    assertThat(replica().check(CALL.toBuilder().runId("next").build()).isAllowed()).isTrue();
  }

  @Test
  void anOrderThatWasMetWhenItWasAskedHoldsInTheNextRun() {
    policy.rule(Rule.on("search").after("plan"));
    assertThat(replica().check(CALL).outcome()).isEqualTo(Outcome.RETRY);
    replica().check(inRun("r", "plan", "{}"));
    replica().approve(idOf(CALL));
    ToolCall next = CALL.toBuilder().runId("next").build();

    assertThat(replica().check(next).isAllowed()).isTrue();
    assertThat(replica().check(next).outcome()).isEqualTo(Outcome.RETRY);
  }

  @Test
  void anApprovalThatCannotBeRecordedDoesNotCount() {
    String id = idOf(CALL);
    AuditListener full =
        new AuditListener() {
          @Override
          public void onEvent(AuditEvent event) {
            throw new IllegalStateException("disk full");
          }

          @Override
          public boolean isRequired() {
            return true;
          }
        };

    assertThatIllegalStateException()
        .isThrownBy(() -> builder().listener(full).build().approve(id))
        .withMessage("the approval could not be recorded, so it is still pending");
    assertThat(idOf(CALL)).isEqualTo(id);
    replica().approve(id);
    assertThat(builder().listener(full).build().check(CALL).isAllowed()).isFalse();
    assertThat(replica().check(CALL).isAllowed()).isTrue();
  }

  @Test
  void withoutItsStoreACallStillWaitsAndAnApproverStillAnswers() {
    Decision waiting = builder().stateStore(Samples.brokenStore()).build().check(CALL);
    policy.approver(call -> true);

    assertThat(waiting.outcome()).isEqualTo(Outcome.ASK);
    assertThat(waiting.pendingApprovals()).isEmpty();
    assertThat(builder().stateStore(Samples.brokenStore()).build().check(CALL).isAllowed())
        .isTrue();
  }

  @Test
  void theExecutorRunsItOnce() {
    AtomicInteger runs = new AtomicInteger();
    Guardrails guard =
        builder()
            .contract(
                ToolContract.named("search")
                    .idempotency(ToolContract.Idempotency.AT_MOST_ONCE)
                    .build())
            .build();
    GuardedExecutor executor =
        GuardedExecutor.builder(guard)
            .source(FunctionTools.builder().add(SEARCH, run -> runs.incrementAndGet()).build())
            .build();

    replica().approve(executor.execute(CALL).decision().pendingApprovals().get(0).id());

    assertThat(executor.execute(CALL).text()).isEqualTo("1");
    assertThat(executor.execute(CALL).status()).isEqualTo(ToolResult.Status.BLOCKED);
    assertThat(runs).hasValue(1);
  }

  private String idOf(ToolCall call) {
    return replica().check(call).pendingApprovals().get(0).id();
  }

  private Guardrails replica() {
    return builder().build();
  }

  private Guardrails.Builder builder() {
    return Guardrails.builder()
        .catalog(ToolSet.of(SEARCH))
        .schema(BATCH)
        .repair()
        .policy(policy.build())
        .clock(() -> now)
        .stateStore(store)
        .listener(events::add);
  }
}
