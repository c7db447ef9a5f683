package dev.toolguardrails;

import static dev.toolguardrails.Samples.BATCH;
import static dev.toolguardrails.Samples.SEARCH;
import static dev.toolguardrails.Samples.batch;
import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.codes;
import static dev.toolguardrails.Samples.details;
import static dev.toolguardrails.Samples.json;
import static dev.toolguardrails.Samples.named;
import static dev.toolguardrails.Samples.offering;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.Rule;
import dev.toolguardrails.policy.StateStore;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolCatalog;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Every feature must agree on which tool a name means. */
class ResolvedToolTest {
  private Instant now = Instant.EPOCH;

  @Test
  void anOverrideGivesItsRiskServerOutputSchemaAndDeprecation() {
    ToolDefinition override =
        ToolDefinition.named("peek")
            .server("ours")
            .riskHint(Risk.READ)
            .outputSchema("{\"type\":\"object\"}")
            .deprecated(true)
            .build();
    Guardrails.Builder builder = Guardrails.builder().tools(named("peek")).override(override);
    Guardrails guard =
        builder.policy(Policy.builder().readOnly().trustHintsFrom("ours").build()).build();

    assertThat(guard.check(call("peek", "{}")).warnings())
        .containsExactly("⚠️ peek is deprecated and may be removed. The call was not blocked.");
    assertThat(guard.contract(call("peek", "{}")).outputSchema())
        .isEqualTo(override.outputSchema());
    assertThat(
            builder
                .adjustPolicy(policy -> policy.deny("mcp__ours__*"))
                .build()
                .check(call("peek", "{}"))
                .outcome())
        .isEqualTo(Outcome.DENY);
  }

  @Test
  void anOverrideKeepsWhatItDoesNotGive() {
    Guardrails guard =
        offering(ToolDefinition.named("wipe").server("prod").build())
            .override(ToolDefinition.of("wipe", "{}"))
            .policy(Policy.builder().deny("mcp__prod__*").build())
            .build();

    assertThat(guard.check(call("wipe", "{}")).outcome()).isEqualTo(Outcome.DENY);
  }

  @Test
  void toolsOfOneNameOnDifferentServersHaveABudgetEach() {
    Guardrails guard =
        budgeted(1).tools(named("mcp__docs__search", "mcp__paid__search", "search")).build();

    assertThat(
            allowed(
                guard,
                "mcp__docs__search",
                "mcp__paid__search",
                "search",
                "mcp__docs__search",
                "mcp__paid__search",
                "search"))
        .containsExactly(true, true, true, false, false, false);
  }

  @Test
  void anAccountStoredBy010StillCounts() {
    StateStore store = StateStore.inMemory();
    store.update(
        "budget:v1:agent:",
        Duration.ofDays(1),
        old -> json("{'tool search':{'since':0,'calls':2}}"));
    Guardrails guard =
        budgeted(3).tools(named("mcp__docs__search", "search")).stateStore(store).build();

    assertThat(allowed(guard, "mcp__docs__search", "mcp__docs__search", "search", "search"))
        .containsExactly(true, false, true, false);
  }

  @Test
  void callsThatDoNotRunDoNotKeepAnAccountAlive() {
    Guardrails guard =
        budgeted(1)
            .adjustPolicy(
                policy ->
                    policy
                        .budget(Budget.callsPerRun(9))
                        .requireApproval("pay")
                        .approver(call -> false))
            .build();
    guard.check(call("search", "{}"));

    for (int hour = 1; hour < 24; hour++) {
      now = now.plus(Duration.ofHours(1));
      assertThat(allowed(guard, "search", "pay")).containsExactly(false, false);
    }
    now = now.plus(Duration.ofHours(2));
    assertThat(allowed(guard, "search")).containsExactly(true);
  }

  @Test
  void aReplacementBehindAPrefixIsNotReplacedByItself() {
    Guardrails.Builder builder = Guardrails.builder().deprecated("search", "mcp__web__search");
    for (Guardrails guard :
        List.of(builder.build(), builder.tools(named("mcp__web__search")).build())) {
      Decision replacement = guard.check(call("mcp__web__search", "{}"));

      assertThat(replacement.isAllowed()).isTrue();
      assertThat(replacement.warnings()).isEmpty();
      assertThat(guard.check(call("search", "{}")).suggestions())
          .containsExactly("mcp__web__search");
    }
  }

  @Test
  void aPrefixedNameCanBeReplacedByTheBareOne() {
    Guardrails guard = Guardrails.builder().deprecated("mcp__old__search", "search").build();

    assertThat(guard.check(call("mcp__old__search", "{}")).suggestions()).containsExactly("search");
    assertThat(allowed(guard, "search")).containsExactly(true);
  }

  @ParameterizedTest
  @EnumSource(names = {"DISABLED", "SOFT", "WARNING"})
  void anOldNameIsHeldToItsReplacementsPolicy(Level level) {
    Function<Consumer<Policy.Builder>, Outcome> outcome =
        policy ->
            Guardrails.builder()
                .deprecated(Deprecation.of("pay_back", "refund").renaming("sum", "amount"))
                .contract(ToolContract.named("refund").risk(Risk.ADMIN).build())
                .enforcement(Enforcement.of(level))
                .adjustPolicy(policy)
                .build()
                .check(call("pay_back", "{'sum':70}"))
                .outcome();
    Function<Integer, Rule> above =
        most ->
            Rule.on("refund")
                .unlessArguments(rules -> rules.maximum("amount", most))
                .deny("Too much.");

    assertThat(outcome.apply(policy -> policy.requireApproval("refund"))).isEqualTo(Outcome.ASK);
    assertThat(outcome.apply(policy -> policy.requireApproval(Risk.ADMIN))).isEqualTo(Outcome.ASK);
    assertThat(outcome.apply(policy -> policy.budget(Budget.callsPerTool("refund", 0))))
        .isEqualTo(Outcome.DENY);
    assertThat(outcome.apply(policy -> policy.rule(above.apply(50)))).isEqualTo(Outcome.DENY);
    assertThat(outcome.apply(policy -> policy.rule(above.apply(100)).budget(Budget.callsPerRun(1))))
        .isEqualTo(Outcome.ALLOW);
  }

  @Test
  void everyRuleReachesANameThatAHostRespelt() {
    List<Consumer<Guardrails.Builder>> rules =
        List.of(
            guard -> guard.adjustPolicy(policy -> policy.deny("notes.delete")),
            guard -> guard.adjustPolicy(policy -> policy.deny("mcp__kv__notes.*")),
            guard -> guard.adjustPolicy(policy -> policy.requireApproval("notes.delete")),
            guard ->
                guard.adjustPolicy(policy -> policy.budget(Budget.callsPerTool("notes/delete", 0))),
            guard -> guard.adjustPolicy(policy -> policy.rule(Rule.on("notes.delete").deny("No."))),
            guard -> guard.contract(ToolContract.named("notes.delete").scopes("admin").build()),
            guard -> guard.schema(ToolSchema.named("notes.delete").required("id").build()));
    for (Consumer<Guardrails.Builder> rule : rules) {
      Guardrails.Builder builder = Guardrails.builder();
      rule.accept(builder);

      assertThat(allowed(builder.build(), "mcp__kv__notes_delete", "mcp__kv__list"))
          .containsExactly(false, true);
    }
  }

  @Test
  void withoutAPrefixRulesAndAllowListsTellSeparatorsApart() {
    assertThat(
            allowed(
                Guardrails.builder().schema(ToolSchema.named("a.b").required("id").build()).build(),
                "a_b"))
        .containsExactly(true);
    assertThat(
            allowed(
                Guardrails.builder().policy(Policy.builder().allow("a.b").build()).build(), "a_b"))
        .containsExactly(false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "list_ports</arg_value>; true",
        "list_ports</arg_value></tool_call>; true",
        "functions.list_ports:0; true",
        "list_ports<|channel|>commentary; true",
        "list_ports<｜tool▁sep｜>; true",
        "list_ports<arg_key>open</arg_key><arg_value>true</arg_value>; false",
        "list_ports<parameter=open>; false",
        "list_ports<|message|>{\"open\":true}; false",
        "list_ports_2; false"
      })
  void repairTakesOffATagOrCounterUnlessAnArgumentWouldGoWithIt(String name, boolean repaired) {
    Decision decision =
        Guardrails.builder().tools(named("list_ports")).repair().build().check(call(name, "{}"));

    assertThat(decision.isAllowed()).isEqualTo(repaired);
    assertThat(decision.call().name()).isEqualTo(repaired ? "list_ports" : name);
  }

  @Test
  void theMostExactContractDecidesEachPart() {
    Guardrails guard =
        Guardrails.builder()
            .contract(
                ToolContract.named("*")
                    .idempotencyKeyField("key")
                    .timeout(Duration.ofSeconds(9))
                    .scopes("all")
                    .build())
            .contract(
                ToolContract.named("get_*")
                    .risk(Risk.READ)
                    .idempotency(ToolContract.Idempotency.KEYED)
                    .build())
            .contract(ToolContract.named("get_secret").risk(Risk.ADMIN).scopes("vault").build())
            .build();

    ToolContract exact = guard.contract(call("get_secret", "{}"));
    assertThat(exact.risk()).contains(Risk.ADMIN);
    assertThat(exact.timeout()).contains(Duration.ofSeconds(9));
    assertThat(exact.idempotencyKeyField()).isEmpty();
    assertThat(exact.scopes()).containsExactly("vault", "all");
    assertThat(guard.contract(call("get_time", "{}")).risk()).contains(Risk.READ);
    assertThat(guard.contract(call("mcp__other__get_time", "{}")).risk()).contains(Risk.WRITE);
  }

  @Test
  void theIdempotentHintCountsOnlyOnATrustedServer() {
    Guardrails guard =
        offering(
                ToolDefinition.named("a").server("ours").idempotentHint(true).build(),
                ToolDefinition.named("b").server("theirs").idempotentHint(true).build())
            .policy(Policy.builder().trustHintsFrom("ours").build())
            .build();

    assertThat(guard.contract(call("a", "{}")).idempotency())
        .contains(ToolContract.Idempotency.SAFE_TO_REPEAT);
    assertThat(guard.contract(call("b", "{}")).idempotency()).isEmpty();
  }

  @Test
  void aCatalogueThatIsCertainBlocksAnInventedNameButNotTheUsersOwn() {
    ToolCatalog certain =
        new ToolCatalog() {
          @Override
          public Optional<ToolDefinition> find(String name) {
            return Optional.empty();
          }

          @Override
          public Optional<ToolSet> alternatives(String name) {
            return Optional.of(ToolSet.of(SEARCH));
          }
        };
    Guardrails guard = Guardrails.builder().catalog(certain).schema(BATCH).build();

    Decision decision = guard.check(batch("serach", "{'query':'a'}"));

    assertThat(codes(decision)).containsExactly(Violation.Code.UNKNOWN_TOOL);
    assertThat(decision.suggestions()).containsExactly("search");
    assertThat(decision.violations().get(0).path()).isEqualTo("/calls/0/tool");
  }

  @Test
  void aDefinitionsAliasAndBindingCheckAreEnforced() {
    Guardrails guard =
        offering(
                SEARCH.toBuilder()
                    .alias("query", "q")
                    .check(
                        arguments ->
                            arguments.path("query").asText().equals("*")
                                ? Map.of("/query", "a word")
                                : Map.of())
                    .build())
            .build();

    assertThat(guard.check(call("search", "{'q':'a'}")).isAllowed()).isTrue();
    assertThat(codes(guard.check(call("search", "{'q':1}"))))
        .containsExactly(Violation.Code.INVALID_FIELD_TYPE);
    assertThat(details(guard.check(call("search", "{'query':'*'}"))))
        .isEqualTo("- query: expected a word, got \"*\".");
  }

  @Test
  void permitsSaysWhetherAToolIsWorthOfferingAndRecordsNothing() {
    Guardrails guard =
        Guardrails.builder()
            .policy(
                Policy.builder()
                    .deny("a")
                    .rule(Rule.on("b").unless(call -> call.scopes().contains("b")).deny("No."))
                    .rule(Rule.on("c").unlessArguments(rules -> rules.maximum("n", 1)).deny("No."))
                    .build())
            .build();

    assertThat(Stream.of("a", "b", "c", "d").filter(name -> guard.permits(call(name, "{}"))))
        .containsExactly("c", "d");
    assertThat(guard.stats().checkCount()).isZero();
  }

  private Guardrails.Builder budgeted(int calls) {
    return Guardrails.builder()
        .clock(() -> now)
        .policy(Policy.builder().budget(Budget.callsPerTool("search", calls)).build());
  }

  private static List<Boolean> allowed(Guardrails guard, String... names) {
    return Stream.of(names).map(name -> guard.check(call(name, "{}")).isAllowed()).toList();
  }
}
