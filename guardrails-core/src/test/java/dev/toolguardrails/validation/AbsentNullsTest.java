package dev.toolguardrails.validation;

import static dev.toolguardrails.validation.Verdicts.TOOL;
import static dev.toolguardrails.validation.Verdicts.guard;
import static dev.toolguardrails.validation.Verdicts.json;
import static dev.toolguardrails.validation.Verdicts.rules;
import static dev.toolguardrails.validation.Verdicts.tools;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.schema.JsonType;
import dev.toolguardrails.schema.ToolSchema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** For hosts whose tools would refuse a null that the guard counts as absent. */
class AbsentNullsTest {
  private static final String SCHEMA =
      "{'properties':{'v':{'type':'string'},'n':{'type':'integer'}}}";

  @Table(
      """
      {'type':'string'}                              | null         | {}
      {'enum':['a']}                                 | null         | {}
      {'$ref':'#/$defs/text'}                        | null         | {}
      {'not':{'type':'null'}}                        | null         | {}
      {'type':['string','null'],'enum':['a']}        | null         | {'v':null}
      {'type':'string','nullable':true}              | null         | {'v':null}
      {}                                             | null         | {'v':null}
      {'type':'object'}                              | {'a':null}   | {'v':{'a':null}}
      {'type':'array'}                               | [null]       | {'v':[null]}
      {'items':{'properties':{'a':{'type':'string'}}}} | [{'a':null}] | {'v':[{}]}
      {'anyOf':[{'properties':{'a':{'type':'string'}}},{'type':'null'}]} | {'a':null} | {'v':{}}
      {'oneOf':[{'properties':{'k':{'const':1},'a':{'type':'null'}}},{'properties':{'k':{'const':2},'a':{'type':'string'}}}]} | {'k':1,'a':null} | {'v':{'k':1,'a':null}}
                                                     | {'k':2,'a':null} | {'v':{'k':2}}
      """)
  void dropsOnlyANullThatTheSchemaDoesNotAllow(String field, String value, String runs) {
    String schema = "{'properties':{'v':" + field + "},'$defs':{'text':{'type':'string'}}}";

    Decision decision =
        Guardrails.builder().tools(tools(schema)).build().check(call(TOOL, "{'v':" + value + "}"));

    assertThat(decision.isAllowed()).isTrue();
    assertThat(decision.call().argumentsJson()).isEqualTo(json(runs));
  }

  @ParameterizedTest
  @EnumSource
  void dropsItAtEveryLevelAndSaysSo(Level level) {
    Guardrails guard =
        Guardrails.builder().tools(tools(SCHEMA)).enforcement(Enforcement.of(level)).build();

    Decision decision = guard.check(call(TOOL, "{'v':null,'n':1}"));

    assertThat(decision.call().argumentsJson()).isEqualTo(json("{'n':1}"));
    assertThat(decision.repairs()).containsExactly("v: left out the null");
  }

  @Test
  void dropsItAfterRepairAndInsideABatch() {
    Guardrails guard =
        Guardrails.builder()
            .schema(ToolSchema.named("batch").carriesCalls("calls[]", "name", "input").build())
            .catalog(tools(SCHEMA))
            .repair()
            .build();

    Decision decision =
        guard.check(call("batch", "{'calls':[{'name':'tool','input':{'v':null,'n':'1'}}]}"));

    assertThat(decision.call().argumentsJson())
        .isEqualTo(json("{'calls':[{'name':'tool','input':{'n':1}}]}"));
  }

  @Test
  void keepsANullThatMeansSomethingToTheToolOrIsRejected() {
    ToolCall call = call(TOOL, "{'v':null}");
    Guardrails nullable =
        guard(rules().type("v", JsonType.STRING)).tools(tools("{'properties':{'v':{}}}")).build();

    assertThat(nullable.check(call).call()).isSameAs(call);
    assertThat(
            Verdicts.of(
                Guardrails.builder().tools(tools(SCHEMA)).rejectNulls().build().check(call)))
        .isEqualTo("type /v");
  }

  private static ToolCall call(String name, String arguments) {
    return ToolCall.named(name).arguments(json(arguments)).dropsAbsentNulls(true).build();
  }
}
