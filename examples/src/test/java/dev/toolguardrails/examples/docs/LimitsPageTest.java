package dev.toolguardrails.examples.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.Limits;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LimitsPageTest {
  @Test
  void refusesWhatIsOverTheLoweredLimits() {
    Guardrails guard =
        Guardrails.builder()
            .limits(Limits.defaults().withArgumentsLength(100_000).withValues(5_000))
            .build();

    assertThat(guard.check(ToolCall.of("save", Map.of("text", "a".repeat(99_000)))).isAllowed())
        .isTrue();
    for (Object large : List.of("a".repeat(100_000), Collections.nCopies(5_000, 1))) {
      assertThat(guard.check(ToolCall.of("save", Map.of("value", large))).violations())
          .extracting(Violation::code)
          .containsExactly(Violation.Code.INPUT_TOO_LARGE);
    }
  }
}
