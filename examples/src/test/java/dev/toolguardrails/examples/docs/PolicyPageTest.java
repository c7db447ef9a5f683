package dev.toolguardrails.examples.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PendingApproval;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Approver;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.Rule;
import dev.toolguardrails.schema.FieldChecks;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

class PolicyPageTest {
  private final List<PendingApproval> inbox = new CopyOnWriteArrayList<>();
  private final List<String> shown = new ArrayList<>();

  @Test
  void aLargeRefundRunsAfterItsLookUpAndItsApproval() {
    Guardrails guard =
        Guardrails.builder()
            .contract(ToolContract.named("look_up_order").risk(Risk.READ).build())
            .policy(
                Policy.builder()
                    .allow("look_up_order", "refund", "send_email", "search")
                    .budget(Budget.callsPerRun(200))
                    .rule(Rule.on("refund").after("look_up_order", "order_id"))
                    .rule(
                        Rule.on("refund")
                            .unlessArguments(fields -> fields.maximum("amount", 500))
                            .ask("A refund above 500 needs approval."))
                    .rule(
                        Rule.on("send_email")
                            .unlessArguments(
                                fields -> fields.check("to", FieldChecks.emailIn("example.com")))
                            .deny("Mail may go only to example.com."))
                    .rule(Rule.on("search").ratePerAgent(10, Duration.ofMinutes(1)))
                    .approver(Approver.deferring(inbox::add))
                    .build())
            .build();
    ToolCall refund = ToolCall.of("refund", "{\"order_id\":17,\"amount\":740}");

    assertThat(guard.check(refund).outcome()).isEqualTo(Outcome.RETRY);
    guard.check(ToolCall.of("look_up_order", Map.of("order_id", 17)));
    assertThat(guard.check(refund).outcome()).isEqualTo(Outcome.ASK);

    PendingApproval request = inbox.get(0);
    show(request.reason(), request.call().argumentsJson());
    guard.approve(request.id()); // or guard.reject(request.id(), "It was refunded last week.")

    assertThat(shown).containsExactly("A refund above 500 needs approval.", refund.argumentsJson());
    assertThat(guard.check(refund).isAllowed()).isTrue();
    assertThat(guard.check(ToolCall.of("send_email", Map.of("to", "a@example.org"))).outcome())
        .isEqualTo(Outcome.DENY);
  }

  @Test
  void takesAStep() {
    BooleanSupplier isOpen = () -> false;

    PreToolUseHook officeHours =
        call ->
            isOpen.getAsBoolean()
                ? Decision.allow(call)
                : Decision.deny(call, "The office is closed. Do not try again today.");
    Guardrails guard = Guardrails.builder().step(officeHours).build();

    assertThat(guard.check(ToolCall.of("ring", "{}")).outcome()).isEqualTo(Outcome.DENY);
    assertThat(guard.check(ToolCall.of("ring", "{")).outcome()).isEqualTo(Outcome.RETRY);
  }

  private void show(String reason, String arguments) {
    shown.addAll(List.of(reason, arguments));
  }
}
