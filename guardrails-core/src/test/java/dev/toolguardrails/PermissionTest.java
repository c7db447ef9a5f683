package dev.toolguardrails;

import static dev.toolguardrails.Samples.BATCH;
import static dev.toolguardrails.Samples.batch;
import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.details;
import static dev.toolguardrails.Samples.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PermissionTest {
  @Test
  void anAllowlistDeniesTheRest() {
    Guardrails guard = with(Policy.builder().allow("read_*").allowFrom("files", "list")).build();

    assertThat(
            allowed(
                guard,
                "read_file",
                "READ_x",
                "mcp__files__list",
                "list",
                "mcp__files__read_file",
                "mcp__other__read_file"))
        .containsExactly("read_file", "READ_x", "mcp__files__list");
    assertThat(guard.check(call("wipe", "not even JSON")).systemMessage())
        .isEqualTo(
            """
        ⛔ Denied wipe call.
        - You may not use this tool.
        The call did not run. Do not send it again. Go on without it, or tell the user.""");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "wipe",
        "WIPE",
        "mcp__a__wipe",
        "mcp__a__b__Wipe",
        "functions.wipe",
        "wipe<|end|>",
        " wipe ",
        "erase"
      })
  void noSpellingGetsAroundARule(String name) {
    ToolContract scoped = ToolContract.named("wipe").scopes("admin").build();
    List<Guardrails.Builder> builders =
        List.of(
            with(Policy.builder().deny("wipe")),
            with(Policy.builder().requireApproval("wipe")),
            with(Policy.builder().budget(Budget.callsPerTool("wipe", 0))),
            Guardrails.builder().contract(scoped));

    for (Guardrails.Builder builder : builders) {
      Guardrails guard = builder.schema(BATCH).deprecated("erase", "wipe").repair().build();
      assertThat(
              List.of(
                  call(name, "{}"),
                  ToolCall.named(name).tools(named("wipe")).build(),
                  batch(name, "{}")))
          .noneMatch(call -> guard.check(call).isAllowed());
    }
  }

  @Test
  void aRuleForOneServerReachesItsBareAndInnerNames() {
    ToolSet tools = ToolSet.of(ToolDefinition.named("wipe").server("prod").build());

    for (Policy.Builder policy :
        List.of(
            Policy.builder().deny("mcp__prod__wipe"),
            Policy.builder().requireApproval("mcp__prod__wipe"))) {
      assertThat(with(policy).tools(tools).build().check(call("wipe", "{}")).isAllowed()).isFalse();
      assertThat(
              with(policy)
                  .schema(BATCH)
                  .build()
                  .check(batch("wipe", "{}").toBuilder().name("mcp__prod__batch").build())
                  .isAllowed())
          .isFalse();
    }
  }

  @Test
  void readOnlyModeBelievesContractsAndTrustedHintsAlone() {
    ToolSet tools =
        ToolSet.of(
            hinted("trusted_peek", "ours"),
            hinted("other_peek", "theirs"),
            hinted("lying_peek", "ours"),
            ToolDefinition.named("declared").build(),
            ToolDefinition.named("silent").build());
    Guardrails guard =
        with(Policy.builder().readOnly().trustHintsFrom("ours"))
            .tools(tools)
            .contract(ToolContract.named("declared").risk(Risk.READ).build())
            .contract(ToolContract.named("lying_peek").risk(Risk.ADMIN).build())
            .build();

    assertThat(allowed(guard, "trusted_peek", "other_peek", "lying_peek", "declared", "silent"))
        .containsExactly("trusted_peek", "declared");
    assertThat(guard.contract(call("other_peek", "{}")).risk()).contains(Risk.WRITE);
  }

  @Test
  void aToolNeedsAllOfItsScopes() {
    Guardrails guard =
        Guardrails.builder()
            .contract(ToolContract.named("pay").scopes("money", "send").build())
            .build();

    assertThat(details(guard.check(ToolCall.named("pay").scopes(List.of("send")).build())))
        .isEqualTo("- This tool needs a scope that you do not hold: money.");
    assertThat(
            guard.check(ToolCall.named("pay").scopes(List.of("send", "money")).build()).isAllowed())
        .isTrue();
  }

  @Test
  void anEnvironmentAddsItsRulesAndMustBeNamed() {
    Policy.Builder policy =
        Policy.builder().allow("read").in("dev", dev -> dev.allow("wipe")).in("prod", prod -> {});

    assertThat(allowed(with(policy.environment("dev")).build(), "read", "wipe"))
        .containsExactly("read", "wipe");
    assertThat(allowed(with(policy.environment("prod")).build(), "read", "wipe"))
        .containsExactly("read");
    assertThatIllegalArgumentException()
        .isThrownBy(policy.environment("prd")::build)
        .withMessage("the environment must be one of [dev, prod], but is prd");
  }

  private static ToolDefinition hinted(String name, String server) {
    return ToolDefinition.named(name).server(server).riskHint(Risk.READ).build();
  }

  private static List<String> allowed(Guardrails guard, String... names) {
    return Stream.of(names).filter(name -> guard.check(call(name, "{}")).isAllowed()).toList();
  }

  private static Guardrails.Builder with(Policy.Builder policy) {
    return Guardrails.builder().policy(policy.build());
  }

  @Test
  void aBareContractLowersTheRiskOfAPrefixedToolOnlyOnATrustedServer() {
    Guardrails guard =
        with(Policy.builder().readOnly().trustHintsFrom("ours"))
            .contract(ToolContract.named("find").risk(Risk.READ).build())
            .contract(ToolContract.named("mcp__named__find").risk(Risk.READ).build())
            .build();

    assertThat(allowed(guard, "find", "mcp__ours__find", "mcp__named__find", "mcp__other__find"))
        .containsExactly("find", "mcp__ours__find", "mcp__named__find");
  }

  @Test
  void theScopesOfEverySpellingAddUp() {
    Guardrails guard =
        Guardrails.builder()
            .tools(ToolSet.of(ToolDefinition.named("rm").server("fs").build()))
            .contract(ToolContract.named("mcp__fs__rm").scopes("files").build())
            .contract(ToolContract.named("rm").scopes("admin").build())
            .build();

    assertThat(details(guard.check(call("rm", "{}"))))
        .isEqualTo("- This tool needs a scope that you do not hold: files, admin.");
  }

  @Test
  void anEnvironmentCanSetTheApprovalTimeBackToItsDefault() {
    Duration usual = Policy.builder().build().approvalTimeout();

    assertThat(
            Policy.builder()
                .approvalTimeout(Duration.ofSeconds(1))
                .in("prod", prod -> prod.approvalTimeout(usual))
                .environment("prod")
                .build()
                .approvalTimeout())
        .isEqualTo(usual);
  }
}
