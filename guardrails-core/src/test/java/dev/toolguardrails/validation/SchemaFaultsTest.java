package dev.toolguardrails.validation;

import static dev.toolguardrails.validation.Verdicts.TOOL;
import static dev.toolguardrails.validation.Verdicts.tools;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A mistake in a definition never leaves a good call without a way through. */
class SchemaFaultsTest {
  @Table(
      """
      {'type':'integer','enum':['60','any']}            | 60      | 61      | those that spell one are read as that
      {'type':['integer','null'],'enum':['60',null]}    | 60      | 61      |
      {'type':'boolean','const':'True'}                 | true    | false   |
      {'type':'string','enum':[1,2.5]}                  | '2.5'   | '3'     |
      {'type':'array','enum':['a','b']}                 | ['b']   | ['c']   | they are read as the values of its items
      {'type':'array','items':{'minLength':1},'enum':['a']} | ['a'] | ['c'] |
      {'type':'integer','enum':['few']}                 | 3       | 'few'   | enum is left out
      {'type':'string','enum':[]}                       | 'a'     | 1       |
      {'type':'string','const':null}                    | 'a'     | 1       | const is left out
      {'enum':['a'],'const':'b'}                        | 'a'     | -       | enum and const are left out
      {'enum':['ab'],'pattern':'^[0-9]+$'}              | 'ab'    | '12'    | pattern is left out
      {'type':'number','minimum':5,'maximum':1}         | 3       | '3'     | minimum and maximum are left out
      {'type':'integer','minimum':0.2,'maximum':0.8}    | 1       | 0.5     |
      {'type':'integer','exclusiveMinimum':0,'exclusiveMaximum':1} | 1 | 0.5 | exclusiveMinimum and exclusiveMaximum are left out
      {'type':'string','minLength':5,'maxLength':0}     | 'a'     | 1       | minLength and maxLength are left out
      {'type':'array','minItems':1,'maxItems':0}        | [1]     | 1       | minItems and maxItems are left out
      {'contains':{'const':1},'maxContains':0}          | [1]     | [2]     | maxContains is left out
      {'required':['a','b'],'maxProperties':1}          | {'a':1,'b':1} | {'a':1} | maxProperties is left out
      {'properties':{'a':false},'required':['a']}       | {}      | {'a':1} | it is not required
      {'properties':{'a':{}},'required':['b'],'additionalProperties':false} | {'b':1} | {'b':1,'c':1} | additionalProperties is left out
      {'allOf':[{'properties':{'a':{}},'additionalProperties':false},{'properties':{'b':{}},'required':['b']}]} | {'a':1,'b':1} | {'b':1,'c':1} |
      {'additionalProperties':false,'anyOf':[{'required':['a']},{'required':['b']}]} | {'b':1} | {} |
      {'type':'object','anyOf':[{'type':'string'},{'type':'integer'}]} | 1 | true | type is left out
      {'type':'string','allOf':[{'type':'string'},{'type':'integer'}]} | 'a' | 1 | allOf is left out
      {'oneOf':[{'type':'string','title':'Id'},{'type':'string','title':'Name'}]} | 'a' | 1 | it is read as anyOf
      """)
  void aPartThatNoValueCanPassIsReportedAndOpened(
      String field, String good, String bad, String remedy) {
    Guardrails.Builder plain = Guardrails.builder().plainJsonSchema();

    assertThat(Verdicts.ofValue(Guardrails.builder(), field, good)).isEqualTo("allow");
    if (!bad.equals("-")) {
      assertThat(Verdicts.ofValue(Guardrails.builder(), field, bad)).contains(" /v");
    }
    assertThat(problems(field)).first().asString().endsWith(", so no value can pass; " + remedy);
    assertThat(Verdicts.ofValue(plain, field, good)).contains(" /v");
  }

  @Table(
      """
      false                                             | 1
      {'not':{}}                                        | 1
      {'anyOf':[{'not':{}},{'type':'string'}]}          | 1
      {'type':'integer','enum':[1,'2']}                 | 2
      {'type':'integer','minimum':1,'maximum':1}        | 2
      {'type':'number','minimum':0.2,'maximum':0.8}     | 1
      {'type':'integer','minimum':1e-999999999,'maximum':1e999999999} | 0
      {'oneOf':[{'type':'integer'},{'type':'number'}]}  | 1
      {'allOf':[{'properties':{'a':{},'b':{}}}],'properties':{'a':{}},'additionalProperties':false} | {'b':1}
      """)
  void whatIsRuledOutOnPurposeStays(String field, String value) {
    assertThat(Verdicts.ofValue(Guardrails.builder(), field, value)).contains(" /v");
    assertThat(problems(field)).isEmpty();
  }

  @Table(
      """
      {'type':['string','null'],'enum':['a']}                     | allow
      {'type':['string','null'],'const':'a'}                      | allow
      {'anyOf':[{'type':'string'},{'type':'null'}],'enum':['a']}  | allow
      {'type':'string','enum':['a'],'nullable':true}              | allow
      {'not':{'type':['string','null'],'enum':['b']}}             | allow
      {'type':'string','enum':['a']}                              | missing /v
      {'enum':['a']}                                              | missing /v
      """)
  void nullPassesWhereTheTypeAllowsItAndTheListForgotIt(String field, String verdict) {
    String schema = "{'properties':{'v':" + field + "},'required':['v']}";

    assertThat(Verdicts.of(schema, "{'v':null}")).isEqualTo(verdict);
    assertThat(Verdicts.of(schema, "{'v':'b'}")).isEqualTo("value /v");
    assertThat(problems(field)).isEmpty();
  }

  @Table(
      """
      ^[a-z&&[^x]]+$          | an operation on classes
      ^[x-z&&\\\\d]+$         |
      ^[\\\\w--\\\\d]x$       |
      ^[a-z-[eiou]]+$         | a bracket inside a class
      ^[a-d[m-p]]+$           |
      ^[]a-c]+$               |
      ^[^]x]+$                |
      ^[a-z]{,5}$             | a repeat count with no minimum
      ^[a-z]\\\\{3\\\\}$      | a repeat count in escaped braces
      /^[a-z]+$/i             | slashes around it
      """)
  void aPatternThatWouldBeMisreadIsReportedAndLeftOut(String pattern, String part) {
    String field = "{'pattern':'" + pattern + "'}";

    assertThat(Verdicts.ofValue(Guardrails.builder(), field, "'abc'")).isEqualTo("allow");
    assertThat(problems(field))
        .singleElement()
        .asString()
        .endsWith(" is written in another dialect than ECMA-262: it has " + part);
    assertThat(Verdicts.ofValue(Guardrails.builder().plainJsonSchema(), field, "'abc'"))
        .isEqualTo("value /v");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "^[&*[\\\\]{}]+$",
        "^\\\\[[^[]*]$",
        "^[+--]$",
        "^/v1/[a-z]+$",
        "^[^]$",
        "^a&&b$",
        "^\\\\{,2}$"
      })
  void aPatternThatOnlyLooksForeignIsEnforced(String pattern) {
    assertThat(Verdicts.ofValue(Guardrails.builder(), "{'pattern':'" + pattern + "'}", "'abc'"))
        .isEqualTo("value /v");
  }

  @Test
  void anUnknownDialectIsReportedAndTheSchemaEnforced() {
    String schema = "{'$schema':'https://example.com/mine','properties':{'a':{}},'required':['a']}";

    assertThat(Verdicts.of(schema, "{}")).isEqualTo("missing /a");
    assertThat(Guardrails.builder().build().lint(tools(schema)))
        .containsExactly(
            "tool: #/$schema: \"https://example.com/mine\" is not a known dialect, and is read as draft 2020-12");
  }

  @ParameterizedTest
  @ValueSource(strings = {"draft-04/schema#", "draft-07/schema", "draft/2019-09/schema", "schema#"})
  void aKnownDialectIsNotReported(String draft) {
    String schema = "{'$schema':'http://json-schema.org/" + draft + "'}";

    assertThat(Guardrails.builder().build().lint(tools(schema))).isEmpty();
  }

  @Table(
      """
      {'type':'string'}                                 | *** Begin Patch | allow
                                                        | 42              | allow
                                                        | null            | allow
                                                        | {'text':'a'}    | type
                                                        | ls</arg_value>  | value
      {'type':'string','maxLength':3}                   | 'abc'           | allow
                                                        | abcd            | value
      {'type':'string','contentMediaType':'text/plain'} | {'text':'a'}    | allow
      {'type':'array','items':{'type':'integer'}}       | [1]             | allow
                                                        | [1,'a']         | type /1
                                                        | [1,             | type
      {'type':['string','object'],'required':['a']}     | hello           | allow
                                                        | {}              | missing /a
                                                        | {'a':1          | malformed
      """)
  void anInputNeedNotBeAnObject(String schema, String text, String verdict) {
    assertThat(Verdicts.of(schema, text)).isEqualTo(verdict);
    assertThat(Verdicts.of(Guardrails.builder().repair(), schema, text)).isEqualTo(verdict);
  }

  @Test
  void aToolThatTakesTextGetsItUnchangedAndIsShownNoObject() {
    Guardrails guard = Guardrails.builder().tools(tools("{'type':'string'}")).repair().build();
    ToolCall text = ToolCall.named(TOOL).arguments("<BLANK>").rewritable(true).build();
    Decision blocked = guard.check(ToolCall.of(TOOL, "{}"));

    assertThat(guard.check(text).call()).isSameAs(text);
    assertThat(blocked.systemMessage()).contains("string").doesNotContain("Example", "{");
  }

  @Test
  void theTextNullIsAnEmptyObject() {
    Guardrails guard = Guardrails.builder().tools(tools("{'properties':{}}")).build();

    assertThat(guard.check(ToolCall.of(TOOL, " null\n")).call().argumentsJson()).isEqualTo("{}");
    assertThat(Verdicts.of("{'required':['a']}", "null")).isEqualTo("missing /a");
    assertThat(Verdicts.of(Guardrails.builder().plainJsonSchema(), "{}", "null"))
        .isEqualTo("malformed");
  }

  private static List<String> problems(String field) {
    return Guardrails.builder().build().lint(tools("{'properties':{'v':" + field + "}}"));
  }
}
