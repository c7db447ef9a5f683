package dev.toolguardrails;

import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.named;
import static dev.toolguardrails.Samples.offering;
import static dev.toolguardrails.Samples.tool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.Rule;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Entries that would match nothing, and so leave a tool open without a word. */
class SilentMistakesTest {
  private final Sinks sinks = new Sinks();

  @AfterEach
  void stopListening() {
    sinks.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "delete_.*",
        ".*",
        "^wipe$",
        "wipe|drop",
        "wipe drop",
        "wipe,drop",
        "wipe - drop",
        "// old",
        "wipe.",
        "ｗｉｐｅ",
        "“wipe”",
        "'wipe'"
      })
  void warnsOfAnEntryThatCannotBeAGlob(String entry) {
    Guardrails guard = Guardrails.builder().policy(Policy.builder().deny(entry).build()).build();

    assertThat(sinks.logLines())
        .containsExactly(
            "tool_policy_problem: deny has the entry \""
                + entry
                + "\", which is unlikely to match any tool. An entry is one name, in which only * and ? are wildcards.");
    assertThat(guard.lint(named("wipe", "drop", "delete_all")))
        .singleElement()
        .asString()
        .contains("the policy has it under deny, but it fits no tool");
  }

  @Test
  void takesRealGlobsInSilence() {
    Guardrails.builder()
        .policy(Policy.builder().deny("notes.*", "mcp__a-b__?et_*", "a/b:c", "删除").build())
        .build();

    assertThat(sinks.logLines()).isEmpty();
  }

  @Test
  void logsWhatASecondPolicyDropsButNotWhatAdjustingKeeps() {
    Guardrails.Builder builder =
        Guardrails.builder()
            .policy(Policy.builder().deny("wipe", "drop").readOnly().build())
            .adjustPolicy(policy -> policy.deny("x"));
    assertThat(sinks.logLines()).isEmpty();

    builder.policy(Policy.builder().deny("drop").build());

    assertThat(sinks.logLines())
        .containsExactly(
            "tool_policy_problem: policy(...) replaced an earlier policy, and so dropped deny [wipe, x], readOnly. To add to a policy, use adjustPolicy(...).");
  }

  @Test
  void logsARuleForAFieldThatTheToolLacksAtFirstUse() {
    Guardrails guard =
        offering(tool("pay", "{'properties':{'arg0':{'type':'number'}}}"))
            .schema(ToolSchema.named("pay").maximum("amount", 500).build())
            .build();

    guard.check(call("pay", "{'arg0':900}"));
    guard.check(call("pay", "{'arg0':900}"));

    assertThat(sinks.logLines())
        .containsExactly(
            "tool_schema_problem tool=pay: a rule names the field amount, which the tool does not declare");
  }

  @Test
  void lintNamesWhatFitsNoToolOrField() {
    ToolSet tools =
        ToolSet.of(
            tool(
                "refund",
                "{'properties':{'order_id':{},'amount':{},'acct':{'properties':{'iban':{}}}}}"),
            tool("task", "{'properties':{'action':{'enum':['open','close']}}}"),
            tool("mcp__kv__notes_delete", "{}"));
    Guardrails guard =
        Guardrails.builder()
            .contract(
                ToolContract.named("refund")
                    .sensitive("acct.iban", "ibna")
                    .idempotencyKeyField("orderid")
                    .build())
            .contract(ToolContract.named("get_*").build())
            .enforcement(
                Enforcement.builder()
                    .tool("refnud", Level.SOFT)
                    .action("task", "clsoe", Level.SOFT)
                    .action("task", "open", Level.SOFT)
                    .build())
            .policy(
                Policy.builder()
                    .allow("refund", "tsak", "notes_delete")
                    .allowFrom("kv", "notes_*", "other")
                    .deny("notes.delete", "wipe_*")
                    .requireApproval("refunds")
                    .budget(Budget.callsPerTool("searhc", 1))
                    .rule(
                        Rule.on("refund")
                            .unlessArguments(rules -> rules.maximum("amuont", 5))
                            .ask("Large."))
                    .rule(Rule.on("refund").after("look_up", "order_id"))
                    .build())
            .build();

    assertThat(guard.lint(tools))
        .containsExactly(
            "refund: the policy names the field amuont, which the tool does not declare; did you mean amount?",
            "refund: its contract names the field orderid, which the tool does not declare; did you mean order_id?",
            "task: a level names the action clsoe, which the tool does not have; did you mean close?",
            "refund: its contract marks ibna as sensitive, which neither its arguments nor its output schema declare; did you mean iban?",
            "\"get_*\": its rules fit no tool",
            "refnud: its level fits no tool; did you mean refund?",
            "tsak: the policy has it under allow, but it fits no tool; did you mean task?",
            "notes_delete: the policy has it under allow, but it fits no tool; did you mean mcp__kv__notes_delete?",
            "mcp__kv__other: the policy has it under allowFrom, but it fits no tool",
            "\"wipe_*\": the policy has it under deny, but it fits no tool",
            "refunds: the policy has it under requireApproval, but it fits no tool; did you mean refund?",
            "searhc: the policy has it under budget, but it fits no tool",
            "look_up: the policy has it under rule, but it fits no tool");
  }
}
