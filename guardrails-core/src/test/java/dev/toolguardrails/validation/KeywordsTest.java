package dev.toolguardrails.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;

/** Each assertion keyword, on the value of a field {@code v}, as plain JSON Schema. */
class KeywordsTest {
  @Table(
      """
      {'type':'string'}           | ''        | allow
                                  | 1         | type /v
                                  | null      | type /v
      {'type':'integer'}          | 5.0       | allow
                                  | 1e2       | allow
                                  | 5.5       | type /v
                                  | '5'       | type /v
      {'type':'number'}           | 5         | allow
                                  | true      | type /v
      {'type':'boolean'}          | false     | allow
                                  | 0         | type /v
      {'type':'array'}            | {}        | type /v
      {'type':'object'}           | []        | type /v
      {'type':['string','null']}  | null      | allow
                                  | 1         | type /v
      {'enum':['a',1,null]}       | 1.0       | allow
                                  | null      | allow
                                  | 'A'       | value /v
                                  | true      | value /v
      {'const':{'a':[1],'b':0}}   | {'b':0,'a':[1.0]} | allow
                                  | {'a':[1]} | value /v
      {'const':1,'enum':[2]}      | 1         | value /v
      true                        | 1         | allow
      false                       | 1         | unknown /v
      """)
  void typesAndValues(String schema, String value, String verdict) {
    assertThat(plain(schema, value)).isEqualTo(verdict);
  }

  @Table(
      """
      {'minimum':1,'maximum':2}     | 1                      | allow
                                    | 2                      | allow
                                    | 0.99                   | value /v
                                    | 2.00000000000000000001 | value /v
                                    | 'text'                 | allow
      {'maximum':9007199254740992}  | 9007199254740993       | value /v
      {'exclusiveMinimum':1}        | 1                      | value /v
                                    | 1.1                    | allow
      {'exclusiveMaximum':1}        | 1.0                    | value /v
                                    | 0.9                    | allow
      {'minimum':5,'exclusiveMinimum':1} | 3                 | value /v
      {'multipleOf':0.01}           | 19.99                  | allow
                                    | 19.995                 | value /v
      {'multipleOf':3}              | -9                     | allow
                                    | 0.0                    | allow
                                    | 10                     | value /v
      """)
  void numbers(String schema, String value, String verdict) {
    assertThat(plain(schema, value)).isEqualTo(verdict);
  }

  @Table(
      """
      {'minLength':2,'maxLength':3} | 'ab'     | allow
                                    | '😀😀😀' | allow
                                    | '😀'     | value /v
                                    | 'abcd'   | value /v
                                    | 1        | allow
      {'pattern':'b+'}              | 'abc'    | allow
                                    | 'ac'     | value /v
      {'pattern':'^a$'}             | 'a\\n'   | value /v
      {'pattern':'^[^]$'}           | '\\n'    | allow
      """)
  void strings(String schema, String value, String verdict) {
    assertThat(plain(schema, value)).isEqualTo(verdict);
  }

  @Table(
      """
      {'items':{'type':'integer'}}          | [1,2]         | allow
                                            | ['a',2,'b']   | type /v/0, type /v/2
      {'prefixItems':[{'const':1}],'items':{'const':2}} | [1,2,2] | allow
                                            | [2,1]         | value /v/0, value /v/1
      {'prefixItems':[{}],'items':false}    | [1]           | allow
                                            | [1,2]         | value /v
      {'minItems':1,'maxItems':2}           | [1,2]         | allow
                                            | []            | value /v
                                            | [1,2,3]       | value /v
      {'uniqueItems':true}                  | [1,'1',true,[1]] | allow
                                            | [1,2,1.0]     | value /v/2
                                            | {'a':1,'b':1} | allow
                                            | [['long',1],1,['long',1.0]] | value /v/2
                                            | [{'a':1,'b':2},{'b':2,'a':1}] | value /v/1
      {'contains':{'const':1}}              | [2,1]         | allow
                                            | []            | value /v
      {'contains':{'const':1},'minContains':2,'maxContains':2} | [1,2,1] | allow
                                            | [1]           | value /v
                                            | [1,1,1]       | value /v
      {'allOf':[{'prefixItems':[{}]}],'unevaluatedItems':false} | [1] | allow
                                            | [1,2]         | value /v/1
      """)
  void arrays(String schema, String value, String verdict) {
    assertThat(plain(schema, value)).isEqualTo(verdict);
  }

  @Table(
      """
      {'required':['a','x/~']}              | {'a':null,'x/~':''} | allow
                                            | {}            | missing /v/a, missing /v/x~1~0
      {'properties':{'a':{'const':1}}}      | {'a':1,'b':2} | allow
                                            | {'a':2}       | value /v/a
      {'patternProperties':{'^x':{'const':1}},'additionalProperties':false} | {'x1':1} | allow
                                            | {'x1':2,'y':1} | unknown /v/y, value /v/x1
      {'additionalProperties':{'type':'string'}} | {'a':1}  | type /v/a
      {'propertyNames':{'maxLength':1}}     | {'a':1}       | allow
                                            | {'ab':1}      | unknown /v/ab
      {'minProperties':1,'maxProperties':1} | {'a':1}       | allow
                                            | {}            | value /v
                                            | {'a':1,'b':2} | value /v
      {'dependentRequired':{'a':['b']}}     | {'b':1}       | allow
                                            | {'a':1}       | missing /v/b
      {'dependentSchemas':{'a':{'required':['b']}}} | {}    | allow
                                            | {'a':1}       | missing /v/b
      {'anyOf':[{'properties':{'a':{'const':1}}},{}],'unevaluatedProperties':false} | {'a':1} | allow
                                            | {'a':2}       | unknown /v/a
      """)
  void objects(String schema, String value, String verdict) {
    assertThat(plain(schema, value)).isEqualTo(verdict);
  }

  @Table(
      """
      {'allOf':[{'minimum':1},{'maximum':2}]}           | 2     | allow
                                                        | 3     | value /v
      {'anyOf':[{'type':'string'},{'type':'integer','minimum':1}]} | 'a' | allow
                                                        | 0     | value /v
                                                        | true  | type /v
      {'oneOf':[{'multipleOf':2},{'multipleOf':3}]}     | 4     | allow
                                                        | 6     | value /v
                                                        | 5     | value /v
      {'not':{'const':1}}                               | 2     | allow
                                                        | 1     | value /v
      {'if':{'minimum':10},'then':{'const':10},'else':{'const':1}} | 10 | allow
                                                        | 1     | allow
                                                        | 11    | value /v
                                                        | 2     | value /v
      """)
  void compositions(String schema, String value, String verdict) {
    assertThat(plain(schema, value)).isEqualTo(verdict);
  }

  @Table(
      """
      {'kind':'square','side':1}     | allow
      {'kind':'square'}              | missing /v/side
      {'kind':'square','side':'big'} | type /v/side
      {'kind':'circle','side':1}     | missing /v/radius
      {'kind':'star'}                | value /v/kind
      """)
  void aFailedChoiceIsExplainedByTheClosestBranchAlone(String value, String verdict) {
    String shapes =
        """
        {'oneOf':[
          {'properties':{'kind':{'const':'circle'},'radius':{'type':'number'}},'required':['radius']},
          {'properties':{'kind':{'const':'square'},'side':{'type':'number'}},'required':['side']}]}
        """;

    assertThat(plain(shapes, value)).isEqualTo(verdict);
  }

  @Table(
      """
      {'minimum':1,'exclusiveMinimum':true}   | 1       | value /v
      {'minimum':1,'exclusiveMinimum':false}  | 1       | allow
      {'maximum':1,'exclusiveMaximum':true}   | 1       | value /v
      {'items':[{'const':1}],'additionalItems':{'const':2}} | [1,2] | allow
                                              | [2,1]   | value /v/0, value /v/1
      {'dependencies':{'a':['b']}}            | {'a':1} | missing /v/b
      {'dependencies':{'a':{'required':['b']}}} | {'a':1} | missing /v/b
      {'type':'string','nullable':true}       | null    | allow
                                              | 1       | type /v
      {'enum':['a'],'nullable':true}          | null    | allow
                                              | 'b'     | value /v
      {'type':'string','nullable':false}      | null    | type /v
      {'type':'STRING'}                       | 1       | type /v
      """)
  void olderDraftsAndOpenApi(String schema, String value, String verdict) {
    assertThat(plain(schema, value)).isEqualTo(verdict);
  }

  private static String plain(String schema, String value) {
    return Verdicts.ofValue(Guardrails.builder().plainJsonSchema(), schema, value);
  }
}
