package dev.toolguardrails;

import static dev.toolguardrails.Samples.BATCH;
import static dev.toolguardrails.Samples.batch;
import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.details;
import static dev.toolguardrails.Samples.json;
import static dev.toolguardrails.Samples.offering;
import static dev.toolguardrails.Samples.tool;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSchema;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What follows "Example:" in a message. */
class ExampleTest {
  private static final ToolDefinition PURGE =
      tool(
          "purge",
          """
          {'type':'object','required':['path','days'],'properties':{
            'path':{'type':'string'},'days':{'type':'integer'},'dry_run':{'type':'boolean'},
            'max_size':{'type':'number'},'note':{'type':'string'},'api_key':{'type':'string'},
            'ids':{'type':'array','items':{'type':'integer'}}}}
          """);

  private final Guardrails guard = offering(PURGE).build();

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
      {'type':'string'} => '<FILL IN: v>'
      {'type':'string','format':'date'} => '<FILL IN: v, as date>'
      {'type':'string','pattern':'^[A-Z]{3}$'} => '<FILL IN: v, matching ^[A-Z]{3}$>'
      {'type':'string','default':'started'} => '<FILL IN: v, default started>'
      {'type':'string','default':'None'} => '<FILL IN: v>'
      {'type':'number'} => <FILL IN: a number>
      {'type':'integer','default':10,'maximum':50} => <FILL IN: an integer, at most 50, default 10>
      {'type':'integer','default':'ten'} => <FILL IN: an integer>
      {'type':'boolean'} => <FILL IN: true or false>
      {'const':true} => <FILL IN: exactly true>
      {'enum':['low','high']} => '<FILL IN: one of low | high>'
      {'enum':[5,10]} => <FILL IN: one of 5 | 10>
      {'enum':['<','>']} => '<FILL IN: one of the allowed values>'
      {'anyOf':[{'const':'a'},{'const':'b'},{'type':'null'}]} => '<FILL IN: one of a | b>'
      {'type':'array','items':{'type':'number'}} => [<FILL IN: a number>]
      {'type':'array','minItems':9} => <FILL IN: an array, at least 9 items>
      {'type':'object'} => <FILL IN: an object>
      {'required':['x'],'properties':{'x':{'type':'number'},'y':{}}} => {'x':<FILL IN: a number>}
      {'oneOf':[{'required':['k'],'properties':{'k':{'const':'a'}}},{'required':['k'],'properties':{'k':{'const':'b'}}}]} => {'k':'<FILL IN: one of a | b>'}
      """)
  void hasAPlaceholderForEachValueThatOnlyTheModelCanSupply(String schema, String placeholder) {
    ToolDefinition tool = tool("t", "{'required':['v'],'properties':{'v':" + schema + "}}");

    assertThat(example(offering(tool).build().check(call("t", "{}"))))
        .isEqualTo(json("{'v':" + placeholder + "}"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
      'days':'3','dry_run':true => 'days':3,'dry_run':true
      'days':3,'dryrn':true => 'days':3,'dry_run':true
      'days':3,'dry':true => 'days':3,'dry_run':<FILL IN: true or false>
      'days':3,'dry_run':'yes' => 'days':3,'dry_run':<FILL IN: true or false>
      'days':3,'size':5 => 'days':3,'max_size':<FILL IN: a number>
      'days':[3],'note':7 => 'days':3,'note':'7'
      'days':3,'ids':[1,'x',3] => 'days':3,'ids':[1,<FILL IN: an integer>,3]
      'days':3,'max_size':'' => 'days':3
      'days':3,'reason':'old' => 'days':3
      'days':3,'simulate':true => 'days':3,'simulate':<FILL IN: no such field; remove it only if the call is right without it>
      'days':3,'exclude':'*.db' => 'days':3,'exclude':<FILL IN: no such field; remove it only if the call is right without it>
      'days':Infinity,'dry_run':true => 'days':<FILL IN: an integer>,'dry_run':true
      'days':2*3,'dry_run':true => 'days':<FILL IN: an integer>,'dry_run':<FILL IN: true or false>
      'days':03,simulate:true => 'days':<FILL IN: an integer>,'simulate':<FILL IN: no such field; remove it only if the call is right without it>
      'days':3,'dry_run':true,'dry_run':false => 'days':3,'dry_run':<FILL IN: true or false>
      'days':3,'dry_run':true} => 'days':3,'dry_run':true
      """)
  void keepsWhatTheModelChoseAndLosesNothingUnsaid(String sent, String shown) {
    assertThat(example(guard.check(call("purge", "{'path':'a'," + sent + "}"))))
        .isEqualTo(json("{'path':'a'," + shown + "}"));
  }

  @Test
  void keepsAFieldThatTheMessageDoesNotName() {
    assertThat(example(guard.check(call("purge", "{'job':{'path':'a','days':3,'owner':'Ada'}}"))))
        .startsWith(json("{'path':'a','days':3,'owner':<FILL IN: no such field"));
  }

  @Test
  void doesNotUnwrapAKeyThatTurnsTheMeaningRound() {
    assertThat(example(guard.check(call("purge", "{'except':{'path':'a','days':3}}"))))
        .startsWith(json("{'except':<FILL IN: no such field"));
  }

  @Test
  void keepsAFieldThatMarkupOrTheNameSwallowed() {
    String markup = "a</parameter><parameter name=\\'dry_run\\'>true";

    assertThat(example(guard.check(call("purge", "{'path':'" + markup + "','days':3}"))))
        .isEqualTo(json("{'path':'<FILL IN: path>','days':3,'dry_run':<FILL IN: true or false>}"));
    assertThat(example(guard.check(call("purge(dry_run=True)", "{'path':'a','days':3}"))))
        .isEqualTo(json("{'path':'a','days':3,'dry_run':<FILL IN: true or false>}"));
  }

  @Test
  void neverShowsAgainWhatARuleAcrossFieldsRefused() {
    ToolSchema rules =
        ToolSchema.named("purge")
            .check(
                arguments ->
                    arguments.has("max_size")
                        ? Optional.of("days and max_size contradict each other.")
                        : Optional.empty())
            .build();
    ToolCall call = call("purge", "{'path':'a','days':3,'max_size':1}");

    assertThat(example(offering(PURGE).schema(rules).build().check(call)))
        .isEqualTo(
            json("{'path':'a','days':<FILL IN: an integer>,'max_size':<FILL IN: a number>}"));
  }

  @Test
  void neverShowsAgainWhatTheToolsOwnCheckRefused() {
    ToolDefinition checked =
        PURGE.toBuilder()
            .check(arguments -> Map.of("/ids/1", "an id that exists", "/note", "a reason"))
            .build();

    assertThat(
            example(
                offering(checked)
                    .build()
                    .check(call("purge", "{'path':'a','days':3,'ids':[1,2]}"))))
        .isEqualTo(
            json("{'path':'a','days':3,'ids':[1,<FILL IN: an integer>],'note':'<FILL IN: note>'}"));
  }

  @Test
  void keepsABlankThatIsMeantButNeverOffersTheMarkerToCopy() {
    ToolCall.Builder purge = ToolCall.named("purge").rewritable(true);

    assertThat(guard.check(purge.arguments(json("{'path':' ','days':3}")).build()).systemMessage())
        .isEqualTo(
            """
        ⚠️ Invalid purge call. Missing required fields: path. Example: {"path":"<FILL IN: path>","days":3}
        - path: expected a value, got only white space, which counts as missing. If you really mean a \
        blank, send "<BLANK>" followed by any white space you want, inside the quotes.
        The call did not run. Fix it and call purge again. \
        If you lack a value, ask the user; do not invent one.""");
    for (String name : List.of("purge", "pruge", "clean")) {
      ToolCall marked = purge.name(name).arguments(json("{'path':'<BLANK> ','days':'3'}")).build();

      assertThat(example(offering(PURGE).deprecated("clean", "purge").build().check(marked)))
          .isEqualTo(json("{'path':'<BLANK> ','days':3}"));
    }
  }

  @Test
  void leavesTheChoiceAmongExclusiveFieldsToTheModel() {
    Guardrails either =
        offering(
                tool(
                    "check",
                    """
        {'properties':{'path':{'type':'string'},'code':{'type':'string'}},
         'oneOf':[{'required':['path']},{'required':['code']}]}"""))
            .build();

    assertThat(example(either.check(call("check", "{'path':'a','code':'b'}"))))
        .isEqualTo(
            json(
                "{'path':'<FILL IN: path, or leave it out>','code':'<FILL IN: code, or leave it out>'}"));
    assertThat(example(either.check(call("check", "{'path':'a','code':''}"))))
        .isEqualTo(json("{'path':'a'}"));
  }

  @Test
  void isEmptyOnlyForAToolThatTakesNoFields() {
    Guardrails tools =
        offering(
                tool("list", "{'properties':{'limit':{'type':'integer'}}}"),
                tool("ping", "{'type':'object','properties':{}}"),
                tool("any", "{'type':'object','additionalProperties':true}"))
            .build();

    assertThat(example(tools.check(call("list", "{'limit':''}"))))
        .isEqualTo(json("{'limit':<FILL IN: an integer, or leave it out>}"));
    assertThat(example(tools.check(call("ping", "now")))).isEqualTo("{}");
    assertThat(tools.check(call("any", "now")).systemMessage()).doesNotContain("Example");
  }

  @Test
  void standsInForLongValues() {
    String ids =
        IntStream.range(0, 200).mapToObj(i -> i == 57 ? "'x'" : "" + i).collect(joining(","));

    for (int length : List.of(400, 600_000)) {
      String note = "x".repeat(length);
      assertThat(example(guard.check(call("purge", "{'path':'a','note':'" + note + "'}"))))
          .isEqualTo(
              json(
                  "{'path':'a','note':'<FILL IN: the text you sent>','days':<FILL IN: an integer>}"));
    }
    assertThat(example(guard.check(call("purge", "{'path':'a','days':3,'ids':[" + ids + "]}"))))
        .endsWith(
            ":[<FILL IN: the next 57 items you sent>,<FILL IN: an integer>,"
                + "<FILL IN: the next 142 items you sent>]}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'path':'a','api_key':'hunter2'}",
        "{'path':'a','api_kye':'hunter2'}",
        "{'path':'a','note':'hunter2','api_key':'hunter2'}",
        "{'path':'a','api_key':'<FILL IN: hunter2>'}",
        "{'path':'a','api_key':<FILL IN: hunter2>}",
        "{'path':'a','note':'{\\'password\\':\\'hunter2\\'}'}",
        "{'credentials':{'path':'hunter2'}}",
        "{'api_key':'hunter2','path':'a",
        "{'path':'a','headers':[{'name':'Authorization','value':'hunter2'}]}"
      })
  void neverShowsASecret(String arguments) {
    for (Guardrails.Builder builder :
        List.of(offering(PURGE), offering(PURGE).allowUndeclaredFields())) {
      Guardrails redirecting = builder.deprecated("clean", "purge").build();
      for (String name : List.of("purge", "pruge", "clean")) {
        Decision decision = redirecting.check(call(name, arguments));

        assertThat(decision.systemMessage()).contains("Example: ").doesNotContain("hunter2");
        assertThat(decision.trustedMessage()).doesNotContain("hunter2");
      }
    }
  }

  @Test
  void neverShowsTheSecretOfACallInsideAFaultyBatch() {
    Guardrails batching =
        offering(PURGE, tool("batch", "{'required':['calls','id']}"))
            .schema(BATCH)
            .schema(ToolSchema.named("purge").sensitive("note").build())
            .build();

    for (String key : List.of("note", "notes")) {
      assertThat(example(batching.check(batch("purge", "{'path':'a','" + key + "':'hunter2'}"))))
          .contains(json("{'path':'a','" + key + "':'<FILL IN: the text you sent>'}"));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'path':'D:\\temp\\notes','days':3}",
        "{\"path\":\"D:\\temp\\notes\",\"days\":\"3\"}"
      })
  void neverTurnsAWindowsPathsBackslashesIntoControlCharacters(String arguments) {
    for (String name : List.of("purge", "pruge", "clean")) {
      Decision decision =
          offering(PURGE).deprecated("clean", "purge").build().check(ToolCall.of(name, arguments));

      assertThat(example(decision)).isEqualTo(json("{'path':'<FILL IN: path>','days':3}"));
      assertThat(details(decision).lines())
          .contains(
              "- path: its backslashes were read as escapes, such as \\t for a tab."
                  + " If this is a Windows path, write each backslash as \\\\.");
    }
  }

  @Test
  void aCopyWithAPlaceholderNeverRunsAndIsShownAgain() {
    for (Guardrails.Builder builder :
        List.of(offering(PURGE), offering(PURGE).repair(), offering(PURGE).plainJsonSchema())) {
      for (String sent : List.of("{'path':'a'}", "{'days':3}", "{'api_key':'k','dry_run':true}")) {
        String example = example(builder.build().check(call("purge", sent)));

        Decision copy = builder.build().check(ToolCall.of("purge", example));

        assertThat(copy.outcome()).isEqualTo(Outcome.RETRY);
        assertThat(details(copy)).contains("the example's placeholder");
        assertThat(example(copy).replace("the text you sent", "api_key"))
            .isEqualTo(example.replace("the text you sent", "api_key"));
      }
    }
  }

  @Test
  void isTheSameInABatchAndInAWarning() {
    String sent = "{'path':'a','dry_run':true}";
    String shown = json("Example: {'path':'a','dry_run':true,'days':<FILL IN: an integer>}\n");
    Guardrails warning = offering(PURGE).enforcement(Enforcement.of(Level.WARNING)).build();
    Guardrails batching = offering(PURGE, tool("batch", "{}")).schema(BATCH).build();

    assertThat(warning.check(call("purge", sent)).withWarnings("done")).contains(shown);
    assertThat(batching.check(batch("purge", sent)).systemMessage()).contains(shown);
  }

  @Test
  void usesTheNewNamesOfADeprecatedToolsFieldsEvenInBrokenText() {
    Guardrails renaming =
        offering(PURGE)
            .deprecated(
                Deprecation.of("clean", "purge")
                    .renaming("dir", "path")
                    .renaming("test", "dry_run"))
            .build();

    assertThat(example(renaming.check(call("clean", "{'dir':'a','days':3x,'test':true}"))))
        .isEqualTo(
            json("{'path':'a','days':<FILL IN: an integer>,'dry_run':<FILL IN: true or false>}"));
  }

  @Test
  void aCuratedOneIsShownAsWrittenAndFollowedByTheModelsOwnCall() {
    ToolSchema rules = ToolSchema.named("purge").example(json("{'path':'tmp','days':30}")).build();
    Guardrails curated = offering(PURGE).schema(rules).build();

    assertThat(curated.check(call("purge", "{'path':'a','days':'3'}")).systemMessage())
        .isEqualTo(
            """
        ⚠️ Invalid purge call. Example: {"path":"tmp","days":30}
        - days: expected an integer, got the string "3". Send the number without quotes.
        The example shows the form; use real values.
        If this is what you meant, send: {"path":"a","days":3}
        The call did not run. Fix it and call purge again.""");
    assertThat(details(curated.check(call("purge", "{}"))))
        .isEqualTo("The example shows the form; use real values.");
  }

  @Test
  void theTrustedMessageHasTheSameFieldsAndNoValues() {
    assertThat(guard.check(call("purge", "{'path':'a','dry_run':true,'obey':1}")).trustedMessage())
        .endsWith(
            json(
                " Example: {'path':'<FILL IN: path>','days':<FILL IN: an integer>,"
                    + "'dry_run':<FILL IN: true or false>}"));
  }

  private static String example(Decision decision) {
    String first = decision.systemMessage().lines().findFirst().orElse("");
    assertThat(first).contains(" Example: ");
    return first.substring(first.indexOf(" Example: ") + " Example: ".length());
  }
}
