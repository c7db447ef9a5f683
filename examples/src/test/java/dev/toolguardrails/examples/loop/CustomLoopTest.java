package dev.toolguardrails.examples.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.hook.ToolCall;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class CustomLoopTest {
  private static final ToolCall BAD = ToolCall.of("send_email", "{\"to\":\"a\",\"subject\":\"b\"}");
  private static final ToolCall GOOD =
      ToolCall.of("send_email", "{\"to\":\"a\",\"subject\":\"b\",\"body\":\"c\"}");

  private final List<String> ran = new ArrayList<>();
  private final List<List<String>> told = new ArrayList<>();

  @Test
  void answersTheBadCallAndRunsTheGoodOne() {
    assertThat(run(() -> told.size() == 1 ? List.of(BAD, GOOD) : List.of())).isTrue();

    assertThat(ran).containsExactly(GOOD.argumentsJson());
    assertThat(told.get(1)).containsExactly(CustomLoop.guard().check(BAD).systemMessage(), "Sent");
  }

  @Test
  void stopsAModelThatLoopsAfterFiveRounds() {
    assertThat(run(() -> List.of(BAD, BAD))).isFalse();

    assertThat(told).hasSize(5);
    assertThat(ran).isEmpty();
  }

  private boolean run(Supplier<List<ToolCall>> proposals) {
    return CustomLoop.run(
        answers -> {
          told.add(answers);
          return proposals.get();
        },
        CustomLoop.guard(),
        call -> {
          ran.add(call.argumentsJson());
          return "Sent";
        });
  }
}
