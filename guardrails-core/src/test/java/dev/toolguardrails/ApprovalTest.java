package dev.toolguardrails;

import static dev.toolguardrails.Samples.SEARCH;
import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.details;
import static dev.toolguardrails.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ApprovalTest {
  private static final ToolCall GOOD = call("search", "{'query':'a'}");

  private final Policy.Builder policy = Policy.builder().requireApproval(Risk.WRITE);

  @Test
  void asksWhenThereIsNoApprover() {
    Decision decision = guard().check(GOOD);

    assertThat(decision.outcome()).isEqualTo(Outcome.ASK);
    assertThat(decision.systemMessage())
        .isEqualTo(
            """
        ⏸️ The search call needs approval.
        - A person must approve this call before it runs.
        The call did not run. Tell the user that it awaits approval. \
        Once they say that it is decided, send exactly the same call again, and not before.""");
  }

  @Test
  void showsTheApproverOnlyValidCallsAsTheyWouldRun() {
    List<String> seen = new CopyOnWriteArrayList<>();
    policy.approver(call -> seen.add(call.argumentsJson()));

    assertThat(guard().check(call("search", "{}")).outcome()).isEqualTo(Outcome.RETRY);
    assertThat(guard().check(call("search", "{'Query':'a'}")).isAllowed()).isTrue();
    assertThat(seen).containsExactly(json("{'query':'a'}"));
  }

  @Test
  void doesNotAskForALowerRisk() {
    Guardrails guard =
        Samples.offering(SEARCH)
            .policy(policy.build())
            .contract(ToolContract.named("search").risk(Risk.READ).build())
            .build();

    assertThat(guard.check(GOOD).isAllowed()).isTrue();
  }

  @Test
  void deniesOnNoAndOnAnException() {
    policy.approver(call -> false);
    assertThat(details(guard().check(GOOD))).isEqualTo("- Approval for this call was refused.");

    policy.approver(
        call -> {
          throw new IllegalStateException("no chat");
        });
    assertThat(details(guard().check(GOOD)))
        .isEqualTo("- Approval for this call could not be obtained.");
  }

  @Test
  void deniesWhenTheTimeIsUp() {
    policy
        .approvalTimeout(Duration.ofMillis(20))
        .approver(call -> !new CountDownLatch(1).await(1, TimeUnit.HOURS));

    Decision decision = guard().check(GOOD);

    assertThat(decision.outcome()).isEqualTo(Outcome.DENY);
    assertThat(details(decision)).isEqualTo("- Approval for this call did not come in time.");
  }

  private Guardrails guard() {
    return Samples.offering(SEARCH).repair().policy(policy.build()).build();
  }
}
