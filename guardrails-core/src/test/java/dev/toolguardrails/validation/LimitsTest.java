package dev.toolguardrails.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.Limits;
import org.junit.jupiter.api.Test;

class LimitsTest {
  private static final Limits DEFAULTS = Limits.defaults();
  private static final String TOO_LARGE = "INPUT_TOO_LARGE";

  @Test
  void eachLimitAllowsItsValueAndRefusesOneMore() {
    assertEdge(DEFAULTS.withArgumentsLength(9), "{'v':123}", "{'v':1234}");
    assertEdge(DEFAULTS.withNesting(2), "{'v':[1]}", "{'v':[[]]}");
    assertEdge(DEFAULTS.withNumberLength(4), "{'v':-1.5}", "{'v':-1.25}");
    assertEdge(DEFAULTS.withValues(4), "{'v':[1,2]}", "{'v':[1,2,3]}");
  }

  @Test
  void aNameHasALimit() {
    assertThat(verdict(DEFAULTS.withNameLength(4), "{}")).isEqualTo("allow");
    assertThat(verdict(DEFAULTS.withNameLength(3), "{}")).isEqualTo(TOO_LARGE);
  }

  @Test
  void aLimitKeepsTheOthers() {
    Limits limits =
        DEFAULTS
            .withValues(2)
            .withNesting(9)
            .withNumberLength(9)
            .withArgumentsLength(99)
            .withInnerCalls(9);

    assertEdge(limits, "{'v':1}", "{'v':[1]}");
  }

  @Table(
      """
      %s
      {'not':%s}
      {'if':%s,'then':true,'else':true}
      {'anyOf':[%s,{'type':'integer'}]}
      """)
  void aPatternThatRunsOutOfStepsBlocksWhereverItStands(String place) {
    Guardrails.Builder guard =
        Guardrails.builder().limits(DEFAULTS.withPatternSteps(10_000)).failOpen();
    String schema = place.formatted("{'pattern':'^(a+)+\\\\1b$'}");

    assertThat(Verdicts.ofValue(guard, schema, "'" + "a".repeat(40) + "'")).startsWith(TOO_LARGE);
  }

  @Test
  void theDeepestNestingThatMayBeAllowedFitsTheStack() {
    String tree =
        "{'anyOf':[{'type':'integer'},{'type':'array','items':{'$ref':'#/properties/v'}}]}";
    Guardrails.Builder guard = Guardrails.builder().limits(DEFAULTS.withNesting(256)).repair();

    assertThat(Verdicts.ofValue(guard, tree, "[".repeat(255) + "1" + "]".repeat(255)))
        .isEqualTo("allow");
    assertThat(Verdicts.ofValue(guard, tree, "[".repeat(255) + "true" + "]".repeat(255)))
        .startsWith("type /v/0/0");
  }

  @Test
  void aSchemaThatNestsTooManyChecksBlocksTheCall() {
    String list = "{'allOf':[".repeat(30) + "{'items':{'$ref':'#/properties/v'}}" + "]}".repeat(30);

    assertThat(Verdicts.ofValue(Guardrails.builder(), list, "[".repeat(30) + "]".repeat(30)))
        .isEqualTo("allow");
    assertThat(Verdicts.ofValue(Guardrails.builder(), list, "[".repeat(60) + "]".repeat(60)))
        .isEqualTo("INTERNAL_ERROR");
  }

  @Test
  void aLimitOutOfRangeFailsAtOnce() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DEFAULTS.withNesting(257))
        .withMessage("nesting must be from 1 to 256, but is 257");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DEFAULTS.withValues(0))
        .withMessage("values must be at least 1, but is 0");
  }

  private static void assertEdge(Limits limits, String within, String beyond) {
    assertThat(verdict(limits, within)).isEqualTo("allow");
    assertThat(verdict(limits, beyond)).isEqualTo(TOO_LARGE);
  }

  private static String verdict(Limits limits, String arguments) {
    return Verdicts.of(Guardrails.builder().limits(limits), "{}", arguments);
  }
}
