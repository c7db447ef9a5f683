package dev.toolguardrails;

import static dev.toolguardrails.Samples.BATCH;
import static dev.toolguardrails.Samples.SEARCH;
import static dev.toolguardrails.Samples.batch;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.schema.ToolSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LargeBatchTest {
  private final Guardrails.Builder builder =
      Guardrails.builder().schema(BATCH).catalog(ToolSet.of(SEARCH));

  @Test
  void everyBadCallOfABatchIsNamed() {
    Decision decision = builder.build().check(searches(62, number -> number != 30 && number != 61));

    assertThat(decision.systemMessage())
        .endsWith(
            """
            Also blocked: calls 4 to 29, 31 to 60, 62.
            None of the batch ran. Fix calls 1 to 29, 31 to 60, 62 and send the whole batch again.""");
    assertThat(decision.violations()).hasSize(60);
  }

  @Test
  void theWarningsOfALargeBatchStayShort() {
    Decision decision =
        builder
            .enforcement(Enforcement.of(Level.WARNING))
            .build()
            .check(searches(1_000, number -> true));

    assertThat(decision.warnings())
        .hasSize(4)
        .last()
        .isEqualTo("There are warnings for calls 4 to 1000 too. All ran, so do not repeat them.");
    assertThat(decision.withWarnings("")).hasSizeLessThan(1_000);
  }

  private static ToolCall searches(int count, IntPredicate bad) {
    return batch(
        IntStream.rangeClosed(1, count)
            .boxed()
            .flatMap(number -> Stream.of("search", bad.test(number) ? "{}" : "{'query':'a'}"))
            .toArray(String[]::new));
  }
}
