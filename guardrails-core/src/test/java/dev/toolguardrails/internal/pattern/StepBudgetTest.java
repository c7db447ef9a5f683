package dev.toolguardrails.internal.pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StepBudgetTest {
  private static final String LONG_TEXT = "ab".repeat(100_000);
  private static final String EXPONENTIAL = "^(a+)+\\1$";

  private final StepBudget budget = new StepBudget(1_000_000);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "^(a|b)*$",
        "^[\\s\\S]*$",
        "^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$",
        "^(?:(?!\\.\\.).)*$",
        "^.{1,99999999999}$",
        "[a-z]{1000}$",
        "^(a).*\\1b$"
      })
  void readingALongTextIsFree(String source) {
    assertThat(EcmaPattern.compile(source).find(LONG_TEXT, new StepBudget(100))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"^(a+)+$", "^(a|aa)*$", "(.*)*x", "a*a*a*b", "^(?=(a*)*$)", "a{1,9999}b"})
  void aPatternThatWouldBacktrackStillGetsItsVerdict(String source) {
    assertThat(find(source, "a".repeat(100_000) + "!")).isFalse();
  }

  @Test
  void validTextWithVeryManyReadingsStillMatches() {
    assertThat(find("^(\\S+\\s*){1,1000}$", "several words ".repeat(450))).isTrue();
  }

  @Test
  void hugeRepeatsAreNotWrittenOut() {
    assertThat(find("((a{1000}){1000}){1000}", "aaa")).isFalse();
    assertThat(find("^(?:(?:ab){1,99999}){1,99999}$", "abab")).isTrue();
  }

  @Test
  void theDeepestNestingAllowedMatches() {
    assertThat(find("(?=".repeat(100) + "a" + ")".repeat(100), "a")).isTrue();
    assertThat(find("(".repeat(100) + "a" + ")?".repeat(100) + "\\1", "aa")).isTrue();
  }

  @Test
  void exponentialBacktrackingRunsOutWithoutAStackTrace() {
    assertThatExceptionOfType(StepBudget.ExhaustedException.class)
        .isThrownBy(() -> find(EXPONENTIAL, "a".repeat(100) + "!"))
        .withMessage("the pattern needs too much work on this text")
        .satisfies(exception -> assertThat(exception.getStackTrace()).isEmpty());
  }

  @Test
  void untriedAlternativesCannotFillTheHeap() {
    assertThatExceptionOfType(StepBudget.ExhaustedException.class)
        .isThrownBy(() -> find("^(a|b)*\\1$", LONG_TEXT));
  }

  @Test
  void matchesShareTheBudgetButOrdinaryOnesOutliveIt() {
    String costly = "a".repeat(10) + "!";
    assertThat(find(EXPONENTIAL, costly)).isFalse();

    assertThatExceptionOfType(StepBudget.ExhaustedException.class)
        .isThrownBy(
            () -> {
              for (int i = 0; i < 10_000; i++) {
                find(EXPONENTIAL, costly);
              }
            });
    assertThat(find("^[a-z]+$", "plain")).isTrue();
  }

  private boolean find(String source, String text) {
    return EcmaPattern.compile(source).find(text, budget);
  }
}
