package dev.toolguardrails.execute;

import static dev.toolguardrails.execute.Bench.call;
import static dev.toolguardrails.execute.Bench.valid;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.policy.StateStore;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class IdempotencyTest {
  private final Bench bench = Bench.keyed();
  private final AtomicReference<Instant> now = new AtomicReference<>(Instant.EPOCH);

  @ParameterizedTest
  @EnumSource(names = {"WRITE", "ADMIN"})
  void aToolThatChangesThingsMustDeclareIt(Risk risk) {
    Bench undeclared = new Bench();
    undeclared.contract.risk(risk);

    ToolResult result = undeclared.executor().execute(valid());

    assertThat(result.status()).isEqualTo(Status.MISCONFIGURED);
    assertThat(result.text())
        .isEqualTo(
            "⚠️ act did not run: its contract declares neither the risk read nor an idempotency."
                + " To run it with no key and no retry, the application adds .contract(ToolContract.named(\"act\")"
                + ".idempotency(Idempotency.AT_MOST_ONCE).build()) to its guard. Do not resend it; tell the user.");
    assertThat(undeclared.runs).hasValue(0);
    assertThat(undeclared.events.get(1).error()).contains("MISCONFIGURED");
  }

  @Test
  void aRepeatGetsTheWholeFirstResult() {
    JsonNode image = Json.parse("{\"type\":\"image\",\"data\":\"AA==\"}");
    GuardedExecutor executor =
        bench
            .running(
                run -> ToolOutput.ofJson(List.of(1.50)).withText("paid ü").withAttachment(image))
            .executor();

    ToolResult first = executor.execute(call("{'what':'x','key':'k','amount':5}"));
    ToolResult second = executor.execute(call("{ 'amount':5.0, 'key':'k', 'what':'x' }"));

    assertThat(List.of(first.isRepeat(), second.isRepeat())).containsExactly(false, true);
    assertThat(second.output()).usingRecursiveComparison().isEqualTo(first.output());
    assertThat(bench.runs).hasValue(1);
    assertThat(bench.eventTypes()).containsOnlyOnce(AuditEvent.Type.TOOL_CALL_STARTED);
  }

  @Test
  void otherArgumentsConflictEvenIfOnlyASecretDiffers() {
    GuardedExecutor executor = bench.executor();
    executor.execute(call("{'what':'x','key':'k','password':'one'}"));

    ToolResult result = executor.execute(call("{'what':'x','key':'k','password':'two'}"));

    assertThat(result.status()).isEqualTo(Status.KEY_CONFLICT);
    assertThat(result.text())
        .isEqualTo(
            "⚠️ act did not run: its idempotency key was already used with other arguments. Use a new key only for a new action.");
    assertThat(bench.runs).hasValue(1);
  }

  @Test
  void aTimeOutIsUnknownAndIsNeverRunAgain() {
    GuardedExecutor executor =
        bench.running(Bench::hang).builder().timeout(Bench.BRIEF).retries(3, Bench.BRIEF).build();

    assertThat(List.of(executor.execute(valid()), executor.execute(valid())))
        .allSatisfy(
            result -> {
              assertThat(result.status()).isEqualTo(Status.OUTCOME_UNKNOWN);
              assertThat(result.text())
                  .isEqualTo(
                      "⚠️ The outcome of act is unknown: it took longer than 300 ms. It may have taken effect, so find out before you repeat it.");
            });
    assertThat(bench.runs).hasValue(1);
  }

  @Test
  void aClaimWhoseOwnerNeverReportsBackIsUnknown() throws InterruptedException {
    CountDownLatch running = new CountDownLatch(1);
    bench.running(
        run -> {
          running.countDown();
          return Bench.hang(run);
        });
    GuardedExecutor executor = bench.builder().clock(now::get).build();
    CompletableFuture<ToolResult> owner = executor.executeAsync(valid());
    running.await();
    now.set(Instant.EPOCH.plusSeconds(91));

    ToolResult result = executor.execute(valid());
    owner.cancel(true);

    assertThat(result.text())
        .startsWith(
            "⚠️ The outcome of act is unknown: an earlier call with its key never reported back.");
    assertThat(bench.runs).hasValue(1);
  }

  @Test
  void aFailureUsesTheKeyButAnOutageDoesNot() {
    GuardedExecutor executor = bench.throwing(ToolException.unavailable("down")).executor();
    executor.execute(valid());
    bench.throwing(ToolException.failed("Card declined."));
    executor.execute(valid());

    ToolResult repeat = executor.execute(valid());

    assertThat(repeat.status()).isEqualTo(Status.TOOL_ERROR);
    assertThat(repeat.text()).isEqualTo("Card declined.");
    assertThat(bench.runs).hasValue(2);
  }

  @Test
  void aKeyExpires() {
    bench.guard.clock(now::get);
    GuardedExecutor executor = bench.builder().keyRetention(Duration.ofHours(1)).build();
    executor.execute(valid());

    now.set(Instant.EPOCH.plusSeconds(3_599));
    assertThat(executor.execute(valid()).text()).isEqualTo("run 1");
    now.set(Instant.EPOCH.plusSeconds(3_601));
    assertThat(executor.execute(valid()).text()).isEqualTo("run 2");
  }

  @Test
  void aResultTooLargeToKeepStillHoldsItsKey() {
    GuardedExecutor executor = bench.running(run -> "x".repeat(33 << 20)).executor();
    executor.execute(valid());

    assertThat(executor.execute(valid()).text())
        .isEqualTo("act already ran with this key and ended as OK; its result is no longer kept.");
    assertThat(bench.runs).hasValue(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'what':'x'}",
        "{'what':'x','key':' '}",
        "{'what':'x','key':null}",
        "{'what':'x','key':[]}"
      })
  void asksTheModelForAMissingKey(String arguments) {
    ToolResult result = bench.executor().execute(call(arguments));

    assertThat(result.decision().outcome()).isEqualTo(Outcome.RETRY);
    assertThat(result.text())
        .isEqualTo(
            "⚠️ Invalid act call.\n- key must be a string that is new for each action.\nThe call did not run. Fix it and send it again.");
  }

  @Test
  void theApplicationsKeyOutranksTheModels() {
    GuardedExecutor executor = bench.running(run -> run.idempotencyKey().orElseThrow()).executor();

    assertThat(
            executor
                .execute(
                    valid().toBuilder()
                        .attribute(GuardedExecutor.IDEMPOTENCY_KEY, "order-7")
                        .build())
                .text())
        .isEqualTo("order-7");
  }

  @Test
  void withNoOtherKeyTheIdsOfRunRoundAndCallAreOne() {
    Bench byIds = new Bench();
    byIds.contract.idempotency(ToolContract.Idempotency.KEYED);
    GuardedExecutor executor = byIds.executor();
    ToolCall.Builder call = valid().toBuilder().id("call_0");

    assertThat(executor.execute(call.build()).status()).isEqualTo(Status.MISCONFIGURED);
    assertThat(
            Stream.of(
                    call.runId("a").build(),
                    call.build(),
                    call.roundId("2").build(),
                    call.runId("b").build())
                .map(executor::execute)
                .map(ToolResult::text))
        .containsExactly("run 1", "run 1", "run 2", "run 3");
  }

  @Test
  void scopesKeepTenantsApart() {
    GuardedExecutor executor =
        bench.builder().keyScope(call -> call.attributes().get("tenant")).build();

    assertThat(
            Stream.of("a", "b", "a")
                .map(
                    tenant ->
                        executor
                            .execute(valid().toBuilder().attribute("tenant", tenant).build())
                            .text()))
        .containsExactly("run 1", "run 2", "run 1");
  }

  @Test
  void readsStateOfVersionOne() throws IOException {
    StateStore store = StateStore.inMemory();
    Json.parse(Files.readString(Path.of("src/test/resources/idempotency-v1.json")))
        .properties()
        .forEach(
            entry ->
                store.update(
                    entry.getKey(), Duration.ofHours(1), old -> Json.write(entry.getValue())));
    bench.guard.stateStore(store);

    assertThat(bench.executor().execute(valid()).text()).isEqualTo("stored earlier");
    assertThat(bench.runs).hasValue(0);
  }
}
