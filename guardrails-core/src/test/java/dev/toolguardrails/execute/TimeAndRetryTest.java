package dev.toolguardrails.execute;

import static dev.toolguardrails.execute.Bench.valid;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.execute.ToolResult.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(60)
class TimeAndRetryTest {
  private static final Duration SOON = Duration.ofMillis(1);

  private final CountDownLatch started = new CountDownLatch(1);
  private final CountDownLatch reached = new CountDownLatch(2);

  /** Counts down once for the callback, and once for the interrupt. */
  private Object waitForCancellation(ToolInvocation invocation) {
    invocation.onCancel(reached::countDown);
    started.countDown();
    try {
      return Bench.hang(invocation);
    } catch (InterruptedException e) {
      if (invocation.isCancelled()) {
        reached.countDown();
      }
      return "too late";
    }
  }

  @Test
  void aTimeOutReachesTheTool() throws InterruptedException {
    Bench bench = Bench.read().running(this::waitForCancellation);
    bench.contract.timeout(Bench.BRIEF);

    ToolResult result = bench.executor().execute(valid());

    assertThat(result.status()).isEqualTo(Status.TIMEOUT);
    assertThat(result.text())
        .isEqualTo(
            "⚠️ act gave no result: it took longer than 300 ms. Ask for less, or try again later.");
    reached.await();
  }

  @Test
  void cancellingTheFutureReachesTheToolAndIsRecorded() throws InterruptedException {
    Bench bench = Bench.safeWrite().running(this::waitForCancellation);
    CompletableFuture<AuditEvent> finished = new CompletableFuture<>();
    bench.guard.listener(event -> event.error().ifPresent(error -> finished.complete(event)));
    CompletableFuture<ToolResult> future = bench.executor().executeAsync(valid());
    started.await();

    future.cancel(false);

    reached.await();
    assertThat(finished.join().error()).contains("OUTCOME_UNKNOWN");
  }

  @Test
  void theFutureGivesTheResult() {
    assertThat(Bench.read().executor().executeAsync(valid()).join().text()).isEqualTo("run 1");
  }

  @Test
  void interruptingTheCallerCancelsARead() throws InterruptedException {
    Thread caller = Thread.currentThread();
    Bench bench =
        Bench.read()
            .running(
                run -> {
                  caller.interrupt();
                  return waitForCancellation(run);
                });

    ToolResult result = bench.executor().execute(valid());

    assertThat(Thread.interrupted()).isTrue();
    assertThat(result.status()).isEqualTo(Status.CANCELLED);
    reached.await();
  }

  @Test
  void aCallThatNeverGotAThreadNeverRunsAndKeepsItsKey() {
    Bench bench = Bench.keyed();
    List<Runnable> queue = new ArrayList<>();
    GuardedExecutor.Builder builder = bench.builder();

    ToolResult starved = builder.threads(queue::add).timeout(SOON).build().execute(valid());
    queue.forEach(Runnable::run);

    assertThat(starved.status()).isEqualTo(Status.UNAVAILABLE);
    assertThat(builder.threads(Runnable::run).build().execute(valid()).text()).isEqualTo("run 1");
  }

  static Stream<Arguments> failures() {
    return Stream.of(
        Arguments.of(Bench.read(), ToolException.unavailable("down"), 3, Status.UNAVAILABLE),
        Arguments.of(Bench.read(), new IOException(), 3, Status.TOOL_ERROR),
        Arguments.of(Bench.read(), new NullPointerException(), 1, Status.TOOL_ERROR),
        Arguments.of(Bench.read(), ToolException.failed("no such city"), 1, Status.TOOL_ERROR),
        Arguments.of(
            Bench.safeWrite(), ToolException.outcomeUnknown("reset"), 3, Status.OUTCOME_UNKNOWN),
        Arguments.of(Bench.keyed(), ToolException.unavailable("down"), 1, Status.UNAVAILABLE),
        Arguments.of(Bench.keyed(), new IOException(), 1, Status.OUTCOME_UNKNOWN));
  }

  @ParameterizedTest
  @MethodSource("failures")
  void retriesOnlyWhatIsSafeAndMayPass(Bench bench, Exception failure, int runs, Status status) {
    ToolResult result = bench.throwing(failure).builder().retries(2, SOON).build().execute(valid());

    assertThat(result.status()).isEqualTo(status);
    assertThat(bench.runs).hasValue(runs);
  }

  @Test
  void retriesNothingByDefault() {
    Bench bench = Bench.read().throwing(ToolException.unavailable("The service is down."));

    assertThat(bench.executor().execute(valid()).text())
        .isEqualTo(
            "⚠️ act did not run: The service is down. You may send the same call again later.");
    assertThat(bench.runs).hasValue(1);
  }

  @Test
  void retriesAReadThatTimedOutButNoWrite() {
    List<Status> endings =
        Stream.of(Bench.read(), Bench.safeWrite())
            .map(bench -> bench.running(run -> bench.runs.get() == 1 ? Bench.hang(run) : "done"))
            .map(
                bench ->
                    bench
                        .builder()
                        .timeout(Bench.BRIEF)
                        .retries(2, SOON)
                        .build()
                        .execute(valid())
                        .status())
            .toList();

    assertThat(endings).containsExactly(Status.OK, Status.OUTCOME_UNKNOWN);
  }

  @Test
  void doesNotSayThatAWriteDidNotRunBecauseItsRetryDidNot() {
    Bench bench = Bench.safeWrite();
    bench.running(
        run -> {
          throw bench.runs.get() == 1
              ? ToolException.outcomeUnknown("reset")
              : ToolException.unavailable("down");
        });

    assertThat(bench.builder().retries(2, SOON).build().execute(valid()).status())
        .isEqualTo(Status.OUTCOME_UNKNOWN);
  }
}
