package dev.toolguardrails.config;

import static dev.toolguardrails.config.Configs.outcome;
import static dev.toolguardrails.hook.Outcome.ALLOW;
import static dev.toolguardrails.hook.Outcome.DENY;
import static dev.toolguardrails.hook.Outcome.RETRY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditListener;
import dev.toolguardrails.audit.GuardStats;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.StateStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class ReloadingGuardrailsTest {
  private static final String STRICT = "tools: {t: {required: [a]}}\n";
  private static final String KILLED = STRICT + "enforcement: {killSwitch: true}\n";

  @TempDir Path folder;
  private Path file;
  private ReloadingGuardrails guard;

  @AfterEach
  void close() {
    guard.close();
  }

  @Test
  @Timeout(60)
  void noticesAChangeByItself() throws Exception {
    write(STRICT);
    guard = ReloadingGuardrails.builder(file).pollInterval(Duration.ofMillis(5)).build();
    assertThat(outcome(guard, "t", "{}")).isEqualTo(RETRY);

    write(KILLED);

    while (outcome(guard, "t", "{}") != ALLOW) {
      Thread.sleep(5);
    }
  }

  @Test
  void waitsUntilTheFileHasStoppedChanging() throws IOException {
    start(STRICT);
    Guardrails first = guard.get();

    write("");
    guard.poll();
    write(KILLED);
    guard.poll();
    assertThat(guard.get()).isSameAs(first);

    guard.poll();
    assertThat(outcome(guard, "t", "{}")).isEqualTo(ALLOW);

    Guardrails second = guard.get();
    settle();
    assertThat(guard.get()).isSameAs(second);
  }

  @Test
  void aBadFileKeepsTheOldRulesUntilItIsMended() throws IOException {
    start(STRICT);

    write("tols: {}");
    settle();
    assertThat(outcome(guard, "t", "{}")).isEqualTo(RETRY);
    assertThat(guard.failure().orElseThrow())
        .hasMessage(file + ": line 2: unknown key \"tols\"; did you mean \"tools\"?");

    Files.delete(file);
    settle();
    assertThat(outcome(guard, "t", "{}")).isEqualTo(RETRY);
    assertThat(guard.failure().orElseThrow()).hasMessage(file + ": no such file");

    write(KILLED);
    settle();
    assertThat(outcome(guard, "t", "{}")).isEqualTo(ALLOW);
    assertThat(guard.failure()).isEmpty();
  }

  @Test
  void noPartOfAFileWithAnEndMarkerIsAccepted() throws IOException {
    start(STRICT + "policy:\n  deny:\n    - drop_table\n    - drop_index\n...");
    String whole = Files.readString(file);
    Guardrails first = guard.get();

    for (int length = 0; length < whole.length(); length++) {
      Files.writeString(file, whole.substring(0, length));
      assertThatIOException().isThrownBy(guard::reload);
    }

    assertThat(guard.get()).isSameAs(first);
    write(STRICT);
    assertThatIOException()
        .isThrownBy(guard::reload)
        .withMessage(
            file + ": the last line \"...\" is gone, so the file looks half-written; put it back");
  }

  @Test
  void followsTheFilesThatItNamesEvenOneThatComesLate() throws IOException {
    start("");
    write("toolFiles: [tools.json]");
    settle();
    assertThat(guard.failure()).isPresent();

    Files.writeString(folder.resolve("tools.json"), "[{\"name\":\"a\"}]");
    settle();
    assertThat(outcome(guard, "b", "{}")).isEqualTo(RETRY);

    Files.writeString(folder.resolve("tools.json"), "[{\"name\":\"b\"}]");
    settle();
    assertThat(outcome(guard, "b", "{}")).isEqualTo(ALLOW);
  }

  @Test
  void keepsBudgetsStatisticsAndWhatCodeAdded() throws IOException {
    List<AuditEvent> events = new ArrayList<>();
    write("policy: {budgets: [{calls: 1}]}");
    guard =
        ReloadingGuardrails.builder(file)
            .manual()
            .customize(builder -> builder.listener(events::add))
            .build();
    assertThat(outcome(guard, "t", "{}")).isEqualTo(ALLOW);
    GuardStats before = guard.get().stats();

    guard.reload();

    assertThat(guard.get().stats()).usingRecursiveComparison().isEqualTo(before);
    assertThat(outcome(guard, "t", "{}")).isEqualTo(DENY);
    assertThat(events).hasSize(2);
  }

  @Test
  void aCustomizerThatThrowsKeepsTheOldRules() throws IOException {
    AtomicInteger loads = new AtomicInteger();
    write(STRICT);
    guard =
        ReloadingGuardrails.builder(file)
            .manual()
            .customize(
                builder -> {
                  if (loads.incrementAndGet() > 1) {
                    throw new IllegalStateException("broken");
                  }
                })
            .build();

    write(KILLED);
    settle();

    assertThat(outcome(guard, "t", "{}")).isEqualTo(RETRY);
    assertThat(guard.failure().orElseThrow())
        .hasMessage(file + ": java.lang.IllegalStateException: broken");
  }

  @Test
  @Timeout(60)
  void aPassingErrorIsReportedAndTheSameFileIsTriedAgain() throws Exception {
    AtomicBoolean shortOfMemory = new AtomicBoolean();
    write(STRICT);
    guard =
        ReloadingGuardrails.builder(file)
            .pollInterval(Duration.ofMillis(5))
            .customize(
                builder -> {
                  if (shortOfMemory.get()) {
                    throw new OutOfMemoryError("Java heap space");
                  }
                })
            .build();
    shortOfMemory.set(true);
    Path next = Files.writeString(folder.resolve("next.yaml"), "version: 1\n" + KILLED);
    Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);

    while (guard.failure().isEmpty()) {
      Thread.sleep(5);
    }
    assertThat(guard.failure().orElseThrow())
        .hasMessage(file + ": java.lang.OutOfMemoryError: Java heap space");
    assertThat(outcome(guard, "t", "{}")).isEqualTo(RETRY);

    shortOfMemory.set(false);
    while (guard.failure().isPresent()) {
      Thread.sleep(5);
    }
    assertThat(outcome(guard, "t", "{}")).isEqualTo(ALLOW);
  }

  @Test
  void anErrorThatStaysIsLoggedOnce() throws IOException {
    AtomicInteger loads = new AtomicInteger();
    write(STRICT);
    guard =
        ReloadingGuardrails.builder(file)
            .manual()
            .customize(
                builder -> {
                  if (loads.incrementAndGet() > 1) {
                    throw new NoClassDefFoundError("Gone");
                  }
                })
            .build();
    write(KILLED);

    assertThat(Configs.logged(() -> IntStream.range(0, 5).forEach(look -> guard.poll())))
        .containsExactly(
            "Keeping the old rules: " + file + ": java.lang.NoClassDefFoundError: Gone");
    assertThat(loads).hasValue(5);
  }

  @Test
  void aBatchThatDoesNotRunUsesNoBudget() throws IOException {
    start(STRICT + "policy: {budgets: [{calls: 1}]}");
    ToolCall good = Configs.call("t", "{'a':1}").build();

    assertThat(guard.checkAll(List.of(good, ToolCall.of("t", "{}"))))
        .noneMatch(Decision::isAllowed);
    assertThat(guard.check(good).isAllowed()).isTrue();
  }

  @Test
  void onlyClosingClosesTheStoreWhateverBecameOfTheReloads() throws IOException {
    AtomicInteger closings = new AtomicInteger();
    StateStore store =
        new StateStore() {
          @Override
          public Optional<String> get(String key) {
            return Optional.empty();
          }

          @Override
          public void update(String key, Duration timeToLive, UnaryOperator<String> change) {
            change.apply(null);
          }

          @Override
          public void close() {
            closings.incrementAndGet();
          }
        };
    write(STRICT);
    guard =
        ReloadingGuardrails.builder(file)
            .manual()
            .customize(each -> each.stateStore(store))
            .build();
    guard.reload();
    write("audit: {file: guard.yaml/audit.jsonl}");
    assertThatIOException().isThrownBy(guard::reload);
    assertThat(closings).hasValue(0);

    guard.close();

    assertThat(closings).hasValue(1);
  }

  @Test
  void aReloadClosesOnlyTheListenersThatItLeavesBehind() throws IOException {
    List<String> closed = new ArrayList<>();
    record Named(String name, List<String> closings) implements AuditListener, AutoCloseable {
      @Override
      public void onEvent(AuditEvent event) {}

      @Override
      public void close() {
        closings.add(name);
      }
    }
    AuditListener shared = new Named("shared", closed);
    AtomicInteger loads = new AtomicInteger();
    write(STRICT);
    guard =
        ReloadingGuardrails.builder(file)
            .manual()
            .customize(each -> each.listener(shared))
            .customize(each -> each.listener(new Named("own " + loads.incrementAndGet(), closed)))
            .build();

    guard.reload();
    assertThat(closed).containsExactly("own 1");
    guard.close();
    assertThat(closed).containsExactly("own 1", "shared", "own 2");
  }

  @Test
  void refusesToMoveTheStateStore() throws IOException {
    start("");
    write("stateStore: redis://localhost:1");

    assertThatIOException()
        .isThrownBy(guard::reload)
        .withMessage(
            file
                + ": line 2: stateStore cannot change while running, since budgets and idempotency"
                + " records would stay behind; put it back, or restart");
  }

  @Test
  void losesNoRecordAndBlocksNoCallWhileLogsAreSwapped() throws Exception {
    start("audit: {file: audit-0.jsonl}");
    AtomicBoolean stop = new AtomicBoolean();
    Semaphore called = new Semaphore(0);
    Callable<Integer> caller =
        () -> {
          int calls = 0;
          for (; !stop.get(); calls++) {
            assertThat(outcome(guard, "t", "{}")).isEqualTo(ALLOW);
            called.release();
            Thread.yield();
          }
          return calls;
        };
    ExecutorService threads = Executors.newFixedThreadPool(2);
    List<Future<Integer>> callers = List.of(threads.submit(caller), threads.submit(caller));
    try {
      for (int swap = 0; swap < 12; swap++) {
        called.drainPermits();
        assertThat(called.tryAcquire(5, 60, TimeUnit.SECONDS)).isTrue();
        write(
            "audit: {file: audit-%d.jsonl, includeValues: %b}".formatted(swap / 6, swap % 3 == 0));
        guard.reload();
      }
    } finally {
      stop.set(true);
      threads.shutdown();
    }
    int calls = callers.get(0).get() + callers.get(1).get();
    guard.close();

    assertThat(records("audit-1.jsonl")).isPositive();
    assertThat(records("audit-0.jsonl") + records("audit-1.jsonl")).isEqualTo(calls);
  }

  @Test
  void anOldVersionStillRecordsItsCalls() throws IOException {
    start("audit: {file: old.jsonl}");
    Guardrails old = guard.get();
    write("audit: {file: new.jsonl}");
    guard.reload();

    assertThat(outcome(old, "t", "{}")).isEqualTo(ALLOW);
    assertThat(records("old.jsonl")).isOne();
  }

  @Test
  void aClosedGuardReloadsNoMore() throws IOException {
    start(STRICT);
    guard.close();
    write(KILLED);
    settle();

    assertThat(outcome(guard, "t", "{}")).isEqualTo(RETRY);
    assertThatIllegalStateException().isThrownBy(guard::reload).withMessage("the guard is closed");
  }

  private void start(String yaml) throws IOException {
    write(yaml);
    guard = ReloadingGuardrails.builder(file).manual().build();
  }

  private void write(String yaml) throws IOException {
    file = Files.writeString(folder.resolve("guard.yaml"), "version: 1\n" + yaml);
  }

  private void settle() {
    guard.poll();
    guard.poll();
  }

  private int records(String log) throws IOException {
    return Files.readAllLines(folder.resolve(log)).size();
  }
}
