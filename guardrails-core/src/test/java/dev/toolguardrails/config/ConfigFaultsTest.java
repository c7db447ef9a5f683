package dev.toolguardrails.config;

import static dev.toolguardrails.config.Configs.fault;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigFaultsTest {
  /** Each text is the second line of its file. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          tool: {} | unknown key "tool"; did you mean "tools"?
          tools: {a: {requierd: [x]}} | unknown key "requierd"; did you mean "required"?
          tools: {a: {fields: {x: {min_length: 1}}}} | unknown key "min_length"; did you mean "minLength"?
          enforcement: {rollout: {zzz: 1}} | unknown key "zzz"; use one of: percent, others
          enforcement: {level: warn} | level cannot be "warn"; use one of: disabled, soft, warning, strict
          enforcement: {level: STRICT} | level cannot be "STRICT"; did you mean "strict"?
          enforcement: {killSwitch: yes} | killSwitch must be true or false, but is "yes"
          enforcement: {rollout: {percent: 101}} | percent must be from 0 to 100, but is 101
          enforcement: {rollout: {others: soft}} | rollout needs the key "percent"; add it
          enforcement: {progression: {keepAbove: 90}} | keepAbove must be at least 0 and under 1, but is 90.0
          enforcement: {progression: {keepAbove: 0.5}} | raiseAbove must not exceed keepAbove
          policy: | policy must be a mapping of keys to values, but has no value
          policy: {deny: 'a, b'} | deny must be a list, such as [a, b], but is the quoted text "a, b"
          policy: {deny: ['drop_* ']} | "drop_* " starts or ends with a space; remove it
          tools: {\u00a0send: {}} | "\u00a0send" starts or ends with a space; remove it
          policy: {approvalTimeout: 30} | approvalTimeout must be a time with its unit, such as 500ms, 30s, 5m, 2h or 1d, but is "30"
          policy: {budgets: [{tools: a}]} | a budget caps nothing; give it calls, time or both
          policy: {environment: prd, environments: {prod: {}}} | the environment must be one of [prod], but is prd
          policy: {environment: a, environments: {a: {readOnly: false}}} | an environment cannot switch readOnly off; set it only where it should be on
          policy: {environment: '${NO_SUCH_VARIABLE}'} | the environment variable NO_SUCH_VARIABLE is not set; set it, or write ${NO_SUCH_VARIABLE:-default}
          policy: {rules: [{deny: No.}]} | rules needs the key "tools"; add it
          policy: {rules: [{tools: [], deny: No.}]} | a rule needs at least one tool
          policy: {rules: [{tools: a}]} | a rule does nothing; give it deny, ask, rate or after
          policy: {rules: [{tools: a, deny: No., ask: Sure}]} | a rule has both deny and ask; make it two rules
          policy: {rules: [{tools: a, deny: false}]} | deny takes the reason that the model reads; write a sentence
          policy: {rules: [{tools: a, ask: }]} | ask takes the reason that the model reads; write a sentence
          policy: {rules: [{tools: a, when: {}, deny: No.}]} | when is empty; give it fields, agents, scopes or attributes
          policy: {rules: [{tools: a, unless: [], deny: No.}]} | unless is empty; list a condition or remove it
          policy: {rules: [{tools: a, unless: {fields: {}}, deny: No.}]} | a condition on arguments must say something of a field
          policy: {rules: [{tools: a, unless: {fields: {x: {}}}, deny: No.}]} | x is empty; say what its value must be
          policy: {rules: [{tools: a, when: {fields: {x: {sensitive: true}}}, deny: No.}]} | sensitive does nothing in a condition; move it under tools
          policy: {rules: [{tools: a, when: {fields: {x: {maximun: 1}}}, deny: No.}]} | unknown key "maximun"; did you mean "maximum"?
          policy: {rules: [{tools: a, rate: {calls: 1, window: 1m}}]} | rate needs the key "per"; add it
          policy: {rules: [{tools: a, rate: {calls: 1, window: 1m, per: user}}]} | per must be agent, run, or an attribute: {attribute: user}
          policy: {rules: [{tools: a, rate: {calls: 0, window: 1m, per: run}}]} | calls must be from 1 to 10000, but is 0
          policy: {rules: [{tools: a, after: {tool: b, earlierField: id}}]} | after needs the key "field"; add it
          limits: {nesting: 1.5} | nesting must be a whole number up to 2147483647, but is "1.5"
          limits: {nesting: 1e999999999} | nesting must be a whole number up to 2147483647, but is "1e999999999"
          limits: {nesting: [1]} | nesting must be a whole number, but is a list
          options: {schemaCacheSize: 0} | schemaCacheSize must be at least 1, but is 0
          packs: [nativ] | no pack is named "nativ"; the class path has: native
          packs: [native, native] | the pack native is listed twice; remove one
          packs: [{name: native, without: [x]}] | the native pack has no rule for x
          tools: {write: {extends: native}} | the pack native is not in use; list it under packs
          tools: {write: {}, Write: {}} | "Write" is already on line 2; merge the two
          tools: {a: {required: [x], optional: [x]}} | x is both required and optional; keep it in one list
          tools: {a: {requiredAny: [x]}} | a: a group needs two or more different fields
          tools: {a: {fields: {x: {minWords: 0}}}} | minWords must be at least 1, but is 0
          tools: {a: {fields: {x: {type: []}}}} | type needs at least one type
          tools: {a: {override: {server: s}}} | override needs the key "inputSchema"; add it
          tools: {a: {conditional: [{then: {}}]}} | conditional needs the key "when"; add it
          tools: {a: {conditional: [{when: {}, then: {}}]}} | when is empty; give it agents, scopes or attributes
          tools: {a: {conditional: [{when: {agents: []}, then: {}}]}} | agents is empty; list a value or remove it
          tools: {a: {contract: {idempotency: safeToRepeat, idempotencyKeyField: k}}} | a tool with an idempotencyKeyField is keyed, not safeToRepeat; remove one of them
          tools: {a: {contract: {idempotency: atMostOnce, idempotencyKeyField: k}}} | a tool with an idempotencyKeyField is keyed, not atMostOnce; remove one of them
          deprecated: {a: A} | a cannot replace itself
          toolFiles: [] | toolFiles is empty; list a file or remove it
          toolFiles: [no-such.json] | no-such.json: no such file
          audit: {durable: true} | audit needs the key "file"; add it
          audit: {file: a, timeout: 0s} | timeout must be positive, but is PT0S
          stateStore: 'redis://:pass word@host' | stateStore is not an address such as redis://localhost:6379: Illegal character in authority
          stateStore: 'etcd://:secret@host' | no state store for the scheme etcd; for Redis, add guardrails-redis to the class path
          """)
  void namesTheLineAndWhatToChange(String line, String problem) {
    assertThat(fault("version: 1\n" + line)).isEqualTo("line 2: " + problem);
  }

  @Test
  void asksForTheVersionBeforeJudgingKeys() {
    assertThat(fault("tools: {}"))
        .isEqualTo("line 1: the version is missing; start with \"version: 1\"");
    assertThat(fault("version: 1e99999999999"))
        .isEqualTo("line 1: a number's exponent is beyond 1000000000");
    assertThat(fault("newKey: 1\nversion: 2"))
        .isEqualTo(
            "line 2: this release reads only version 1, not 2; change it, or upgrade the library");
  }

  @Test
  void findsTheFieldWhoseRulesClash() {
    assertThat(
            fault(
                """
                version: 1
                tools:
                  note:
                    fields:
                      title: {maxLength: 5}
                      body: {minLength: 10, maxLength: 5}
                      footer: {maxLength: 5}
                """))
        .isEqualTo(
            "line 6: note: body has minLength 10 above its maxLength 5; no call could pass, so"
                + " change or remove one of them");
  }

  @Test
  void findsTheActionThatClashesWithItsTool() {
    assertThat(
            fault(
                """
                version: 1
                tools:
                  note:
                    fields: {body: {maxLength: 5}}
                    actions:
                      list: {optional: [page]}
                      add:
                        fields: {body: {minLength: 10}}
                """))
        .startsWith("line 7: note add: body has minLength 10 above its maxLength 5;");
  }

  @Test
  void findsTheToolWhoseExampleBreaksItsRules() {
    assertThat(
            fault(
                """
                version: 1
                tools:
                  good: {required: [a], example: {a: 1}}
                  bad: {required: [a], example: {b: 1}}
                  fine: {required: [a]}
                """))
        .isEqualTo("line 4: bad: the example breaks its own rules: MISSING_REQUIRED_FIELD at a");
  }

  @Test
  void findsTheOverrideThatIsBrokenWhereThatIsAnError() {
    assertThat(
            fault(
                """
                version: 1
                options: {rejectBrokenSchemas: true}
                tools:
                  a: {override: {inputSchema: {type: objet}}}
                """))
        .isEqualTo("line 4: a: #/type: \"objet\" is not a JSON Schema type");
  }

  @Test
  void findsTheDeprecationThatClosesACircle() {
    assertThat(
            fault(
                """
                version: 1
                packs: [native]
                deprecated:
                  a: b
                  read: read_local_file
                """))
        .isEqualTo("line 5: the deprecation of read leads back to itself");
  }

  @Test
  void anyDamageToTheSampleEitherLoadsOrNamesALine() throws IOException {
    String sample = Files.readString(Configs.SAMPLE);
    List<String> damage =
        List.of(
            "",
            " ",
            "\n",
            "[",
            "]",
            "{}",
            "[]",
            ":",
            ",",
            "- ",
            "-1",
            "\"",
            "'",
            "\"\\U99999999\"",
            "*",
            "&",
            "!",
            "<<: ",
            "%",
            "|",
            "?",
            "~",
            "\ud800",
            "1e99999999999");
    Random random = new Random(1);
    int faults = 0;
    for (int i = 0; i < 500; i++) {
      int at = random.nextInt(sample.length());
      String text =
          new StringBuilder(sample)
              .replace(at, at + random.nextInt(8), damage.get(random.nextInt(damage.size())))
              .toString();
      try {
        ConfigReader.read(text, Sources.beside(Configs.SAMPLE, Map.of())).guard().build();
      } catch (ConfigException e) {
        assertThat(e.getMessage()).matches("line [1-9]\\d*: [^\\n]+");
        faults++;
      }
    }
    assertThat(faults).isGreaterThan(250);
  }

  @Test
  void aPacksContractNamesOneTool() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> GuardrailsConfig.parsePack("mine", "version: 1\ntools: {get_*: {contract: {}}}"))
        .withMessage("line 2: a pack's contract must name one tool, but has the glob get_*");
  }

  @Test
  void aPackHoldsNoPolicy() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> GuardrailsConfig.parsePack("mine", "version: 1\npolicy: {}"))
        .withMessage("line 2: unknown key \"policy\"; use one of: version, tools, deprecated");
  }
}
