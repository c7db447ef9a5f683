package dev.toolguardrails.validation;

import static dev.toolguardrails.validation.Verdicts.TOOL;
import static dev.toolguardrails.validation.Verdicts.guard;
import static dev.toolguardrails.validation.Verdicts.json;
import static dev.toolguardrails.validation.Verdicts.rules;
import static dev.toolguardrails.validation.Verdicts.tools;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MeantBlankTest {
  private static final String SCHEMA =
      "{'properties':{'v':{'type':'string'},'n':{'type':'integer'},'more':{}},'required':['v']}";

  @Table(
      """
      {'v':'<BLANK>'}                      | {'v':''}                  | v
      {'v':'<BLANK>\\n'}                   | {'v':'\\n'}               |
      {'v':'\\u003cBLANK> \\t'}            | {'v':' \\t'}              |
      {'v':' <BLANK>'}                     | {'v':' '}                 |
      {'v':'a','more':[{'x':'<BLANK>'}]}   | {'v':'a','more':[{'x':''}]} | more[0].x
      {'v':'<BLANK>','more':1234567890123456.780} | {'v':'','more':1234567890123456.780} | v
      """)
  void theMarkerComesOffAnyStringAndThatIsRecorded(String sent, String runs, String field) {
    Decision decision = check(Guardrails.builder(), SCHEMA, sent);

    assertThat(decision.isAllowed()).isTrue();
    assertThat(decision.call().argumentsJson()).isEqualTo(json(runs));
    assertThat(decision.repairs()).containsExactly(field + ": took off the <BLANK> marker");
  }

  @Test
  void otherTextMayMentionTheMarker() {
    String sent = "{'v':'<BLANK> is a token','more':'a <BLANK>'}";

    assertThat(check(Guardrails.builder(), SCHEMA, sent).call().argumentsJson())
        .isEqualTo(json(sent));
  }

  @Table(
      """
      {'type':'string'}     | ''    | true
                            | '\\n' | true
      {'minLength':1}       | ' '   | true
                            | ''    | false
      {'pattern':'^[a-z]+$'} | ''   | false
      {'enum':['a']}        | ''    | false
      {'type':'integer'}    | ''    | false
      """)
  void theMarkerIsOfferedOnlyWhereItGetsTheBlankThrough(
      String field, String blank, boolean offered) {
    String schema = "{'properties':{'v':" + field + "},'required':['v']}";
    Decision first = check(Guardrails.builder(), schema, "{'v':" + blank + "}");
    Decision marked =
        check(Guardrails.builder(), schema, "{'v':'<BLANK>" + blank.substring(1) + "}");

    assertThat(Verdicts.of(first)).isEqualTo("missing /v");
    assertThat(first.systemMessage().contains("<BLANK>")).isEqualTo(offered);
    assertThat(marked.isAllowed()).isEqualTo(offered);
  }

  @Test
  void itServesAFieldThatOneOfSeveralBranchesRequires() {
    String schema = "{'anyOf':[{'required':['a']},{'required':['b']}]}";

    assertThat(check(Guardrails.builder(), schema, "{'b':''}").systemMessage()).contains("<BLANK>");
    assertThat(check(Guardrails.builder(), schema, "{'b':'<BLANK>'}").isAllowed()).isTrue();
  }

  @Test
  void itGetsRoundNoCuratedRule() {
    ToolSchema.Builder checked =
        rules().check(all -> Optional.of("No.").filter(no -> all.path("v").asText().isEmpty()));
    ToolSchema.Builder[] curated = {
      rules().required("v"), rules().requiredAny("v", "more"), rules().minLength("v", 1)
    };

    assertThat(Verdicts.of(check(guard(checked), SCHEMA, "{'v':'<BLANK>'}"))).isEqualTo("check");
    assertThat(curated)
        .allSatisfy(
            rule -> {
              assertThat(check(guard(rule), SCHEMA, "{'v':''}").systemMessage())
                  .isNotBlank()
                  .doesNotContain("<BLANK>");
              assertThat(check(guard(rule), SCHEMA, "{'v':'<BLANK>'}").isAllowed()).isFalse();
            });
  }

  @Test
  void itIsOnWhereTheDecisionsCallIsWhatRunsOrBySwitch() {
    ToolCall ownLoop = ToolCall.of(TOOL, json("{'v':'<BLANK>'}"));
    Guardrails.Builder off = Guardrails.builder().blankMarker(false);
    Guardrails usual = Guardrails.builder().tools(tools(SCHEMA)).build();

    assertThat(usual.check(ownLoop).call()).isSameAs(ownLoop);
    assertThat(usual.check(ToolCall.of(TOOL, json("{'v':''}"))).systemMessage())
        .doesNotContain("<BLANK>");
    assertThat(Guardrails.builder().blankMarker(true).build().check(ownLoop).repairs()).hasSize(1);
    assertThat(Guardrails.builder().repair().build().check(ownLoop).repairs()).hasSize(1);
    assertThat(check(off, SCHEMA, "{'v':'<BLANK>'}").repairs()).isEmpty();
    assertThat(check(off, SCHEMA, "{'v':''}").systemMessage()).doesNotContain("<BLANK>");
  }

  @Test
  void itSurvivesAnotherFaultAndItsRepair() {
    String sent = "{'v':'<BLANK>','n':'1'}";
    Decision blocked = check(Guardrails.builder(), SCHEMA, sent);
    Decision repaired = check(Guardrails.builder().repair(), SCHEMA, sent);

    assertThat(Verdicts.of(blocked)).isEqualTo("type /n");
    assertThat(blocked.correction().orElseThrow().argumentsJson())
        .isEqualTo(json("{'v':'<BLANK>','n':1}"));
    assertThat(repaired.call().argumentsJson()).isEqualTo(json("{'v':'','n':1}"));
    assertThat(repaired.repairs())
        .containsExactly("n: read the string as a number", "v: took off the <BLANK> marker");
  }

  @ParameterizedTest
  @EnumSource(names = "STRICT", mode = EnumSource.Mode.EXCLUDE)
  void itComesOffAtEveryLevel(Level level) {
    Decision decision =
        check(
            Guardrails.builder().enforcement(Enforcement.of(level)),
            SCHEMA,
            "{'v':'<BLANK>','n':true}");

    assertThat(decision.isAllowed()).isTrue();
    assertThat(decision.call().argumentsJson()).isEqualTo(json("{'v':'','n':true}"));
  }

  @Test
  void itWorksInsideABatchAndOnTheBatchItself() {
    Guardrails guard =
        Guardrails.builder()
            .schema(ToolSchema.named(TOOL).carriesCalls("calls[]", "name", "input").build())
            .catalog(ToolSet.of(ToolDefinition.of("inner", json(SCHEMA))))
            .tools(tools("{'required':['note']}"))
            .build();
    String batch = "{'note':'<BLANK>','calls':[{'name':'inner','input':{'v':'<BLANK>'}}]}";

    Decision decision = guard.check(call(batch));

    assertThat(decision.isAllowed()).isTrue();
    assertThat(decision.call().argumentsJson()).isEqualTo(json(batch.replace("<BLANK>", "")));
    assertThat(decision.repairs()).hasSize(2);
    assertThat(guard.check(call(batch.replace("'v':'<BLANK>'", "'v':''"))).systemMessage())
        .contains("<BLANK>");
  }

  @Test
  void aStepSeesTheBlankAndMayChangeTheRestOfTheCall() {
    List<String> seen = new ArrayList<>();
    PreToolUseHook step =
        call -> {
          seen.add(call.argumentsJson());
          return Decision.allow(call.toBuilder().arguments(call.arguments().put("n", 1)).build());
        };

    Decision decision = check(Guardrails.builder().step(step), SCHEMA, "{'v':'<BLANK>'}");

    assertThat(seen).containsExactly(json("{'v':''}"));
    assertThat(decision.isAllowed()).isTrue();
    assertThat(decision.call().argumentsJson()).isEqualTo(json("{'v':'','n':1}"));
    assertThat(decision.repairs()).hasSize(1);
  }

  @Test
  void theToolsOwnCheckSeesTheBlank() {
    ToolDefinition picky =
        ToolDefinition.named(TOOL)
            .inputSchema(json(SCHEMA))
            .check(all -> all.path("v").asText().isEmpty() ? Map.of("/v", "a name") : Map.of())
            .build();
    Guardrails guard = Guardrails.builder().tools(ToolSet.of(picky)).build();

    assertThat(Verdicts.of(guard.check(call("{'v':'<BLANK>'}")))).isEqualTo("value /v");
  }

  @Test
  void theRecordNamesNoKeyInsideASecret() {
    Decision decision =
        check(guard(rules().sensitive("more")), SCHEMA, "{'v':'a','more':{'hunter2':'<BLANK>'}}");

    assertThat(decision.repairs()).containsExactly("more: took off the <BLANK> marker");
  }

  private static Decision check(Guardrails.Builder guard, String schema, String arguments) {
    return guard.tools(tools(schema)).build().check(call(arguments));
  }

  private static ToolCall call(String arguments) {
    return ToolCall.named(TOOL).arguments(json(arguments)).rewritable(true).build();
  }
}
