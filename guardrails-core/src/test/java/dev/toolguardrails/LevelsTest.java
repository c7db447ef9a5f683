package dev.toolguardrails;

import static dev.toolguardrails.Samples.SEARCH;
import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.codes;
import static dev.toolguardrails.Samples.offering;
import static dev.toolguardrails.policy.Level.DISABLED;
import static dev.toolguardrails.policy.Level.SOFT;
import static dev.toolguardrails.policy.Level.STRICT;
import static dev.toolguardrails.policy.Level.WARNING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.Progression;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LevelsTest {
  private static final ToolCall BAD = call("search", "{}");

  private final List<AuditEvent> events = new ArrayList<>();

  @Test
  void eachLevelDoesMoreAboutTheSameFault() {
    Decision disabled = at(DISABLED).build().check(BAD);
    Decision soft = at(SOFT).build().check(BAD);
    Decision warning = at(WARNING).build().check(BAD);

    assertThat(List.of(disabled, soft, warning)).allMatch(Decision::isAllowed);
    assertThat(disabled.violations()).isEmpty();
    assertThat(codes(soft)).containsExactly(Violation.Code.MISSING_REQUIRED_FIELD);
    assertThat(soft.withWarnings("done")).isEqualTo("done");
    assertThat(warning.withWarnings("done"))
        .isEqualTo(
            """
        done

        ⚠️ Invalid search call. Missing required fields: query. Example: {"query":"<FILL IN: query>"}
        The call ran anyway, so do not repeat it. Get this right in later calls.""");
    assertThat(at(STRICT).build().check(BAD).outcome()).isEqualTo(Outcome.RETRY);
  }

  @ParameterizedTest
  @EnumSource(Level.class)
  void noLevelRelaxesNamesPermissionOrSize(Level level) {
    assertThat(codes(at(level).build().check(call("other", "{}"))))
        .containsExactly(Violation.Code.UNKNOWN_TOOL);
    assertThat(codes(at(level).policy(Policy.builder().deny("search").build()).build().check(BAD)))
        .containsExactly(Violation.Code.POLICY_VIOLATION);
    assertThat(
            codes(
                at(level)
                    .limits(Limits.defaults().withNesting(1))
                    .build()
                    .check(call("search", "{'query':[]}"))))
        .containsExactly(Violation.Code.INPUT_TOO_LARGE);
  }

  @Test
  void killSwitchThenAgentThenActionThenToolThenGlobal() {
    AtomicBoolean killed = new AtomicBoolean();
    Guardrails guard =
        with(
            Enforcement.builder()
                .level(STRICT)
                .tool("task", WARNING)
                .action("task", "peek", SOFT)
                .agent("new", STRICT)
                .killSwitch(killed::get));

    guard.check(call("other", "{}"));
    guard.check(call("task", "{'action':'list'}"));
    guard.check(call("mcp__s__Task", "{'action':'PEEK'}"));
    guard.check(by("new", call("task", "{'action':'peek'}")));
    killed.set(true);
    guard.check(by("new", call("task", "{}")));

    assertThat(levels()).containsExactly(STRICT, WARNING, SOFT, STRICT, DISABLED);
    assertThat(events)
        .extracting(event -> event.action().orElse("-"))
        .containsExactly("-", "-", "peek", "peek", "-");
  }

  @Test
  void aCallThatHidesItsActionGetsTheStrictestLevelOfAny() {
    Guardrails guard = with(Enforcement.builder().level(SOFT).action("task", "close", STRICT));

    assertThat(guard.check(ToolCall.of("task", "{'action':'close'}")).isAllowed()).isFalse();
  }

  @Test
  void aRolloutIsStableAndOnlyGrows() {
    assertThat(inRollout(0)).isEmpty();
    assertThat(inRollout(25)).hasSizeBetween(200, 300).isSubsetOf(inRollout(50));
    assertThat(inRollout(25)).startsWith(4, 7, 9, 10, 16, 19, 20, 24);
    assertThat(inRollout(100)).hasSize(1_000);
  }

  @Test
  void failuresInARowRaiseTheLevelAndRightCallsEarnItBack() {
    Guardrails guard =
        with(
            Enforcement.builder()
                .level(SOFT)
                .progression(Progression.builder().window(20).build()));

    send(guard, "000000" + "1".repeat(20));

    assertThat(levels().subList(0, 7))
        .containsExactly(SOFT, SOFT, SOFT, WARNING, WARNING, STRICT, STRICT);
    assertThat(levels().subList(20, 26))
        .containsExactly(STRICT, WARNING, WARNING, WARNING, WARNING, SOFT);
    assertThat(events.get(5).isEscalated()).isTrue();
    assertThat(guard.check(by("another", BAD)).isAllowed()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "11111111110, SOFT",
    "1111101111, WARNING",
    "1101101111, WARNING",
    "0110110111, STRICT",
    "010, SOFT"
  })
  void complianceCountsOnceThereAreEnoughCalls(String history, Level next) {
    send(
        with(Enforcement.builder().level(SOFT).progression(Progression.builder().build())),
        history + "1");

    assertThat(levels()).last().isEqualTo(next);
  }

  @Test
  void aCheckThatThrowsBlocksUnlessTheGuardFailsOpenOrRunsInShadow() {
    ToolSchema broken =
        ToolSchema.named("search")
            .check(
                arguments -> {
                  throw new IllegalStateException("oops");
                })
            .build();
    ToolCall good = call("search", "{'query':'a'}");

    assertThat(at(STRICT).schema(broken).build().check(good).systemMessage())
        .isEqualTo(
            """
        ⛔ Denied search call.
        - A check of the arguments failed to run. This is a fault in the application, not in your call.
        The call did not run. Do not send it again. Go on without it, or tell the user.""");
    assertThat(at(SOFT).schema(broken).build().check(good).isAllowed()).isTrue();
    Guardrails open = at(STRICT).schema(broken).failOpen().build();
    assertThat(open.check(good).isAllowed()).isTrue();
    assertThat(open.check(BAD).isAllowed()).isFalse();
  }

  @Test
  void aConditionThatThrowsIsTreatedLikeACheckThatDoes() {
    Guardrails.Builder builder =
        at(STRICT)
            .schemaWhen(
                call -> call.agentId().orElseThrow().isEmpty(), ToolSchema.named("search").build());
    ToolCall good = call("search", "{'query':'a'}");

    assertThat(codes(builder.build().check(good))).containsExactly(Violation.Code.INTERNAL_ERROR);
    assertThat(builder.failOpen().build().check(good).isAllowed()).isTrue();
    assertThat(builder.build().check(BAD).isAllowed()).isFalse();
  }

  private void send(Guardrails guard, String rightOrWrong) {
    rightOrWrong
        .chars()
        .forEach(c -> guard.check(by("agent", c == '1' ? call("search", "{'query':'a'}") : BAD)));
  }

  private static List<Integer> inRollout(int percent) {
    Enforcement rollout = Enforcement.builder().rollout(percent, SOFT).build();
    return IntStream.range(0, 1_000)
        .filter(i -> rollout.level("search", null, "agent-" + i) == STRICT)
        .boxed()
        .toList();
  }

  private Guardrails with(Enforcement.Builder enforcement) {
    return Guardrails.builder()
        .catalog(ToolSet.of(SEARCH))
        .enforcement(enforcement.build())
        .listener(events::add)
        .build();
  }

  private List<Level> levels() {
    return events.stream().map(event -> event.level().orElseThrow()).toList();
  }

  private static Guardrails.Builder at(Level level) {
    return offering(SEARCH).enforcement(Enforcement.of(level));
  }

  private static ToolCall by(String agent, ToolCall call) {
    return call.toBuilder().agentId(agent).build();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'action':'close '}",
        "{'action':['close']}",
        "{'Action':'close'}",
        "{'action':'list','ACTION':'close'}"
      })
  void noSpellingOfAnActionEscapesItsRules(String arguments) {
    ToolSchema rules =
        ToolSchema.named("task").action("close", close -> close.required("reason")).build();

    assertThat(
            Guardrails.builder()
                .schema(rules)
                .build()
                .check(call("task", arguments))
                .missingFields())
        .contains("reason");
  }

  @Test
  void aCheckThatThrowsAnErrorStillGivesADecision() {
    ToolSchema broken =
        ToolSchema.named("search")
            .check(
                arguments -> {
                  throw new NoClassDefFoundError("Gone");
                })
            .build();

    assertThat(codes(at(STRICT).schema(broken).build().check(call("search", "{'query':'a'}"))))
        .containsExactly(Violation.Code.INTERNAL_ERROR);
  }
}
