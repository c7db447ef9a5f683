package dev.toolguardrails.execute;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.ToolContract;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Results that are hard to write down, and calls that only the executor can refuse. */
class ResultsTest {
  record Receipt(
      Instant paidAt,
      LocalDate due,
      Duration valid,
      Optional<String> note,
      Optional<Instant> cancelledAt) {}

  @TempDir private Path folder;

  @Test
  void writesDatesAndOptionals() {
    Receipt receipt =
        new Receipt(
            Instant.EPOCH,
            LocalDate.of(2030, 1, 2),
            Duration.ofHours(1),
            Optional.of("a"),
            Optional.empty());

    assertThat(Bench.keyed().running(run -> Instant.EPOCH).executor().execute(Bench.valid()).text())
        .isEqualTo("\"1970-01-01T00:00:00Z\"");
    assertThat(Bench.keyed().running(run -> receipt).executor().execute(Bench.valid()).text())
        .isEqualTo(
            "{'paidAt':'1970-01-01T00:00:00Z','due':'2030-01-02','valid':'PT1H','note':'a','cancelledAt':null}"
                .replace('\'', '"'));
  }

  @Test
  void aWriteWhoseResultCannotBeWrittenIsKnownToHaveRun() {
    for (Object result : List.of(new Object(), Double.NaN)) {
      Bench bench = Bench.keyed().running(run -> result);
      GuardedExecutor executor = bench.executor();

      assertThat(executor.execute(Bench.valid()).text())
          .isEqualTo(
              "⚠️ act ran, but its result is withheld: it cannot be written as JSON. Do not resend the call; tell the user.");
      assertThat(executor.execute(Bench.valid()).status())
          .isEqualTo(ToolResult.Status.INVALID_OUTPUT);
      assertThat(bench.runs).hasValue(1);
    }
  }

  @Test
  void aLargeResultReplaysWithOnlyItsSecretsMasked() throws IOException {
    String row = "{\"id\":%d,\"name\":\"row\",\"token\":\"%s\"}";
    String rows =
        IntStream.range(0, 8_000)
            .mapToObj(i -> row.formatted(i, "tok_" + i + "x"))
            .collect(joining(",", "[", "]"));
    Bench bench = Bench.read().running(run -> rows);
    bench.builder(Fixtures.record(bench.source(), folder)).build().execute(Bench.valid());
    Bench replay = Bench.read();

    assertThat(replay.builder(Fixtures.replay(folder)).build().execute(Bench.valid()).text())
        .isEqualTo(
            IntStream.range(0, 8_000)
                .mapToObj(i -> row.formatted(i, "[redacted]"))
                .collect(joining(",", "[", "]")));
  }

  @Test
  void aFixtureThatHoldsInClearWhatIsMaskedNowIsStillFound() throws IOException {
    Bench bench = Bench.read();
    GuardedExecutor recording = bench.builder(Fixtures.record(bench.source(), folder)).build();
    Stream.of("CH01", "CH02")
        .forEach(
            iban ->
                recording.execute(
                    Bench.call("{'what':'x','password':'hunter2','iban':'" + iban + "'}")));
    Bench replay = Bench.read();
    replay.contract.sensitive("account.iban");
    GuardedExecutor replaying = replay.builder(Fixtures.replay(folder)).build();

    assertThat(
            replaying.execute(Bench.call("{'what':'x','password':'other','iban':'CH02'}")).text())
        .isEqualTo("run 2");
    assertThat(
            replaying.execute(Bench.call("{'what':'x','password':'other','iban':'CH03'}")).status())
        .isEqualTo(ToolResult.Status.REPLAY_MISS);
  }

  @ParameterizedTest
  @EnumSource(Level.class)
  void aMissingKeyUsesNoBudgetAndStopsTheRun(Level level) {
    Bench bench = Bench.keyed();
    bench
        .guard
        .enforcement(Enforcement.of(level))
        .stopAfterFailedRounds(3)
        .policy(Policy.builder().budget(Budget.callsPerRun(1)).build());
    GuardedExecutor executor = bench.executor();
    ToolCall keyless = Bench.call("{'what':'x'}").toBuilder().runId("r").build();

    assertThat(Stream.generate(() -> executor.execute(keyless).decision().outcome()).limit(3))
        .containsExactly(Outcome.RETRY, Outcome.RETRY, Outcome.STOP);
    assertThat(executor.execute(Bench.valid().toBuilder().runId("r").build()).status())
        .isEqualTo(ToolResult.Status.OK);
  }

  @Test
  void aToolThatRunsAtMostOnceNeedsNoKeyAndIsNeverRetried() {
    Bench bench = new Bench().throwing(ToolException.unavailable("down"));
    bench.contract.idempotency(ToolContract.Idempotency.AT_MOST_ONCE);

    ToolResult result =
        bench
            .builder()
            .retries(3, Duration.ofMillis(1))
            .build()
            .execute(Bench.call("{'what':'x'}"));

    assertThat(result.status()).isEqualTo(ToolResult.Status.UNAVAILABLE);
    assertThat(bench.runs).hasValue(1);
  }
}
