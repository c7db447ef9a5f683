package dev.toolguardrails.examples.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSchema;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitecturePageTest {
  @Test
  void buildsAPack() {
    ToolPack pack =
        ToolPack.of(
            "shop",
            List.of(ToolSchema.named("cancel_order").required("order_id").build()),
            List.of(Deprecation.of("void_order", "cancel_order")));

    Decision decision =
        Guardrails.builder().pack(pack).build().check(ToolCall.of("void_order", "{}"));
    assertThat(decision.suggestions()).containsExactly("cancel_order");
    assertThat(decision.missingFields()).containsExactly("order_id");
  }
}
