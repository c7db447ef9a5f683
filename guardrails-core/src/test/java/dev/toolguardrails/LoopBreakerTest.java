package dev.toolguardrails;

import static dev.toolguardrails.Samples.BOOK_ROOM;
import static dev.toolguardrails.Samples.SEARCH;
import static dev.toolguardrails.Samples.inRun;
import static dev.toolguardrails.Samples.offering;
import static dev.toolguardrails.hook.Outcome.RETRY;
import static dev.toolguardrails.hook.Outcome.STOP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.audit.GuardStats;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LoopBreakerTest {
  private static final ToolCall BAD = inRun("r", "search", "{}");
  private static final ToolCall GOOD = inRun("r", "search", "{'query':'a'}");

  private Instant now = Instant.EPOCH;
  private final Guardrails guard = offering(SEARCH, BOOK_ROOM).clock(() -> now).build();

  @Test
  void getsSharperAndThenStops() {
    List<String> lastLines =
        Stream.generate(
                () ->
                    guard.check(BAD).systemMessage().lines().reduce("", (earlier, later) -> later))
            .limit(5)
            .toList();

    assertThat(lastLines.get(0)).startsWith("The call did not run. Fix it");
    assertThat(lastLines.get(1))
        .isEqualTo(
            """
        The call did not run. You already sent this exact call, and repeating it cannot work. \
        Fix it and call search again. If you lack a value, ask the user; do not invent one.""");
    assertThat(lastLines.get(4))
        .isEqualTo(
            "The call did not run. After 5 failed attempts in a row, this run is stopped. Do not try again.");
    assertThat(guard.stats().count(GuardStats.Count.STOPPED)).isEqualTo(1);
  }

  @Test
  void startsAnewAfterASuccessWithThatTool() {
    fail(4);
    guard.check(GOOD);
    fail(4);
    guard.check(inRun("r", "book_room", "{'room':'A','seats':1}"));

    assertThat(guard.check(BAD).outcome()).isEqualTo(STOP);
    assertThat(guard.stats().count(GuardStats.Count.CORRECTED)).isEqualTo(1);
  }

  @Test
  void countsAParallelBatchAsOneRound() {
    for (int round = 1; round <= 5; round++) {
      ToolCall call = BAD.toBuilder().roundId("turn " + round).build();
      assertThat(Stream.generate(() -> guard.check(call).outcome()).limit(8))
          .containsOnly(round < 5 ? RETRY : STOP);
    }
    assertThat(guard.checkAll(Collections.nCopies(8, inRun("other", "search", "{}"))))
        .extracting(Decision::outcome)
        .containsOnly(RETRY);
  }

  @Test
  void stopsAModelThatInventsANewNameEachTime() {
    assertThat(
            IntStream.range(0, 5)
                .mapToObj(i -> guard.check(inRun("r", "invented" + i, "{}")).outcome()))
        .containsExactly(RETRY, RETRY, RETRY, RETRY, STOP);
  }

  @Test
  void keepsRunsApartAndForgetsOldOnes() {
    fail(4);
    assertThat(guard.check(inRun("other", "search", "{}")).outcome()).isEqualTo(RETRY);
    now = now.plus(Duration.ofHours(2));

    assertThat(guard.check(BAD).outcome()).isEqualTo(RETRY);
  }

  @Test
  void neverStopsWithoutARunOrAStoreOrWhenSwitchedOff() {
    Guardrails off = offering(SEARCH).stopAfterFailedRounds(0).build();
    Guardrails down = offering(SEARCH).stateStore(Samples.brokenStore()).build();

    for (int i = 0; i < 6; i++) {
      assertThat(
              List.of(guard.check(Samples.call("search", "{}")), off.check(BAD), down.check(BAD)))
          .extracting(Decision::outcome)
          .containsOnly(RETRY);
    }
    assertThat(down.check(GOOD).isAllowed()).isTrue();
  }

  private void fail(int rounds) {
    assertThat(Stream.generate(() -> guard.check(BAD).outcome()).limit(rounds)).containsOnly(RETRY);
  }
}
