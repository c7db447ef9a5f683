package dev.toolguardrails.validation;

import static dev.toolguardrails.validation.Verdicts.tools;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReferencesTest {
  @Table(
      """
      #/$defs/n              | '$defs':{'n':{'type':'integer'}}
      #/definitions/n        | 'definitions':{'n':{'type':'integer'}}
      #/$defs/a~1b~0%20c     | '$defs':{'a/b~ c':{'type':'integer'}}
      #/$defs/n/anyOf/1      | '$defs':{'n':{'anyOf':[{},{'type':'integer'}]}}
      #/components/schemas/n | 'components':{'schemas':{'n':{'type':'integer'}}}
      #n                     | '$defs':{'a':{'$anchor':'n','type':'integer'}}
      #n                     | '$defs':{'a':{'$id':'#n','type':'integer'}}
      #n                     | '$schema':'http://json-schema.org/draft-04/schema#','definitions':{'a':{'id':'#n','type':'integer'}}
      n.json                 | '$id':'https://example.com/t.json','$defs':{'a':{'$id':'n.json','type':'integer'}}
      urn:x:a#/$defs/n       | '$defs':{'a':{'$id':'urn:x:a','$defs':{'n':{'type':'integer'}}}}
      a                      | '$defs':{'n':false,'a':{'$id':'a','$ref':'#/$defs/n','$defs':{'n':{'type':'integer'}}}}
      """)
  void aLocalReferenceIsFollowed(String reference, String rest) {
    String schema = "{'properties':{'v':{'$ref':'" + reference + "'}}," + rest + "}";

    assertThat(Verdicts.of(schema, "{'v':1}")).isEqualTo("allow");
    assertThat(Verdicts.of(schema, "{'v':'a'}")).isEqualTo("type /v");
    assertThat(problems(schema)).noneMatch(line -> line.contains("$ref"));
  }

  @Table(
      """
      {'name':'a','kids':[{'name':'b','kids':[]}]}         | allow
      {'name':'a','kids':[{'name':'b','kids':[{}]}]}       | missing /kids/0/kids/0/name
      {'name':'a','kids':[{'name':'b','age':1}]}           | unknown /kids/0/age
      """)
  void aSchemaMayBeRecursive(String arguments, String verdict) {
    String tree = "{'properties':{'name':{},'kids':{'items':{'$ref':'#'}}},'required':['name']}";

    assertThat(Verdicts.of(tree, arguments)).isEqualTo(verdict);
  }

  @Table(
      """
      https://json-schema.org/draft/2020-12/schema | value /v
      http://json-schema.org/draft-07/schema#      | allow
      """)
  void theSiblingsOfAReferenceCountSinceDraft2019(String draft, String verdict) {
    String schema =
        "{'$schema':'"
            + draft
            + "','properties':{'v':{'$ref':'#/definitions/n','maximum':1}},'definitions':{'n':{}}}";

    assertThat(Verdicts.of(schema, "{'v':2}")).isEqualTo(verdict);
  }

  @Table(
      """
      {'$ref':'https://example.com/a'} | $ref: "https://example.com/a" is a remote reference, which is not supported
      {'$ref':'#/$defs/gone'}          | $ref: "#/$defs/gone" points to nothing
      {'$ref':'#/properties/v'}        | $ref: refers to itself in a circle
      {'$dynamicRef':'#a'}             | $dynamicRef: dynamic references are not supported
      {'$recursiveRef':'#'}            | $recursiveRef: dynamic references are not supported
      {'type':'text'}                  | type: "text" is not a JSON Schema type
      {'minLength':'3'}                | minLength: must be a whole number, 0 or more
      {'multipleOf':0}                 | multipleOf: must be a number above 0
      {'required':true}                | required: must be an array of field names
      {'items':'string'}               | items: must be a schema
      """)
  void aBrokenPartIsReportedAndTheRestIsEnforced(String broken, String problem) {
    String schema = "{'properties':{'v':" + broken + ",'n':{'type':'integer'}}}";

    assertThat(Verdicts.of(schema, "{'v':{'any':1},'n':1}")).isEqualTo("allow");
    assertThat(Verdicts.of(schema, "{'v':'a','n':'a'}")).isEqualTo("type /n");
    assertThat(problems(schema)).containsExactly("tool: #/properties/v/" + problem);
  }

  @Table(
      """
      {'not':{'pattern':'('}}
      {'oneOf':[{'pattern':'('},{'type':'string'}]}
      {'if':{'pattern':'('},'then':false}
      {'not':{'$ref':'#/$defs/broken'}}
      {'not':{'$ref':'#/$defs/via'}}
      {'oneOf':[{'$ref':'#/$defs/via'},{'type':'string'}]}
      {'if':{'$ref':'#/$defs/broken'},'then':false}
      {'not':{'$ref':'#/properties/v'}}
      """)
  void leavingOutABrokenPartNeverBlocksACall(String field) {
    String schema =
        "{'properties':{'v':"
            + field
            + "},'$defs':{'broken':{'pattern':'('},'via':{'$ref':'#/$defs/broken'}}}";

    assertThat(Verdicts.of(schema, "{'v':'a'}")).isEqualTo("allow");
  }

  @Test
  void aChainOfReferencesTooLongForTheStackIsCut() {
    String links =
        IntStream.range(0, 20_000)
            .mapToObj(i -> "'%d':{'$ref':'#/$defs/%d'}".formatted(i, i + 1))
            .collect(joining(","));
    String schema = "{'$ref':'#/$defs/0','required':['a'],'$defs':{" + links + ",'20000':{}}}";

    assertThat(Verdicts.of(schema, "{}")).isEqualTo("missing /a");
    assertThat(problems(schema))
        .anyMatch(line -> line.endsWith("a chain of more than 200 schemas"));
  }

  @Test
  void aKeywordSetToNullIsNotSet() {
    assertThat(problems("{'properties':{'v':{'type':null,'enum':null,'items':null}}}")).isEmpty();
  }

  @Test
  void anOptionMakesABrokenPartAnError() {
    ToolSet broken = tools("{'properties':{'v':{'$ref':'#/gone'}}}");
    Guardrails.Builder guard = Guardrails.builder().rejectBrokenSchemas();

    assertThat(Verdicts.of(guard.build().check(ToolCall.named("tool").tools(broken).build())))
        .isEqualTo("INTERNAL_ERROR");
    assertThatIllegalArgumentException()
        .isThrownBy(guard.tools(broken)::build)
        .withMessageContaining("\"#/gone\" points to nothing");
  }

  private static List<String> problems(String schema) {
    return Guardrails.builder().build().lint(tools(schema));
  }
}
