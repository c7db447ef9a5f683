package dev.toolguardrails.validation;

import static dev.toolguardrails.validation.Verdicts.guard;
import static dev.toolguardrails.validation.Verdicts.rules;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.FieldChecks;
import dev.toolguardrails.schema.JsonType;
import dev.toolguardrails.schema.ToolSchema;
import java.net.URI;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class CuratedRulesTest {
  @Table(
      """
      {'a':0,'b':'','x':1} | allow
      {'a':' ','b':' '}    | missing /a
      {'a':null,'b':null}  | missing /a, missing /b
      """)
  void requiredFields(String arguments, String verdict) {
    assertThat(Verdicts.of(rules().required("a", "b").allowEmpty("b"), arguments))
        .isEqualTo(verdict);
  }

  @Table(
      """
      {'a':1,'b':1,'c':1}       | allow
      {'a':' ','b':false,'d':1} | allow
      {'a':'','b':null,'c':1}   | missing /a
      {}                        | missing /a, missing /c
      {'a':1,'c':1,'d':''}      | allow
      {'a':1,'c':1,'d':1}       | check /c
      """)
  void groups(String arguments, String verdict) {
    assertThat(Verdicts.of(rules().requiredAny("a", "b").exactlyOne("c", "d"), arguments))
        .isEqualTo(verdict);
  }

  @Table(
      """
      {}                                   | allow
      {'s':null,'n':null,'list':null}      | allow
      {'s':'😀😀😀','n':0.5,'list':[1]}    | allow
      {'s':'a','n':0.4,'list':[]}          | value /s, value /n, value /list
      {'s':'abcd','n':11,'list':[1,2,3]}   | value /s, value /n, value /list
      {'s':12,'n':'1','list':'a'}          | type /s, type /n, type /list
      {'id':1,'mode':2.0,'code':'AB'}      | allow
      {'id':1.5,'mode':'Fast','code':'ab'} | type /id, value /mode, value /code
      """)
  void boundsTypesValuesAndPatterns(String arguments, String verdict) {
    ToolSchema.Builder rules =
        rules()
            .minLength("s", 2)
            .maxLength("s", 3)
            .minimum("n", 0.5)
            .maximum("n", 10)
            .minItems("list", 1)
            .maxItems("list", 2)
            .type("id", JsonType.STRING, JsonType.INTEGER)
            .allowedValues("mode", "fast", 2)
            .pattern("code", "^[A-Z]+$");

    assertThat(Verdicts.of(rules, arguments)).isEqualTo(verdict);
  }

  @Table(
      """
      to.city     | {'to':{'city':'a'}}           | allow
                  | {}                            | missing /to
                  | {'to':{}}                     | missing /to/city
                  | {'to':'a'}                    | type /to
      to?.city    | {}                            | allow
                  | {'to':{'city':''}}            | missing /to/city
      items[].sku | {}                            | allow
                  | {'items':[{'sku':1},{}]}      | missing /items/1/sku
                  | {'items':{'sku':1}}           | type /items
                  | {'items':[null]}              | type /items/0
      a\\.b       | {'a.b':1}                     | allow
                  | {'a':{'b':1}}                 | missing /a.b
      """)
  void nestedPaths(String path, String arguments, String verdict) {
    assertThat(Verdicts.of(rules().required(path), arguments)).isEqualTo(verdict);
  }

  @Test
  void aGroupMayStandInEachItemOrSpanObjects() {
    assertThat(Verdicts.of(rules().requiredAny("r[].a", "r[].b"), "{'r':[{'b':1},{}]}"))
        .isEqualTo("missing /r/1/a");
    assertThat(Verdicts.of(rules().requiredAny("id", "user.name"), "{'user':{'name':'a'}}"))
        .isEqualTo("allow");
  }

  @Test
  void objectsAreOpenUntilClosed() {
    String arguments = "{'o':{'a':1,'x':1},'y':1}";

    assertThat(Verdicts.of(rules().optional("o.a"), arguments)).isEqualTo("allow");
    assertThat(Verdicts.of(rules().optional("o.a").closed(), arguments)).isEqualTo("unknown /y");
    assertThat(Verdicts.of(rules().optional("o.a").closed("o"), arguments))
        .isEqualTo("unknown /o/x");
  }

  @Test
  void rulesMayOpenWhatADefinitionOnlyLists() {
    String nested = "{'properties':{'o':{'properties':{'a':{}}}}}";
    String arguments = "{'o':{'x':1},'y':1}";

    assertThat(Verdicts.of(guard(rules().open()), nested, arguments)).isEqualTo("unknown /o/x");
    assertThat(Verdicts.of(guard(rules().open("o")), nested, arguments)).isEqualTo("unknown /y");
    assertThat(Verdicts.of(guard(rules().open()), "{'additionalProperties':false}", "{'y':1}"))
        .isEqualTo("unknown /y");
  }

  @Table(
      """
      {'a':'abc','b':'','n':null}      | allow
      {'a':'a','b':'','n':'abcd'}      | value /a, value /n
      {'a':'abcd','b':1,'n':null}      | type /b, value /a
      {'a':null,'b':'','n':null}       | missing /a
      """)
  void rulesAddToTheDefinition(String arguments, String verdict) {
    String schema =
        """
        {'properties':{'a':{'maxLength':3},'b':{'type':'string'},'n':{'type':['string','null']}},
         'required':['b','n']}
        """;
    ToolSchema.Builder rules =
        rules().required("a").minLength("a", 2).allowEmpty("b").maxLength("n", 3);

    assertThat(Verdicts.of(guard(rules), schema, arguments)).isEqualTo(verdict);
  }

  @Test
  void aRequiredFieldMayBeNullWhereTheRuleSaysSo() {
    assertThat(
            Verdicts.of(
                rules().required("a").type("a", JsonType.STRING, JsonType.NULL), "{'a':null}"))
        .isEqualTo("allow");
    assertThat(Verdicts.of(rules().required("a").allowedValues("a", "x", null), "{'a':null}"))
        .isEqualTo("allow");
  }

  @Test
  void aRuleThatGivesNoTypeDoesNotRejectNull() {
    Guardrails.Builder guard = guard(rules().check("v", FieldChecks.absolutePath())).rejectNulls();

    assertThat(Verdicts.ofValue(guard, "{'type':['string','null']}", "null")).isEqualTo("allow");
  }

  @Table(
      """
      {'from':1,'to':2,'files':['a']}      | allow
      {'from':1,'to':2,'files':null}       | allow
      {'from':1,'to':2,'files':['a','/b']} | check /files/1
      {'from':2,'to':1}                    | check
      {'from':2}                           | missing /to
      """)
  void customChecks(String arguments, String verdict) {
    ToolSchema.Builder rules =
        rules()
            .required("from", "to")
            .check("files[]", FieldChecks.relativePath())
            .check(
                call ->
                    call.get("from").asInt() < call.get("to").asInt()
                        ? Optional.empty()
                        : Optional.of("from must come before to."));

    assertThat(Verdicts.of(rules, arguments)).isEqualTo(verdict);
  }

  @Table(
      """
      {'to':'a@b'}                      | allow
      {'to':'a@b','recipient':null}     | allow
      {'to':null,'recipient':'a@b'}     | allow
      {'to':''}                         | missing /recipient
      {}                                | missing /recipient
      {'to':'nobody'}                   | value /to
      {'to':'much@too.long'}            | value /to
      {'recipient':'a@b','to':'much@too.long'} | value /to
      """)
  void anAliasIsCheckedAsItsField(String arguments, String verdict) {
    String schema =
        "{'properties':{'recipient':{'type':'string','maxLength':9}},'required':['recipient'],'additionalProperties':false}";
    ToolSchema.Builder rules =
        rules().required("recipient").pattern("recipient", "@").alias("recipient", "to");

    assertThat(Verdicts.of(guard(rules), schema, arguments)).isEqualTo(verdict);
  }

  @Table(
      """
      {'op':'list','id':1}               | allow
      {'op':'rename','id':1,'name':'a'}  | allow
      {'op':'rename'}                    | missing /id, missing /name
      {'op':'RENAME','id':1}             | missing /name, value /op
      {'op':'list','id':1,'name':'a'}    | unknown /name
      """)
  void anActionAddsItsRules(String arguments, String verdict) {
    ToolSchema.Builder rules =
        rules()
            .required("id")
            .closed()
            .actionField("op")
            .action("rename", rename -> rename.required("name"));

    assertThat(Verdicts.of(rules, arguments)).isEqualTo(verdict);
  }

  @Test
  void aSensitiveValueIsNotQuotedEvenUnderAnAlias() {
    Guardrails guard =
        guard(rules().pattern("iban", "^DE").sensitive("iban").alias("iban", "account")).build();

    Decision decision = guard.check(ToolCall.of("tool", Map.of("iban", "FR76", "account", "FR14")));

    assertThat(Verdicts.of(decision)).contains("value /iban", "value /account");
    assertThat(decision.systemMessage()).doesNotContain("FR76", "FR14");
  }

  @Test
  void aBlockCarriesTheHintTheExampleAndTheLink() {
    URI link = URI.create("https://example.com/tool");
    String example = "{\"n\":7}";
    Guardrails guard =
        guard(rules().required("n").hint("n", "Count from 1.").example(example).documentation(link))
            .build();

    Decision decision = guard.check(ToolCall.of("tool", "{}"));

    assertThat(decision.hints()).isEqualTo(Map.of("n", "Count from 1."));
    assertThat(decision.example().map(JsonNode::toString)).contains(example);
    assertThat(decision.documentation()).contains(link);
  }

  @Test
  void aBuiltSchemaDoesNotFollowItsBuilder() {
    ToolSchema.Builder builder = rules().required("a");
    ToolSchema schema = builder.build();
    builder.required("b");

    assertThat(Verdicts.of(schema.toBuilder().optional("a"), "{}")).isEqualTo("allow");
    assertThat(Verdicts.of(schema.toBuilder(), "{}")).isEqualTo("missing /a");
  }

  @Test
  void anExampleThatBreaksItsRulesFailsTheBuild() {
    ToolSchema.Builder rules = rules().required("a").pattern("a", "@");

    assertThatIllegalArgumentException()
        .isThrownBy(guard(rules.example("{\"a\":\"b\"}"))::build)
        .withMessageContaining("example");
    assertThat(
            Verdicts.of(
                guard(rules.example("{\"a\":\"<FILL IN: a>\"}")).plainJsonSchema(),
                "{}",
                "{'a':'@'}"))
        .isEqualTo("allow");
  }

  @Test
  void aRuleThatMakesNoSenseFailsAtOnce() {
    refused("tool must not be blank", () -> ToolSchema.named(" "));
    refused(
        "\"a..b\" is not a field path such as address.city or items[].sku",
        () -> rules().required("a..b"));
    refused(
        "\"a[0]\" is not a field path such as address.city or items[].sku",
        () -> rules().required("a[0]"));
    refused("tool: a required field must end in a name, but is a[]", () -> rules().required("a[]"));
    refused("tool: a group needs two or more different fields", () -> rules().requiredAny("a"));
    refused("tool: a group needs two or more different fields", () -> rules().exactlyOne("a", "a"));
    refused(
        "the members of a group must be in the same array item",
        () -> rules().requiredAny("a[].x", "b"));
    refused("minLength must be at least 0, but is -1", () -> rules().minLength("a", -1));
    refused(
        "tool: the maximum of a must be finite, but is NaN",
        () -> rules().maximum("a", Double.NaN));
    refused("tool: a needs at least one allowed value", () -> rules().allowedValues("a"));
    refused(
        "tool: cannot read the pattern of a: missing ) at index 1",
        () -> rules().pattern("a", "("));
    refused("hint must not be blank", () -> rules().hint("a", ""));
    refused("tool: a cannot be its own alias", () -> rules().alias("a", "a"));
    refused("tool: a.b is not a top-level field", () -> rules().alias("a.b", "c"));
    refused("tool: the example must be a JSON object", () -> rules().example("[]"));
    refused(
        "tool: cannot read the example: the text ends before the JSON is complete",
        () -> rules().example("{"));
    refused(
        "tool a: an action cannot have actions",
        () -> rules().action("a", a -> a.action("b", b -> {})));
    refused(
        "tool A: the action already has rules",
        () -> rules().action("a", a -> {}).action("A", a -> {}));
  }

  @Test
  void rulesThatContradictEachOtherFailTheBuild() {
    refused(
        "tool: a has minLength 2 above its maxLength 1",
        rules().minLength("a", 2).maxLength("a", 1)::build);
    refused(
        "tool: a[].b has minItems 2 above its maxItems 1",
        rules().minItems("a[].b", 2).maxItems("a[].b", 1)::build);
    refused(
        "tool go: a has minimum 2 above its maximum 1",
        rules().minimum("a", 2).action("go", go -> go.maximum("a", 1))::build);
    refused(
        "tool: a has both allowEmpty and a minLength",
        rules().allowEmpty("a").minLength("a", 1)::build);
    refused(
        "tool: a has type integer, but also rules for type string",
        rules().type("a", JsonType.INTEGER).pattern("a", "1")::build);
    refused(
        "tool: exactly one of [a, b] is allowed, but several are required",
        rules().required("a", "b").exactlyOne("a", "b")::build);
  }

  private static void refused(String message, Runnable step) {
    assertThatIllegalArgumentException().isThrownBy(step::run).withMessage(message);
  }

  @Test
  void anActionOfOtherRulesCanBeExtendedOnce() {
    ToolSchema base = rules().action("close", close -> close.required("id")).build();
    ToolSchema.Builder extended = base.toBuilder().action("Close", close -> close.required("why"));

    assertThat(Verdicts.of(extended, "{'action':'close'}")).isEqualTo("missing /id, missing /why");
    assertThat(Verdicts.of(base.toBuilder(), "{'action':'close'}")).isEqualTo("missing /id");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> extended.action("close", close -> {}))
        .withMessage("tool close: the action already has rules");
  }
}
