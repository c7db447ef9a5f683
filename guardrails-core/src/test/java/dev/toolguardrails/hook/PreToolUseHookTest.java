package dev.toolguardrails.hook;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.schema.JsonType;
import dev.toolguardrails.schema.ToolSchema;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PreToolUseHookTest {
  private final PreToolUseHook repairing =
      Guardrails.builder()
          .schema(ToolSchema.named("pay").type("amount", JsonType.INTEGER).build())
          .repair()
          .build();
  private final PreToolUseHook thrifty =
      call ->
          call.arguments().get("amount").intValue() > 100
              ? Decision.deny(call, "Too much.")
              : Decision.allow(call);

  @Test
  void theNextHookSeesTheRepairedCall() {
    Decision decision =
        repairing.andThen(thrifty).check(ToolCall.of("pay", Map.of("amount", "500")));

    assertThat(decision.outcome()).isEqualTo(Outcome.DENY);
    assertThat(decision.systemMessage()).isEqualTo("Too much.");
  }

  @Test
  void aChainKeepsEarlierRepairsAndEndsAtTheFirstBlock() {
    PreToolUseHook chain = repairing.andThen(thrifty);

    assertThat(chain.check(ToolCall.of("pay", Map.of("amount", "5"))).repairs())
        .containsExactly("amount: read the string as a number");
    assertThat(chain.check(ToolCall.of("pay", "{")).outcome()).isEqualTo(Outcome.RETRY);
  }
}
