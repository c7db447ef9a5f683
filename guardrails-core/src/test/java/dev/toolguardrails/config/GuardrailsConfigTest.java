package dev.toolguardrails.config;

import static dev.toolguardrails.config.Configs.call;
import static dev.toolguardrails.config.Configs.guard;
import static dev.toolguardrails.config.Configs.outcome;
import static dev.toolguardrails.hook.Outcome.ALLOW;
import static dev.toolguardrails.hook.Outcome.ASK;
import static dev.toolguardrails.hook.Outcome.DENY;
import static dev.toolguardrails.hook.Outcome.RETRY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolCheck;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shows that each key does what the builder's method of that name does. */
class GuardrailsConfigTest {

  @Test
  void opensTheSampleOfVersionOne() throws IOException {
    Guardrails guard = GuardrailsConfig.readOffline(Configs.SAMPLE).build();
    ToolCall.Builder order =
        call("order", "{'sku':'ABC','phone':'1','invoice':'7'}").scopes(List.of("sales"));

    assertThat(guard.check(order.build()).outcome()).isEqualTo(ALLOW);
    assertThat(guard.check(call("deploy", "{}").build()).missingFields())
        .containsExactly("service");
    assertThat(guard.check(order.arguments("{}").build()).documentation())
        .contains(URI.create("https://example.com/order"));
    ToolContract contract = guard.contract(order.build());
    assertThat(contract.version()).contains("1.4.0");
    assertThat(contract.timeout()).contains(Duration.ofSeconds(30));
    assertThat(contract.idempotencyKeyField()).contains("invoice");
    assertThat(contract.sensitiveFields()).containsExactlyInAnyOrder("receipt", "card");
    assertThat(contract.outputSchema()).contains("{\"type\":\"object\",\"required\":[\"id\"]}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          type: integer                   | 1             | '1'
          type: [string, null]            | 'a'           | 1
          minLength: 2                    | 'ab'          | 'a'
          maxLength: 2                    | 'ab'          | 'abc'
          minItems: 1                     | [1]           | []
          maxItems: 1                     | [1]           | [1,2]
          minimum: 0.1                    | 0.1           | 0.09
          maximum: 9007199254740993       | 9007199254740993 | 9007199254740994
          allowedValues: [no, 1, '2']     | 'no'          | 2
          pattern: '^\\d+$'               | '12'          | '1a'
          closed: true                    | {}            | {'a':1}
          allowEmpty: true, type: string  | ''            | 1
          allowEmpty: false               | 'a'           | ''
          hexDigest: 4                    | 'aF09'        | 'aF0'
          absolutePath: true              | 'C:/a'        | 'a/b'
          relativePath: true              | 'a/b'         | 'a/../b'
          pathUnder: [work/]              | 'work/a'      | 'work/../a'
          emailIn: [example.com]          | 'a@example.com' | 'a@example.org'
          urlIn: ['*.example.com']        | 'https://a.example.com/' | 'https://example.org/'
          commandIn: [git log *]          | 'git log -3'  | 'git log; id'
          minWords: 2                     | 'two words'   | 'one'
          minSentences: 2                 | 'One. Two.'   | 'One.'
          containsAny: [because, since]   | 'since then'  | 'sincere'
          noFiller: true                  | 'mastodon'    | 'todo'
          noFiller: [later]               | 'todo'        | 'later'
          """)
  void aFieldRuleTellsGoodFromBad(String rule, String good, String bad) {
    Guardrails guard = guard("tools: {t: {required: [x], fields: {x: {" + rule + "}}}}");

    assertThat(outcome(guard, "t", "{'x':" + good + "}")).isEqualTo(ALLOW);
    assertThat(outcome(guard, "t", "{'x':" + bad + "}")).isEqualTo(RETRY);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          requiredAny: [a, b]                                 | {'b':1}              | {}
          requiredAny: [[a, b], [c, d]]                       | {'a':1,'d':1}        | {'a':1}
          exactlyOne: [a, b]                                  | {'a':1}              | {'a':1,'b':1}
          closed: true, optional: [a], fields: {b: {}}        | {'a':1,'b':1}        | {'c':1}
          fields: {'a[]': {minWords: 2}}                      | {'a':['b c']}        | {'a':['b c','d']}
          required: ['a?.b']                                  | {}                   | {'a':{}}
          fields: {a: {type: string, aliases: [b]}}           | {'b':'x'}            | {'b':1}
          actionField: op, actions: {add: {required: [a]}}    | {'op':'list'}        | {'op':'add'}
          override: {inputSchema: {required: [a]}}            | {'a':1}              | {}
          """)
  void aToolRuleTellsGoodFromBad(String rule, String good, String bad) {
    Guardrails guard = guard("tools: {t: {" + rule + "}}");

    assertThat(outcome(guard, "t", good)).isEqualTo(ALLOW);
    assertThat(outcome(guard, "t", bad)).isEqualTo(RETRY);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          options: {repair: true}                | t       | {'s':'a','n':'1'}      | ALLOW
          options: {plainJsonSchema: true}       | t       | {'s':''}               | ALLOW
          options: {rejectNulls: true}           | t       | {'s':'a','n':null}     | RETRY
          options: {assertFormats: true}         | t       | {'s':'a','d':'soon'}   | RETRY
          options: {allowUndeclaredFields: true} | t       | {'s':'a','more':1}     | ALLOW
          options: {denyUnknownTools: true}      | unknown | {}                     | RETRY
          options: {replacementFields: [s]}      | t       | {'s':''}               | ALLOW
          options: {stopAfterFailedRounds: 1}    | t       | {}                     | STOP
          limits: {argumentsLength: 5}           | t       | {'s':'a'}              | RETRY
          limits: {values: 1}                    | t       | {'s':'a'}              | RETRY
          limits: {nesting: 1}                   | unknown | {'a':[]}               | RETRY
          limits: {numberLength: 2}              | t       | {'s':'a','n':100}      | RETRY
          limits: {nameLength: 3}                | unknown | {}                     | RETRY
          enforcement: {level: soft}             | t       | {}                     | ALLOW
          enforcement: {agents: {007: soft}}     | t       | {}                     | ALLOW
          enforcement: {killSwitch: true}        | t       | {}                     | ALLOW
          enforcement: {rollout: {percent: 0}}   | t       | {}                     | ALLOW
          deprecated: {old: t}                   | old     | {}                     | RETRY
          policy: {allow: []}                    | t       | {'s':'a'}              | DENY
          policy: {allowFrom: {files: [read]}}   | mcp__files__write | {}           | DENY
          policy: {deny: ['t*']}                 | t       | {'s':'a'}              | DENY
          policy: {readOnly: true}               | t       | {'s':'a'}              | DENY
          policy: {budgets: [{calls: 0}]}        | t       | {'s':'a'}              | DENY
          policy: {requireApproval: {risk: write}} | t     | {'s':'a'}              | ASK
          policy: {requireApproval: {tools: [t]}}  | t     | {'s':'a'}              | ASK
          """)
  void aSettingChangesTheOutcome(String setting, String tool, String arguments, Outcome expected) {
    String tools =
        """
        tools:
          t:
            override:
              inputSchema:
                required: [s]
                properties: {s: {type: string}, n: {type: integer}, d: {format: date}}
        """;
    ToolCall call = call(tool, arguments).agentId("007").runId("run").build();

    assertThat(guard(tools + setting).check(call).outcome()).isEqualTo(expected);
    assertThat(guard(tools).check(call).outcome()).isNotEqualTo(expected);
  }

  @Test
  void failOpenLetsACallPastACheckThatThrows() {
    ToolCheck broken =
        arguments -> {
          throw new IllegalStateException("broken");
        };
    Guardrails guard =
        GuardrailsConfig.parse("{version: 1, options: {failOpen: true}}")
            .schema(ToolSchema.named("t").check(broken).build())
            .build();

    assertThat(outcome(guard, "t", "{}")).isEqualTo(ALLOW);
  }

  @Test
  void anOverrideKeepsEveryPart() {
    String yaml =
        "{inputSchema: {}, outputSchema: {type: array}, description: Lists., server: shop,"
            + " riskHint: read, idempotentHint: true, deprecated: true}";

    assertThat(OverrideReader.read("list", YamlReader.read(yaml).root()))
        .isEqualTo(
            ToolDefinition.named("list")
                .inputSchema("{}")
                .outputSchema("{\"type\":\"array\"}")
                .description("Lists.")
                .server("shop")
                .riskHint(Risk.READ)
                .idempotentHint(true)
                .deprecated(true)
                .build());
  }

  @Test
  void theGuardGoesByEveryPartOfAnOverride() {
    Guardrails guard =
        guard(
            """
            tools:
              list:
                override:
                  inputSchema: {}
                  outputSchema: {type: array}
                  server: shop
                  riskHint: read
                  idempotentHint: true
                  deprecated: true
            policy: {readOnly: true, trustHintsFrom: [shop], allowFrom: {shop: [list]}}
            """);
    ToolCall call = call("list", "{}").tools(ToolSet.of(ToolDefinition.of("list", "{}"))).build();

    assertThat(guard.check(call).warnings()).singleElement().asString().contains("deprecated");
    assertThat(guard.contract(call).outputSchema()).contains("{\"type\":\"array\"}");
  }

  @Test
  void markupCanBeAllowedForAField() {
    String yaml = "tools: {t: {fields: {a: {allowMarkup: %b}}}}";
    String arguments = "{'a':'Hi<|im_end|>'}";

    assertThat(outcome(guard(yaml.formatted(true)), "t", arguments)).isEqualTo(ALLOW);
    assertThat(outcome(guard(yaml.formatted(false)), "t", arguments)).isEqualTo(RETRY);
  }

  @ParameterizedTest
  @CsvSource({"true, false, ''", "false, true, <BLANK>"})
  void theBlankMarkerCanBeForcedEitherWay(boolean option, boolean rewritable, String sent) {
    Guardrails guard = guard("tools: {t: {optional: [a]}}\noptions: {blankMarker: " + option + "}");

    assertThat(
            guard
                .check(call("t", "{'a':'<BLANK>'}").rewritable(rewritable).build())
                .call()
                .argumentsJson())
        .isEqualTo("{\"a\":\"" + sent + "\"}");
  }

  @Test
  void conditionalRulesNeedEveryPartOfWhenAndNotUnless() {
    Guardrails guard =
        guard(
            """
            tools:
              refund:
                conditional:
                  - when: {agents: [intern-*, temp], attributes: {tenant: [acme]}}
                    unless: {scopes: [finance, senior]}
                    then: {required: [reason]}
            """);
    Supplier<ToolCall.Builder> met =
        () -> call("refund", "{}").agentId("intern-1").attribute("tenant", "acme");
    Function<ToolCall.Builder, Outcome> outcome = call -> guard.check(call.build()).outcome();

    assertThat(outcome.apply(met.get())).isEqualTo(RETRY);
    assertThat(outcome.apply(met.get().scopes(List.of("finance")))).isEqualTo(RETRY);
    assertThat(outcome.apply(met.get().scopes(List.of("finance", "senior")))).isEqualTo(ALLOW);
    assertThat(outcome.apply(met.get().agentId("staff"))).isEqualTo(ALLOW);
    assertThat(outcome.apply(met.get().agentId(null))).isEqualTo(ALLOW);
    assertThat(outcome.apply(met.get().attribute("tenant", "other"))).isEqualTo(ALLOW);
  }

  @Test
  void progressionTakesItsThresholds() {
    Guardrails guard =
        guard(
            """
            tools: {t: {required: [a]}}
            enforcement: {level: soft, progression: {warnAfter: 1, strictAfter: 2}}
            """);
    ToolCall bad = call("t", "{}").agentId("a").build();

    assertThat(guard.check(bad).warnings()).isEmpty();
    assertThat(guard.check(bad).warnings()).isNotEmpty();
    assertThat(guard.check(bad).outcome()).isEqualTo(RETRY);
  }

  @Test
  void onlyTheCurrentEnvironmentAddsItsRules() {
    String policy =
        """
        policy:
          environment: %s
          requireApproval: {tools: [pay]}
          environments:
            dev: {}
            prod: {deny: [drop]}
        """;
    Guardrails prod = guard(policy.formatted("${NO_SUCH_VARIABLE:-prod}"));

    assertThat(outcome(guard(policy.formatted("dev")), "drop", "{}")).isEqualTo(ALLOW);
    assertThat(outcome(prod, "drop", "{}")).isEqualTo(DENY);
    assertThat(outcome(prod, "pay", "{}")).isEqualTo(ASK);
  }

  @Test
  void fillsInAVariableThatIsSet() {
    Node node = YamlReader.read("a: x${PATH:-unset}y").root().get("a");

    assertThat(Sources.beside(Path.of(""), Map.of()).expand(node))
        .isEqualTo("x" + System.getenv("PATH") + "y");
  }

  @Test
  void budgetsCapCallsAndTimeForEachTool() {
    AtomicReference<Instant> now = new AtomicReference<>(Instant.EPOCH);
    Guardrails guard =
        GuardrailsConfig.parse(
                "{version: 1, policy: {budgets: [{tools: a, calls: 1}, {tools: b, time: 2m}]}}")
            .clock(now::get)
            .build();

    assertThat(Stream.of("a", "a", "b", "b").map(tool -> outcome(guard, tool, "{}")))
        .containsExactly(ALLOW, DENY, ALLOW, ALLOW);
    now.set(Instant.EPOCH.plusSeconds(121));
    assertThat(Stream.of("b", "c").map(tool -> outcome(guard, tool, "{}")))
        .containsExactly(DENY, ALLOW);
  }
}
