package dev.toolguardrails.examples.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.agent.tool.Tool;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.execute.Fixtures;
import dev.toolguardrails.execute.FunctionTools;
import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.execute.ToolResult;
import dev.toolguardrails.execute.ToolSource;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.langchain4j.LangChain4jTools;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExecutorPageTest {
  static class Clerk {
    @Tool
    String hours() {
      return "9 to 5";
    }
  }

  private static final String REFUND_SCHEMA =
      """
      {"type":"object","required":["refund_id","cents"],
       "properties":{"refund_id":{"type":"string"},"cents":{"type":"integer"}}}""";

  private final List<Integer> refunded = new ArrayList<>();

  private String refund(int cents) {
    refunded.add(cents);
    return "refunded";
  }

  private String run(ToolCall call) {
    return refund(call.arguments().get("cents").intValue());
  }

  @Test
  void theHookAlone() {
    Guardrails guard = Guardrails.builder().build();
    ToolSet offered = ToolSet.of(ToolDefinition.of("refund", REFUND_SCHEMA));
    String name = "refund";
    String argumentsJson = "{\"refund_id\":\"r-1\"}";
    String runId = "run-1";

    ToolCall call =
        ToolCall.named(name)
            .arguments(argumentsJson)
            .tools(offered)
            .runId(runId)
            .rewritable(true)
            .build();
    Decision decision = guard.check(call);
    String reply =
        decision.isAllowed()
            ? decision.withWarnings(run(decision.call()))
            : decision.systemMessage();

    assertThat(reply).startsWith("⚠️ Invalid refund call. Missing required fields: cents.");
    assertThat(refunded).isEmpty();
  }

  @Test
  void theExecutor(@TempDir Path directory) throws IOException {
    Guardrails guard =
        Guardrails.builder()
            .contract(
                ToolContract.named("refund")
                    .idempotencyKeyField("refund_id")
                    .timeout(Duration.ofSeconds(10))
                    .build())
            .build();
    ToolSource tools =
        FunctionTools.builder()
            .add(
                ToolDefinition.of("refund", REFUND_SCHEMA),
                run -> refund(run.arguments().get("cents").intValue()))
            .build();
    GuardedExecutor executor = GuardedExecutor.builder(guard).source(tools).build();

    ToolCall call = ToolCall.of("refund", "{\"refund_id\": \"r-1\", \"cents\": 500}");
    ToolResult first = executor.execute(call); // runs
    ToolResult second = executor.execute(call); // the same result; nothing runs

    assertThat(List.of(first.text(), second.text())).containsOnly("refunded");
    assertThat(refunded).containsExactly(500);

    ToolCall keyed = call.toBuilder().attribute(GuardedExecutor.IDEMPOTENCY_KEY, "order-7").build();

    GuardedExecutor recording =
        GuardedExecutor.builder(guard).source(Fixtures.record(tools, directory)).build();
    recording.execute(keyed);

    GuardedExecutor replaying =
        GuardedExecutor.builder(guard).source(Fixtures.replay(directory)).build();

    assertThat(
            replaying
                .execute(ToolCall.of("refund", "{\"refund_id\":\"r-2\",\"cents\":500}"))
                .text())
        .isEqualTo("refunded");
    assertThat(refunded).hasSize(2);
  }

  @Test
  void langChain4jTools() {
    Guardrails guard =
        Guardrails.builder().contract(ToolContract.named("hours").risk(Risk.READ).build()).build();

    GuardedExecutor executor =
        GuardedExecutor.builder(guard)
            .source(LangChain4jTools.ofObjects(new Clerk()))
            .retries(2, Duration.ofMillis(200))
            .build();

    assertThat(executor.execute(ToolCall.of("hours", "{}")).text()).isEqualTo("9 to 5");
  }
}
