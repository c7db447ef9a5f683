package dev.toolguardrails;

import static dev.toolguardrails.Samples.BATCH;
import static dev.toolguardrails.Samples.batch;
import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.codes;
import static dev.toolguardrails.Samples.details;
import static dev.toolguardrails.Samples.inRun;
import static dev.toolguardrails.Samples.tool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.Rule;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OrderTest {
  private static final Rule LOOK_FIRST = Rule.on("refund").after("look_up", "order_id");
  private static final ToolCall REFUND = inRun("r", "refund", "{'order_id':17}");

  @ParameterizedTest
  @EnumSource(Level.class)
  void namesTheCallToMakeFirstAtEveryLevel(Level level) {
    Guardrails guard = with(LOOK_FIRST).enforcement(Enforcement.of(level)).build();

    Decision early = guard.check(REFUND);
    guard.check(inRun("r", "mcp__shop__look_up", "{'order_id':17.0}"));

    assertThat(early.outcome()).isEqualTo(Outcome.RETRY);
    assertThat(early.systemMessage())
        .isEqualTo(
            """
            ⚠️ Invalid refund call.
            - It needs an earlier call of look_up with the same order_id.
            The call did not run. Call look_up first and read its result. Then send this call again, if it is still right.""");
    assertThat(guard.check(REFUND).isAllowed()).isTrue();
  }

  @Test
  void onlyAnAllowedCallOfTheSameRunWithTheSameValueCounts() {
    Guardrails guard =
        with(LOOK_FIRST)
            .schema(ToolSchema.named("look_up").closed().optional("order_id").build())
            .build();

    guard.check(inRun("other", "look_up", "{'order_id':17}"));
    guard.check(inRun("r", "look_up", "{'order_id':18}"));
    guard.check(inRun("r", "look_up", "{'order_id':17,'extra':1}"));
    guard.check(inRun("r", "look_up", "{}"));
    guard.checkAll(
        List.of(inRun("r", "look_up", "{'order_id':17}"), inRun("r", "look_up", "{cut")));

    assertThat(
            List.of(
                REFUND,
                inRun("r", "refund", "{}"),
                inRun("r", "refund", "{'order_id':18,'Order_Id':17}")))
        .noneMatch(call -> guard.check(call).isAllowed());
    assertThat(guard.check(inRun("r", "refund", "{'order_id':18}")).isAllowed()).isTrue();
  }

  @Test
  void aCallCountsForThoseAfterItInItsBatch() {
    Guardrails guard = with(LOOK_FIRST).schema(BATCH).build();

    assertThat(
            guard
                .check(batch("refund", "{'order_id':1}", "look_up", "{'order_id':1}"))
                .systemMessage())
        .endsWith(
            "None of the batch ran. Make that call first and read its result. Then send the batch again, if it is still right.");
    assertThat(
            guard.check(batch("look_up", "{'order_id':1}", "refund", "{'order_id':1}")).isAllowed())
        .isTrue();
    assertThat(guard.check(call("refund", "{'order_id':1}")).isAllowed()).isTrue();
  }

  @Test
  void eachItemOfAListNeedsItsOwnEarlierCallWhichMayBeRepaired() {
    Guardrails guard =
        with(Rule.on("delete").after("read_*", "paths[]", "path"))
            .catalog(ToolSet.of(tool("read_file", "{'properties':{'path':{'type':'string'}}}")))
            .repair()
            .build();
    ToolCall delete = call("delete", "{'paths':['a','b']}");

    guard.check(call("read_file", "{'Path':'a'}"));
    assertThat(details(guard.check(delete)))
        .isEqualTo(
            "- It needs an earlier call of a tool named like read_* with this call's paths[] as its path.");

    guard.check(call("read_file", "{'path':'b'}"));
    assertThat(guard.check(delete).isAllowed()).isTrue();
  }

  @Test
  void theValueMayBeLeftOutOfItAndIsNeverStored() {
    RecordingStore store = new RecordingStore();
    Guardrails guard =
        with(Rule.on("commit").after("test"))
            .adjustPolicy(policy -> policy.rule(LOOK_FIRST))
            .stateStore(store)
            .build();

    assertThat(
            Stream.of("commit", "test", "commit", "look_up")
                .map(name -> guard.check(call(name, "{'order_id':'hunter2'}")).isAllowed()))
        .containsExactly(false, true, true, true);
    assertThat(store.written).hasSize(2).noneMatch(line -> line.contains("hunter2"));
  }

  @Test
  void failsClosedWithoutItsStore() {
    Guardrails guard = with(LOOK_FIRST).stateStore(Samples.brokenStore()).build();

    assertThat(guard.check(inRun("r", "look_up", "{'order_id':17}")).isAllowed()).isTrue();
    assertThat(codes(guard.check(REFUND))).containsExactly(Violation.Code.INTERNAL_ERROR);
  }

  private static Guardrails.Builder with(Rule rule) {
    return Guardrails.builder().policy(Policy.builder().rule(rule).build());
  }
}
