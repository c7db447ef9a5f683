package dev.toolguardrails;

import static dev.toolguardrails.Samples.BATCH;
import static dev.toolguardrails.Samples.batch;
import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.codes;
import static dev.toolguardrails.Samples.tool;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.Rule;
import dev.toolguardrails.schema.FieldCheck;
import dev.toolguardrails.schema.FieldChecks;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArgumentRulesTest {
  private static final Rule SMALL_ONLY =
      Rule.on("refund")
          .unlessArguments(rules -> rules.maximum("amount", 500))
          .deny("Refunds stop at 500.");
  private static final ToolDefinition REFUND =
      tool("refund", "{'properties':{'amount':{'type':'number'}}}");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'amount':500}               | ALLOW
          {'amount':500.000000000000001} | DENY
          {}                           | DENY
          {'amount':null}              | DENY
          {'amount':'5'}               | DENY
          {'amount':[5]}               | DENY
          {'Amount':5}                 | DENY
          {'amount':5,'AMOUNT':900}    | DENY
          {'sum':5}                    | DENY
          {'amount':5,'sum':900}       | DENY
          {'amount':5,'sum':null}      | ALLOW
          {'amount':5,'amount':900}    | DENY
          {'amount':5                  | DENY
          """)
  void whatCannotBeJudgedCountsAgainstTheCallerEitherWayRound(String arguments, Outcome outcome) {
    Rule large =
        Rule.on("refund")
            .whenArguments(rules -> rules.minimum("amount", new BigDecimal("500.000000000000001")))
            .deny("No.");
    for (Rule rule : List.of(SMALL_ONLY, large)) {
      for (Level level : List.of(Level.DISABLED, Level.SOFT, Level.WARNING)) {
        Guardrails guard =
            with(rule)
                .schema(BATCH)
                .schema(ToolSchema.named("refund").alias("amount", "sum").build())
                .enforcement(Enforcement.of(level))
                .build();

        assertThat(guard.check(call("mcp__shop__Refund", arguments)).outcome()).isEqualTo(outcome);
        assertThat(guard.check(batch("refund", arguments)).isAllowed())
            .isEqualTo(outcome == Outcome.ALLOW);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'envs':['test'],'force':true}         | ALLOW
          {'envs':[],'force':true}               | ALLOW
          {'envs':['test','prod'],'force':true}  | DENY
          {'envs':['PROD '],'force':true}        | DENY
          {'envs':'prod','force':true}           | DENY
          {'envs':[['prod']],'force':true}       | DENY
          {'force':true}                         | DENY
          {'envs':['prod'],'force':false}        | ALLOW
          {'envs':['prod']}                      | ALLOW
          {'envs':['prod'],'force':'true'}       | DENY
          {'envs':['prod'],'force':1}            | DENY
          {'envs':['prod'],'Force':true}         | DENY
          """)
  void oneItemMeetsAWhenAndAnOptionalFieldMayBeAbsent(String arguments, Outcome outcome) {
    Rule rule =
        Rule.on("deploy")
            .whenArguments(
                rules ->
                    rules
                        .allowedValues("envs[]", "prod")
                        .allowedValues("force", true)
                        .optional("force"))
            .deny("No.");

    assertThat(with(rule).build().check(call("deploy", arguments)).outcome()).isEqualTo(outcome);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'to':'a@example.com'}                                    | ALLOW
          {'to':'a@example.com','cc':null}                          | ALLOW
          {'to':'a@example.com','cc':[{'address':'b@example.com'}]} | ALLOW
          {'to':'a@example.com','cc':[{'address':'b@example.org'}]} | DENY
          {'to':'a@example.com','cc':[{'mail':'b@example.org'}]}    | DENY
          {'to':'a@example.com','cc':['b@example.org']}             | DENY
          {'to':'a@example.com','CC':[{'address':'b@example.org'}]} | DENY
          {'cc':[]}                                                 | DENY
          """)
  void everyItemMustMeetAnUnless(String arguments, Outcome outcome) {
    FieldCheck ours = FieldChecks.emailIn("example.com");
    Rule rule =
        Rule.on("mail")
            .unlessArguments(
                rules -> rules.check("to", ours).check("cc[].address", ours).optional("cc"))
            .deny("No.");

    assertThat(with(rule).build().check(call("mail", arguments)).outcome()).isEqualTo(outcome);
  }

  @ParameterizedTest
  @CsvSource({
    "notes/a, ALLOW",
    "secrets/a, DENY",
    "notes/../secrets/a, DENY",
    "Secrets/a, DENY",
    "../app/secrets/a, DENY",
    "/srv/app/secrets/a, DENY"
  })
  void aReadyMadeCheckInAWhenCannotBeDodgedByAnUnclearValue(String path, Outcome outcome) {
    Rule rule =
        Rule.on("read")
            .whenArguments(rules -> rules.check("path", FieldChecks.pathUnder("secrets")))
            .deny("No.");

    assertThat(with(rule).build().check(ToolCall.of("read", Map.of("path", path))).outcome())
        .isEqualTo(outcome);
  }

  @Test
  void tellsTheModelTheReason() {
    assertThat(with(SMALL_ONLY).build().check(call("refund", "{'amount':501}")).systemMessage())
        .isEqualTo(
            """
            ⛔ Denied refund call.
            - Refunds stop at 500.
            The call did not run. Do not send it again. Go on without it, or tell the user.""");
  }

  @Test
  void judgesTheRepairedCall() {
    Guardrails guard = with(SMALL_ONLY).catalog(ToolSet.of(REFUND)).schema(BATCH).repair().build();

    assertThat(guard.check(call("refund", "{'Amount':'500'}")).isAllowed()).isTrue();
    assertThat(guard.check(batch("refund", "{'Amount':'500'}")).isAllowed()).isTrue();
    assertThat(guard.check(batch("refund", "{'Amount':'501'}")).outcome()).isEqualTo(Outcome.DENY);
  }

  @Test
  void anyExemptionIsEnoughAndADenialOutranksAsking() {
    Rule ask =
        Rule.on("refund")
            .when(call -> call.agentId().isPresent())
            .unless(call -> call.scopes().contains("boss"))
            .unless(call -> call.scopes().contains("clerk"), rules -> rules.maximum("amount", 50))
            .ask("Large.");
    Guardrails guard = with(ask).adjustPolicy(policy -> policy.rule(SMALL_ONLY)).build();
    BiFunction<String, Integer, Outcome> outcome =
        (scope, amount) ->
            guard
                .check(
                    ToolCall.named("refund")
                        .agentId("a")
                        .scopes(Set.of(scope))
                        .arguments(Map.of("amount", amount))
                        .build())
                .outcome();

    assertThat(
            List.of(
                outcome.apply("boss", 99),
                outcome.apply("clerk", 50),
                outcome.apply("clerk", 51),
                outcome.apply("guest", 1),
                outcome.apply("guest", 501)))
        .containsExactly(Outcome.ALLOW, Outcome.ALLOW, Outcome.ASK, Outcome.ASK, Outcome.DENY);
    assertThat(guard.check(call("refund", "{'amount':99}")).isAllowed()).isTrue();
  }

  @Test
  void aConditionThatThrowsBlocksEvenWhenFailingOpen() {
    Rule.Builder broken = Rule.on("refund").when(call -> call.agentId().orElseThrow().isEmpty());
    for (Rule rule :
        List.of(
            broken.deny("No."), broken.ratePerAgent(1, Duration.ofMinutes(1)), broken.after("x"))) {
      assertThat(codes(with(rule).failOpen().build().check(call("refund", "{}"))))
          .containsExactly(Violation.Code.INTERNAL_ERROR);
    }
  }

  @Test
  void refusesARuleThatSaysNothing() {
    assertThatIllegalArgumentException()
        .isThrownBy(Rule::on)
        .withMessage("a rule needs at least one tool");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Rule.on("t").unlessArguments(rules -> rules.optional("a")))
        .withMessage("a condition on arguments must say something of a field");
  }

  private static Guardrails.Builder with(Rule rule) {
    return Guardrails.builder().policy(Policy.builder().rule(rule).build());
  }
}
