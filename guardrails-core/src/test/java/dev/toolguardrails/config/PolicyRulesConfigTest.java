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
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shows that each key of {@code policy.rules} reaches the rule that it stands for. */
class PolicyRulesConfigTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          when: {fields: {n: {minimum: 5}}}                     | {'n':4}       | {'n':5}
          when: {fields: {n: {minimum: 5}}}                     | {'n':4}       | {}
          when: {fields: {n: {minimum: 5}}, optional: [n]}      | {}            | {'n':5}
          unless: {fields: {n: {maximum: 5}}}                   | {'n':5}       | {'n':6}
          unless: {fields: {n: {maximum: 5}}}                   | {'n':5}       | {}
          unless: {fields: {n: {maximum: 5}}}                   | {'n':5}       | {'n':'5'}
          unless: {fields: {n: {maximum: 5}}, optional: [n]}    | {}            | {'N':6}
          unless: {fields: {n: {maximum: 5, aliases: [sum]}}}   | {'n':5}       | {'n':5,'sum':6}
          unless: {fields: {a.b: {maximum: 5}}}                 | {'a':{'b':5}} | {'a':{}}
          unless: {fields: {'a[]': {maximum: 5}}}               | {'a':[1,5]}   | {'a':[1,6]}
          unless: {required: [why]}                             | {'why':'x'}   | {}
          unless: {requiredAny: [a, b]}                         | {'b':1}       | {}
          unless: {exactlyOne: [a, b]}                          | {'b':1}       | {'a':1,'b':1}
          unless: {optional: [a], closed: true}                 | {'a':1}       | {'b':1}
          unless: [{required: [a]}, {required: [b]}]            | {'b':1}       | {}
          when: {required: [a]}, unless: {required: [b]}        | {'a':1,'b':1} | {'a':1}
          """)
  void aConditionOnArgumentsTellsGoodFromBadAtEveryLevel(
      String condition, String good, String bad) {
    Guardrails guard =
        guard(
            "enforcement: {killSwitch: true}\npolicy: {rules: [{tools: [t*], deny: No., %s}]}"
                .formatted(condition));

    assertThat(outcome(guard, "tool", good)).isEqualTo(ALLOW);
    assertThat(outcome(guard, "tool", bad)).isEqualTo(DENY);
    assertThat(outcome(guard, "other", bad)).isEqualTo(ALLOW);
  }

  @Test
  void anExemptionNeedsAllOfItsPartsAndOneExemptionIsEnough() {
    Guardrails guard =
        guard(
            """
            policy:
              rules:
                - tools: refund
                  when: {agents: [shop-*]}
                  unless:
                    - fields: {amount: {maximum: 50}}
                    - scopes: [senior]
                      fields: {amount: {maximum: 500}}
                    - attributes: {desk: [finance]}
                  ask: The refund is large.
            """);

    assertThat(
            Stream.of(
                    refund(50),
                    refund(51),
                    refund(500).scopes(List.of("senior")),
                    refund(501).scopes(List.of("senior")),
                    refund(501).attribute("desk", "finance"),
                    refund(501).agentId("staff"))
                .map(call -> guard.check(call.build()).outcome()))
        .containsExactly(ALLOW, ASK, ALLOW, ASK, ALLOW, ALLOW);
    assertThat(guard.check(refund(51).build()).systemMessage()).contains("The refund is large.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          agent             | ALLOW | DENY  | DENY
          run               | DENY  | ALLOW | DENY
          {attribute: user} | DENY  | DENY  | ALLOW
          """)
  void aRateCountsForWhomItSays(String per, Outcome newAgent, Outcome newRun, Outcome newUser) {
    Guardrails guard =
        guard("policy: {rules: [{tools: t, rate: {calls: 1, window: 1h, per: " + per + "}}]}");
    ToolCall first = call("t", "{}").agentId("a").runId("r").attribute("user", "u").build();

    assertThat(
            Stream.of(
                    first,
                    first.toBuilder().agentId("b").build(),
                    first.toBuilder().runId("s").build(),
                    first.toBuilder().attribute("user", "v").build())
                .map(call -> guard.check(call).outcome()))
        .containsExactly(ALLOW, newAgent, newRun, newUser);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          read                                        | {}         | ALLOW
          {tool: re*}                                 | {}         | ALLOW
          {tool: read, field: path}                   | {'path':1} | RETRY
          {tool: read, field: path, earlierField: in} | {'in':1}   | RETRY
          """)
  void anOrderNeedsTheEarlierCall(String after, String earlier, Outcome forAnotherValue) {
    Guardrails guard = guard("policy: {rules: [{tools: write, after: " + after + "}]}");

    assertThat(outcome(guard, "write", "{'path':1}")).isEqualTo(RETRY);
    assertThat(outcome(guard, "read", earlier)).isEqualTo(ALLOW);
    assertThat(outcome(guard, "write", "{'path':1}")).isEqualTo(ALLOW);
    assertThat(outcome(guard, "write", "{'path':2}")).isEqualTo(forAnotherValue);
  }

  @Test
  void anEnvironmentAddsRulesAndAnExpiry() {
    String yaml =
        """
        version: 1
        policy:
          environment: %s
          environments:
            dev: {}
            prod: {rules: [{tools: t, ask: It is live.}], approvalExpiry: 2h}
        """;
    Guardrails prod =
        GuardrailsConfig.parse(yaml.formatted("prod")).clock(() -> Instant.EPOCH).build();

    assertThat(outcome(GuardrailsConfig.parse(yaml.formatted("dev")).build(), "t", "{}"))
        .isEqualTo(ALLOW);
    assertThat(prod.check(ToolCall.of("t", "{}")).pendingApprovals().get(0).expiresAt())
        .isEqualTo(Instant.EPOCH.plusSeconds(7_200));
  }

  @Test
  void aReloadKeepsRatesEarlierCallsAndApprovals(@TempDir Path folder) throws IOException {
    List<String> rules =
        List.of(
            "{tools: search, rate: {calls: 1, window: 1h, per: agent}}",
            "{tools: write, after: read}",
            "{tools: pay, ask: It costs.}");
    Path file = folder.resolve("guard.yaml");
    Files.writeString(file, "version: 1\npolicy: {rules: " + rules + "}");
    try (ReloadingGuardrails guard = ReloadingGuardrails.builder(file).manual().build()) {
      outcome(guard, "search", "{}");
      outcome(guard, "read", "{}");
      String id = guard.check(call("pay", "{}").build()).pendingApprovals().get(0).id();

      String first = "{tools: list, rate: {calls: 5, window: 1m, per: agent}}, ";
      Files.writeString(
          file, "version: 1\npolicy: {rules: [" + first + String.join(", ", rules) + "]}");
      guard.reload();
      guard.get().approve(id);

      assertThat(Stream.of("search", "write", "pay", "pay").map(tool -> outcome(guard, tool, "{}")))
          .containsExactly(DENY, ALLOW, ALLOW, ASK);
    }
  }

  private static ToolCall.Builder refund(int amount) {
    return call("refund", "{'amount':" + amount + "}").agentId("shop-1");
  }
}
