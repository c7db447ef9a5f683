package dev.toolguardrails.validation;

import static dev.toolguardrails.validation.Verdicts.guard;
import static dev.toolguardrails.validation.Verdicts.rules;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.FieldCheck;
import dev.toolguardrails.schema.FieldChecks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the guard adds to JSON Schema, and the options that change it. */
class DefaultRulesTest {
  @Table(
      """
      {}                          | 'a'          | allow
                                  | 0            | allow
                                  | false        | allow
                                  | []           | allow
                                  | {}           | allow
                                  | null         | allow
                                  | ''           | missing /v
                                  | ' \\t\\n'    | missing /v
                                  | '\\u00a0\\u200b\\u3000' | missing /v
      {'type':'string'}           | null         | missing /v
      {'minLength':3}             | ''           | missing /v
      {'type':['string','null']}  | null         | allow
      {'type':'string','nullable':true}             | null | allow
      {'anyOf':[{'type':'string'},{'type':'null'}]} | null | allow
      {'minLength':0}             | ''           | allow
      {'default':''}              | ''           | allow
      {'default':' '}             | ' '          | allow
      {'const':''}                | ''           | allow
      {'enum':['','a']}           | ''           | allow
      {'anyOf':[{'const':''},{'type':'integer'}]}   | ''   | allow
      """)
  void aRequiredFieldMustNotBeEmptyUnlessThatIsMeant(String field, String value, String verdict) {
    String schema = "{'properties':{'v':" + field + "},'required':['v']}";

    assertThat(Verdicts.of(schema, "{'v':" + value + "}")).isEqualTo(verdict);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "new_string",
        "new_str",
        "newText",
        "new_text",
        "replacement",
        "newString",
        "NewStr",
        "new-text",
        "REPLACEMENT"
      })
  void replacementTextMayBeEmptyUntilTheListIsReplaced(String field) {
    String schema = "{'required':['" + field + "','mine']}";
    String arguments = "{'" + field + "':'','mine':''}";

    assertThat(Verdicts.of(schema, arguments)).isEqualTo("missing /mine");
    assertThat(Verdicts.of(Guardrails.builder().replacementFields("mine"), schema, arguments))
        .isEqualTo("missing /" + field);
  }

  @Test
  void nullForAnOptionalFieldIsAbsentAndPassedOn() {
    Guardrails guard =
        Guardrails.builder()
            .tools(Verdicts.tools("{'properties':{'v':{'type':'string'}}}"))
            .build();

    Decision decision = guard.check(ToolCall.of("tool", "{\"v\": null}"));

    assertThat(decision.isAllowed()).isTrue();
    assertThat(decision.call().argumentsJson()).isEqualTo("{\"v\": null}");
  }

  @Table(
      """
      {'type':'string'}          | type /v
      {'enum':['a']}             | value /v
      {'type':['string','null']} | allow
      {}                         | allow
      """)
  void anOptionRejectsNullWhereTheSchemaDoes(String field, String verdict) {
    assertThat(Verdicts.ofValue(Guardrails.builder().rejectNulls(), field, "null"))
        .isEqualTo(verdict);
  }

  @Table(
      """
      'dependentRequired':{'a':['b']}                       | {'a':null}         | allow
      'minProperties':1                                     | {'a':null}         | value
      'maxProperties':1                                     | {'a':null,'b':'x'} | allow
      'not':{'required':['a','b']}                          | {'a':null,'b':'x'} | allow
                                                            | {'a':'','b':'x'}   | check /a
      'additionalProperties':true,'not':{'properties':{'x':{'type':'string'}}} | {'x':null} | allow
      'anyOf':[{'required':['a']},{'required':['b']}]       | {'a':'','b':'x'}   | allow
                                                            | {'a':'','b':null}  | missing /a
      'oneOf':[{'required':['a']},{'required':['b']}]       | {'a':null,'b':'x'} | allow
                                                            | {'a':'','b':'x'}   | check /a
      'if':{'properties':{'n':{'const':'x'}}},'then':{'required':['a']} | {'n':null} | allow
                                                            | {'n':'x'}          | missing /a
      'oneOf':[{'properties':{'n':{'type':'null'}}},{'properties':{'n':{'type':'string'}}}] | {'n':null} | allow
      """)
  void nullAndBlankKeepTheirMeaningAcrossFields(String keywords, String arguments, String verdict) {
    String fields = "'a':{'type':'string'},'b':{'type':'string'},'n':{'type':['string','null']}";

    assertThat(Verdicts.of("{'properties':{" + fields + "}," + keywords + "}", arguments))
        .isEqualTo(verdict);
  }

  @Table(
      """
      {'properties':{'a':{}}}                                   | {'a':1,'x':1}     | unknown /x
      {'properties':{}}                                         | {'x':1}           | unknown /x
      {'type':'object'}                                         | {'x':1}           | allow
      {'properties':{'a':{}},'additionalProperties':true}       | {'x':1}           | allow
      {'properties':{'a':{}},'additionalProperties':{'const':1}} | {'x':1}          | allow
      {'properties':{'a':{}},'unevaluatedProperties':true}      | {'x':1}           | allow
      {'properties':{'a':{}},'patternProperties':{'^x':{}}}     | {'x':1,'y':1}     | unknown /y
      {'properties':{'a':{}},'required':['x']}                  | {'x':1}           | allow
      {'allOf':[{'properties':{'a':{}}},{'properties':{'b':{}}}]} | {'a':1,'b':1}   | allow
                                                                | {'a':1,'x':1}     | unknown /x
      {'properties':{'a':{}},'$ref':'#/$defs/b','$defs':{'b':{'properties':{'b':{}}}}} | {'a':1,'b':1,'x':1} | unknown /x
      {'anyOf':[{'properties':{'a':{}},'required':['a']},{'properties':{'b':{},'c':{}},'required':['b']}]} | {'b':1,'c':1} | allow
                                                                | {'a':1,'c':1}     | unknown /c
      {'properties':{'a':{}},'if':{'required':['a']},'then':{'properties':{'b':{}}}} | {'a':1,'b':1} | allow
                                                                | {'b':1}           | unknown /b
      {'properties':{'o':{'type':'object'}}}                    | {'o':{'x':1}}     | allow
      {'properties':{'o':{'properties':{}}}}                    | {'o':{'x':1}}     | allow
      {'properties':{'o':{'properties':{'a':{}}}}}              | {'o':{'x':1}}     | unknown /o/x
      {'properties':{'o':{'items':{'properties':{'a':{}}}}}}    | {'o':[{'x':1}]}   | unknown /o/0/x
      {'properties':{'o':{'properties':{'a':{}},'nullable':true}}} | {'o':{'x':1}}  | unknown /o/x
      {'properties':{'o':{'anyOf':[{'properties':{'a':{}}},{'type':'object'}]}}} | {'o':{'x':1}} | allow
      """)
  void anUndeclaredFieldIsBlocked(String schema, String arguments, String verdict) {
    assertThat(Verdicts.of(schema, arguments)).isEqualTo(verdict);
    assertThat(Verdicts.of(Guardrails.builder().allowUndeclaredFields(), schema, arguments))
        .isEqualTo("allow");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " \n"})
  void blankArgumentTextIsAnEmptyObject(String text) {
    assertThat(Verdicts.of("{}", text)).isEqualTo("allow");
    assertThat(Verdicts.of("{'required':['a']}", text)).isEqualTo("missing /a");
  }

  @Table(
      """
      []
      'a'
      {'a':1
      {'a':1}{'a':1}
      {'a':1} done
      {'a':1,}
      {'a':01}
      {'a':NaN}
      {'a':1,'a':1}
      {'a':1,'\\u0061':2}
      {'o':[{'a':1,'a':2}]}
      """)
  void anythingButOneUnambiguousObjectIsMalformed(String text) {
    assertThat(Verdicts.of("{}", text)).isEqualTo("malformed");
  }

  @Test
  void aFormatIsAnAnnotationUntilAsserted() {
    String date = "{'format':'date'}";
    Guardrails.Builder asserting = Guardrails.builder().assertFormats();

    assertThat(Verdicts.ofValue(Guardrails.builder(), date, "'2025-02-30'")).isEqualTo("allow");
    assertThat(Verdicts.ofValue(asserting, date, "'2025-02-30'")).isEqualTo("value /v");
    assertThat(Verdicts.ofValue(asserting, date, "'2024-02-29'")).isEqualTo("allow");
    assertThat(Verdicts.ofValue(asserting, "{'format':'shoe-size'}", "'x'")).isEqualTo("allow");
  }

  @Table(
      """
      '<FILL IN: subject>'             | value /v
      ' <FILL IN: subject>\\n'         | value /v
      '\\u003cFILL IN: subject>'       | value /v
      [{'a':'<FILL IN>'}]              | value /v/0/a
      'It printed <FILL IN: subject>'  | allow
      '<b>bold</b>'                    | allow
      """)
  void aPlaceholderIsBlocked(String value, String verdict) {
    assertThat(Verdicts.ofValue(Guardrails.builder(), "{}", value)).isEqualTo(verdict);
  }

  @Test
  void theExampleCannotBeSentBackWhateverItsFieldsAreCalled() {
    Guardrails guard =
        Guardrails.builder()
            .tools(Verdicts.tools("{'properties':{'a>b':{'type':'string'}},'required':['a>b']}"))
            .build();
    JsonNode example = guard.check(ToolCall.of("tool", "{}")).example().orElseThrow();

    assertThat(Verdicts.of(guard.check(ToolCall.of("tool", example)))).isEqualTo("value /a>b");
  }

  @Test
  void plainJsonSchemaLeavesTheseRulesOut() {
    Guardrails.Builder plain = Guardrails.builder().plainJsonSchema();
    String schema = "{'properties':{'a':{},'b':{'type':'string'}},'required':['a']}";

    assertThat(Verdicts.of(plain, schema, "{'a':'','b':'<FILL IN: b>','x':1}")).isEqualTo("allow");
    assertThat(Verdicts.of(plain, schema, "{'a':1,'b':null}")).isEqualTo("type /b");
  }

  @Test
  void textThatLooksLikeAPlaceholderDoesNotGetRoundACheck() {
    Guardrails.Builder plain =
        guard(rules().check("v", FieldChecks.relativePath())).plainJsonSchema();

    assertThat(Verdicts.ofValue(plain, "{}", "'<FILL IN/../../a>'")).isEqualTo("check /v");
  }

  @Test
  void allFaultsComeAtOnceInAFixedOrder() {
    String schema =
        "{'properties':{'a':{'maximum':1},'b':{'type':'string'},'c':{}},'required':['c']}";

    assertThat(Verdicts.of(schema, "{'a':2,'b':2,'x':2}"))
        .isEqualTo("missing /c, unknown /x, type /b, value /a");
  }

  @Test
  void aCheckThatThrowsBlocksUnlessTheGuardFailsOpen() {
    FieldCheck broken =
        value -> {
          throw new IllegalStateException("no database");
        };
    Guardrails.Builder guard = guard(rules().check("a", broken).maximum("b", 1));

    assertThat(Verdicts.of(guard, "{}", "{'a':1}")).isEqualTo("INTERNAL_ERROR");
    assertThat(Verdicts.of(guard.failOpen(), "{}", "{'a':1}")).isEqualTo("allow");
    assertThat(Verdicts.of(guard, "{}", "{'a':1,'b':2}")).isEqualTo("value /b");
  }

  @Test
  void failingOpenSkipsOnlyTheCheckWhateverItThrows() {
    FieldCheck unlinked =
        value -> {
          throw new NoClassDefFoundError("a/Driver");
        };
    Guardrails.Builder guard = guard(rules().check("a", unlinked).maximum("b", 1)).failOpen();

    assertThat(Verdicts.of(guard, "{}", "{'a':1}")).isEqualTo("allow");
    assertThat(Verdicts.of(guard, "{}", "{'a':1,'b':2}")).isEqualTo("value /b");
  }

  @Test
  void repairIsOffUntilAskedFor() {
    String integer = "{'type':'integer'}";

    assertThat(Verdicts.ofValue(Guardrails.builder(), integer, "'1'")).isEqualTo("type /v");
    assertThat(Verdicts.ofValue(Guardrails.builder().repair(), integer, "'1'")).isEqualTo("allow");
  }
}
