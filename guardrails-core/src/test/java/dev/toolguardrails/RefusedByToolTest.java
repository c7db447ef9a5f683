package dev.toolguardrails;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A call that the guard allowed, and whose arguments the tool then refused. */
class RefusedByToolTest {
  private static final ToolSet TOOLS =
      ToolSet.of(ToolDefinition.of("list", "{\"required\":[\"range\"]}"));
  private static final ToolCall CALL =
      ToolCall.named("list").arguments("{\"range\":1}").tools(TOOLS).runId("run").build();
  private static final ToolCall INVALID = CALL.toBuilder().arguments("{}").build();

  private final List<AuditEvent> events = new ArrayList<>();
  private final Guardrails guard =
      Guardrails.builder().stopAfterFailedRounds(3).listener(events::add).build();

  @Test
  void isToldAndRecorded() {
    assertThat(refuse(guard).systemMessage())
        .isEqualTo(
            """
            ⚠️ Invalid list call.
            - The tool could not read these arguments (too wide).
            The call did not run. Fix it and send it again.""");
    assertThat(events)
        .extracting(event -> event.outcome().orElseThrow())
        .containsExactly(Outcome.ALLOW, Outcome.RETRY);
  }

  @Test
  void countsWithOtherFailuresThroughAChain() {
    PreToolUseHook chain = ((PreToolUseHook) Decision::allow).andThen(guard);
    refuse(chain);
    chain.check(INVALID);

    assertThat(refuse(chain).outcome()).isEqualTo(Outcome.STOP);
  }

  @Test
  void aCallThatRanEndsTheStreak() {
    refuse(guard);
    refuse(guard);
    guard.check(CALL);

    assertThat(guard.check(INVALID).outcome()).isEqualTo(Outcome.RETRY);
  }

  @Test
  void aPlainHookAsksForAnotherTry() {
    assertThat(refuse(Decision::allow).systemMessage())
        .isEqualTo(
            "The tool could not read these arguments (too wide). The call did not run. Fix it and send it again.");
  }

  private static Decision refuse(PreToolUseHook hook) {
    assertThat(hook.check(CALL).isAllowed()).isTrue();
    return hook.refusedByTool(CALL, "too wide");
  }
}
