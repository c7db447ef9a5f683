package dev.toolguardrails.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolguardrails.schema.ToolDefinition;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Runs each benchmark's body on the built-in set, without timing it. */
class BenchmarksTest {
  @Test
  void everyContenderAcceptsTheValidCalls() {
    ValidCalls benchmark = new ValidCalls();
    ValidCalls.Guard guard = new ValidCalls.Guard();
    ValidCalls.GuardedCalls calls = new ValidCalls.GuardedCalls();
    calls.verify(guard);

    assertThat(benchmark.check(guard, calls).isAllowed()).isTrue();
    assertThat(benchmark.networknt(new ValidCalls.Networknt())).isTrue();
    assertThat(benchmark.harrel(new ValidCalls.Harrel())).isTrue();
  }

  @Test
  void aRoundInWhichTheMachineWasSlowDoesNotMoveTheRatio() {
    assertThat(
            Turns.medianRatio(
                new double[] {12, 120, 12, 90, 12}, new double[] {10, 100, 10, 10, 10}))
        .isEqualTo(1.2);
  }

  @Test
  void aWrongResultStopsTheMeasurement() {
    assertThatThrownBy(() -> Cycle.verified(List.of(1, 2), item -> item == 1))
        .hasMessage("unexpected result for 2");
  }

  @Test
  void invalidCallsGetTheirMessage() {
    assertThat(new BlockedCalls().message(new BlockedCalls.Invalid())).contains("Example:");
  }

  @Test
  void largeArgumentsAreValid() {
    assertThat(new LargeArguments().checkText().isAllowed()).isTrue();
    assertThat(new LargeArguments().checkRows().isAllowed()).isTrue();
  }

  @Test
  void theLoopCompilesEachSchemaOnce() {
    assertThat(AgentLoop.hitRate(10 * AgentLoop.TOOLS)).isGreaterThanOrEqualTo(0.9).isLessThan(1);
  }

  @Test
  void copiesOfADefinitionShareNeitherNameNorSchema() {
    List<ToolDefinition> tools = Definitions.distinct(new Corpus().definitions(), 50).toList();

    assertThat(tools).hasSize(50).extracting(ToolDefinition::name).doesNotHaveDuplicates();
    assertThat(tools).extracting(ToolDefinition::inputSchema).doesNotHaveDuplicates();
  }

  @Test
  void theTableLinesUpAndMarksAMiss() {
    Table table = new Table();
    table.add(
        "check",
        Table.time(812.4, 9),
        Table.times(1.5, "readTree"),
        Table.bytes(1200),
        Table.target("1.2 x", false));
    table.add("block", Table.time(2_500_000), Table.time(45_670), Table.bytes(3_100_000), "");

    assertThat(table)
        .hasToString(
            """
            | Measurement | Result       | Compared        | Allocated | Target        |
            | ----------- | ------------ | --------------- | --------- | ------------- |
            | check       | 812 +/- 9 ns | 1.50 x readTree | 1,200 B   | 1.2 x: MISSED |
            | block       | 2.50 ms      | 45.7 us         | 3.1 MB    |               |
            """);
  }
}
