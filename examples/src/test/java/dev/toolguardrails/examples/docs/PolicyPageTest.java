package dev.toolguardrails.examples.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class PolicyPageTest {
  private final List<String> asked = new CopyOnWriteArrayList<>();

  @Test
  void allowsAnApprovedRefundAndNothingUnlisted() {
    // spotless:off
    Guardrails guard = Guardrails.builder()
        .contract(ToolContract.named("read_order").risk(Risk.READ).build())
        .contract(ToolContract.named("refund").risk(Risk.ADMIN).scopes("finance").build())
        .policy(Policy.builder()
            .allow("read_*", "refund")
            .budget(Budget.callsPerRun(200))
            .budget(Budget.callsPerTool("refund", 3))
            .requireApproval(Risk.ADMIN)
            .approver(call -> askOnCall(call))
            .approvalTimeout(Duration.ofMinutes(2))
            .build())
        .build();

    Decision decision = guard.check(ToolCall.named("refund")
        .arguments(Map.of("order", 17))
        .runId("run-1")
        .scopes(Set.of("finance"))
        .build());
    // spotless:on

    assertThat(decision.isAllowed()).isTrue();
    assertThat(asked).containsExactly("{\"order\":17}");
    assertThat(guard.check(ToolCall.of("delete_order", "{}")).outcome()).isEqualTo(Outcome.DENY);
  }

  private boolean askOnCall(ToolCall call) {
    return asked.add(call.argumentsJson());
  }
}
