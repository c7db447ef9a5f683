package dev.toolguardrails;

import static dev.toolguardrails.Samples.BATCH;
import static dev.toolguardrails.Samples.GOOD_EMAIL;
import static dev.toolguardrails.Samples.SEARCH;
import static dev.toolguardrails.Samples.SEND_EMAIL;
import static dev.toolguardrails.Samples.batch;
import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.codes;
import static dev.toolguardrails.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.ToolSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InnerCallsTest {
  private final Guardrails.Builder builder =
      Guardrails.builder()
          .tools(Samples.named("batch"))
          .schema(BATCH)
          .schema(SEND_EMAIL)
          .catalog(ToolSet.of(SEARCH));

  @Test
  void blocksTheWholeBatchForOneBadCall() {
    Decision decision =
        builder.build().check(batch("send_email", GOOD_EMAIL, "SEARCH", "{'query':''}"));

    assertThat(decision.systemMessage())
        .isEqualTo(
            """
        ⚠️ Invalid batch call.
        Call 2 of 2 (calls[1]): ⚠️ Invalid search call. Missing required fields: query. \
        Example: {"query":"<FILL IN: query>"}
        - query: expected a value, got an empty string, which counts as missing.
        None of the batch ran. Fix call 2 and send the whole batch again.""");
    assertThat(decision.violations())
        .extracting(Violation::path)
        .containsExactly("/calls/1/input/query");
    assertThat(decision.missingFields()).containsExactly("calls[1].input.query");
  }

  @Test
  void letsAnInnerNamePassThatIsNotOnOffer() {
    ToolCall call = batch("anything", "{'a':1}");

    assertThat(builder.build().check(call).isAllowed()).isTrue();
    assertThat(codes(builder.denyUnknownTools().build().check(call)))
        .containsExactly(Violation.Code.UNKNOWN_TOOL);
  }

  @Test
  void redirectsADeprecatedInnerName() {
    Decision decision =
        builder.deprecated("send_mail", "send_email").build().check(batch("SEND_MAIL", GOOD_EMAIL));

    assertThat(decision.violations())
        .extracting(violation -> violation.code() + " " + violation.path())
        .containsExactly("DEPRECATED_TOOL /calls/0/tool");
    assertThat(decision.suggestions()).containsExactly("send_email");
  }

  @Test
  void repairsInnerCallsInPlace() {
    Decision decision = builder.repair().build().check(batch("search", "'{\\'Query\\':\\'a\\'}'"));

    assertThat(decision.call().argumentsJson())
        .isEqualTo(json("{'calls':[{'tool':'search','input':{'query':'a'}}]}"));
    assertThat(decision.repairs())
        .containsExactly(
            "calls[0].input: read the string as an object",
            "Call 1 of 1 (calls[0]): Query: renamed to query");
  }

  @Test
  void deniesABatchThatHoldsAForbiddenCall() {
    Guardrails guard = builder.policy(Policy.builder().deny("send_*").build()).build();

    assertThat(
            guard.check(batch("search", "{'query':'a'}", "SEND_EMAIL", GOOD_EMAIL)).systemMessage())
        .isEqualTo(
            """
        ⛔ Denied batch call.
        Call 2 of 2 (calls[1]): ⛔ Denied SEND_EMAIL call.
        - You may not use this tool.
        None of the batch ran. Do not send call 2 again; you may send the rest.""");
    assertThat(guard.check(batch("search", "{}", "send_email", GOOD_EMAIL)).systemMessage())
        .endsWith("Do not send call 2 again; fix the other blocked calls, and send the rest.");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'calls':[{'tool':'send_email'}]}",
        "{'calls':'[{\\'tool\\':\\'send_email\\'}]'}",
        "{'calls':{'tool':'send_email'}}",
        "{'Calls':[{'tool':'send_email'}]}",
        "{'calls':[{'tool':'search','Tool':'send_email'}]}",
        "{'calls':[{'tool':['send_email']}]}",
        "{'calls':[{'tool':'search','tool':'send_email'}]}",
        "{'calls':[{'tool':'batch','input':{'calls':[{'tool':'send_email'}]}}]}"
      })
  void noLevelLetsAHiddenCallPastThePolicy(String arguments) {
    Guardrails guard =
        builder
            .policy(Policy.builder().deny("send_email").build())
            .enforcement(Enforcement.of(Level.DISABLED))
            .build();

    assertThat(guard.check(call("batch", arguments)).isAllowed()).isFalse();
  }

  @Test
  void givesEachInnerCallItsOwnLevel() {
    Decision decision =
        builder
            .enforcement(Enforcement.builder().tool("search", Level.WARNING).build())
            .build()
            .check(batch("search", "{}"));

    assertThat(decision.isAllowed()).isTrue();
    assertThat(decision.warnings())
        .singleElement()
        .asString()
        .startsWith(
            "Call 1 of 1 (calls[0]): ⚠️ Invalid search call. Missing required fields: query.");
  }

  @Test
  void limitsHowDeepAndHowManyCallsAreCarried() {
    Guardrails guard = builder.limits(Limits.defaults().withCallDepth(1).withInnerCalls(2)).build();

    assertThat(guard.check(batch("a", "{}", "b", "{}")).isAllowed()).isTrue();
    assertThat(
            List.of(
                batch("a", "{}", "b", "{}", "c", "{}"),
                batch("batch", batch("a", "{}").argumentsJson())))
        .allSatisfy(
            call ->
                assertThat(codes(guard.check(call)))
                    .containsExactly(Violation.Code.INPUT_TOO_LARGE));
  }
}
