package dev.toolguardrails.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.execute.ToolResult;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.Rule;
import dev.toolguardrails.policy.StateStore;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every store must do. */
@Timeout(120)
abstract class StateStoreContract {
  private static final Duration HOUR = Duration.ofHours(1);
  private static final String KEY = "test:v1:a";

  private final List<StateStore> opened = new ArrayList<>();

  /** Another process's view of the state of this test. */
  abstract StateStore connect();

  private StateStore replica() {
    StateStore store = connect();
    opened.add(store);
    return store;
  }

  @AfterEach
  void closeStores() {
    opened.forEach(StateStore::close);
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\"n\":1}", "", "=", "\"grüße 🌍\"", "a\r\n\0b"})
  void keepsAValueExactly(String value) {
    replica().update(KEY, HOUR, old -> value);
    replica().update(KEY, HOUR, old -> old + "|" + old);

    assertThat(replica().get(KEY)).contains(value + "|" + value);
    assertThat(replica().get("test:v1:b")).isEmpty();
  }

  @Test
  void givesNullForNoValueAndRemovesOnNull() {
    StateStore store = replica();
    store.update(KEY, HOUR, String::valueOf);
    assertThat(store.get(KEY)).contains("null");

    store.update(KEY, HOUR, old -> null);
    assertThat(store.get(KEY)).isEmpty();
  }

  @Test
  void changesNothingWhenTheChangeThrows() {
    StateStore store = replica();
    store.update(KEY, HOUR, old -> "1");
    RuntimeException failure = new IllegalArgumentException("no");

    assertThatThrownBy(
            () ->
                store.update(
                    KEY,
                    HOUR,
                    old -> {
                      throw failure;
                    }))
        .isSameAs(failure);
    assertThat(store.get(KEY)).contains("1");
  }

  @Test
  void keepsTheTimeToLiveWhenTheChangeThrows() {
    StateStore store = replica();
    store.update(KEY, Duration.ofMillis(500), old -> "1");

    Eventually.holds(
        () -> {
          assertThatThrownBy(() -> store.update(KEY, HOUR, old -> "" + Integer.parseInt("no")))
              .isInstanceOf(NumberFormatException.class);
          assertThat(store.get(KEY)).isEmpty();
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"{a}", "{}", "}", "{", "a}{b}", "{}{a}", "ü{🌍", ""})
  void takesAnyIdInAKey(String id) {
    replica().update("test:v1:" + id, HOUR, old -> "1");

    assertThat(replica().get("test:v1:" + id)).contains("1");
  }

  @Test
  void expiresByTheLatestTimeToLive() throws InterruptedException {
    StateStore store = replica();
    store.update("test:v1:kept", Duration.ofMillis(50), old -> "1");
    store.update("test:v1:kept", HOUR, old -> "1");
    store.update(KEY, HOUR, old -> "1");
    store.update(KEY, Duration.ofMillis(50), old -> old);

    while (store.get(KEY).isPresent()) {
      Thread.sleep(10);
    }
    assertThat(store.get("test:v1:kept")).contains("1");
  }

  @Test
  void worksOnAnInterruptedThread() {
    StateStore store = replica();
    Thread.currentThread().interrupt();
    store.update(KEY, HOUR, old -> "1");

    assertThat(Thread.interrupted()).isTrue();
    assertThat(store.get(KEY)).contains("1");
  }

  @Test
  void losesNoUpdateAmongManyReplicas() throws Exception {
    List<StateStore> replicas = Stream.generate(this::replica).limit(16).toList();

    List<Integer> tickets =
        Race.of(
            2_000,
            i -> {
              AtomicInteger ticket = new AtomicInteger();
              replicas
                  .get(i % replicas.size())
                  .update(
                      KEY,
                      HOUR,
                      old -> {
                        ticket.set(old == null ? 1 : Integer.parseInt(old) + 1);
                        return ticket.toString();
                      });
              return ticket.get();
            });

    assertThat(new HashSet<>(tickets)).hasSize(2_000);
    assertThat(replicas.get(0).get(KEY)).contains("2000");
  }

  @Test
  void twoGuardsRacingAThousandCallsWithOneKeyRunTheToolOnce() throws Exception {
    Payments payments = new Payments();
    List<GuardedExecutor> executors =
        Stream.generate(() -> payments.executor(Guardrails.builder().stateStore(replica())))
            .limit(2)
            .toList();

    List<ToolResult> results =
        Race.of(1_000, i -> executors.get(i % 2).execute(Payments.pay("order-7")));

    assertThat(payments.made).hasValue(1);
    assertThat(results).extracting(ToolResult::text).containsOnly("payment 1");
    assertThat(results).filteredOn(ToolResult::isRepeat).hasSize(999);
  }

  @Test
  void aBudgetOfAHundredAdmitsExactlyAHundredOfAThousand() throws Exception {
    Policy policy = Policy.builder().budget(Budget.callsPerRun(100)).build();
    Payments payments = new Payments();
    List<GuardedExecutor> executors =
        Stream.generate(
                () -> payments.executor(Guardrails.builder().policy(policy).stateStore(replica())))
            .limit(2)
            .toList();

    List<ToolResult> results =
        Race.of(1_000, i -> executors.get(i % 2).execute(Payments.pay("order-" + i)));

    assertThat(payments.made).hasValue(100);
    assertThat(results)
        .filteredOn(ToolResult::isError)
        .hasSize(900)
        .flatExtracting(result -> result.decision().violations())
        .extracting(Violation::code)
        .containsOnly(Violation.Code.BUDGET_EXCEEDED);
  }

  @Test
  void aRateIsExactAcrossReplicasAsItsWindowSlides() throws Exception {
    AtomicReference<Instant> now = new AtomicReference<>(Instant.EPOCH);
    Policy policy =
        Policy.builder().rule(Rule.on("search").ratePerAgent(50, Duration.ofHours(1))).build();
    List<Guardrails> guards =
        Stream.generate(
                () ->
                    Guardrails.builder()
                        .policy(policy)
                        .clock(now::get)
                        .stateStore(replica())
                        .build())
            .limit(4)
            .toList();
    IntFunction<Boolean> search =
        i -> guards.get(i % 4).check(ToolCall.named("search").runId("r" + i).build()).isAllowed();

    assertThat(Race.of(20, search)).containsOnly(true);
    now.set(Instant.EPOCH.plus(Duration.ofMinutes(30)));
    assertThat(Race.of(400, search)).filteredOn(allowed -> allowed).hasSize(30);
    now.set(Instant.EPOCH.plus(Duration.ofMinutes(61)));
    assertThat(Race.of(400, search)).filteredOn(allowed -> allowed).hasSize(20);
  }

  @Test
  void twoReplicasRacingForOneApprovalRunTheToolOnce() throws Exception {
    Policy policy = Policy.builder().requireApproval("count").build();
    Payments payments = new Payments();
    List<GuardedExecutor> executors =
        Stream.generate(
                () -> payments.executor(Guardrails.builder().policy(policy).stateStore(replica())))
            .limit(2)
            .toList();
    Guardrails desk = Guardrails.builder().stateStore(replica()).build();
    ToolCall call = ToolCall.named("count").build();

    for (int approvals = 1; approvals <= 10; approvals++) {
      desk.approve(executors.get(0).execute(call).decision().pendingApprovals().get(0).id());

      assertThat(Race.of(32, i -> executors.get(i % 2).execute(call).decision().outcome()))
          .containsOnly(Outcome.ALLOW, Outcome.ASK)
          .containsOnlyOnce(Outcome.ALLOW);
      assertThat(payments.counted).hasValue(approvals);
    }
  }

  @Test
  void anEarlierCallOnAnotherReplicaCounts() {
    Policy policy = Policy.builder().rule(Rule.on("pay").after("look_up", "order")).build();
    Guardrails one = Guardrails.builder().policy(policy).stateStore(replica()).build();
    Guardrails other = Guardrails.builder().policy(policy).stateStore(replica()).build();

    one.check(ToolCall.named("look_up").arguments("{\"order\":\"a\"}").runId("run").build());

    assertThat(Stream.of("a", "b").map(order -> other.check(Payments.pay(order)).outcome()))
        .containsExactly(Outcome.ALLOW, Outcome.RETRY);
  }

  @Test
  void aLoopIsCountedAcrossGuards() {
    List<Guardrails> guards =
        Stream.generate(
                () ->
                    Guardrails.builder()
                        .tools(Payments.TOOLS)
                        .stopAfterFailedRounds(4)
                        .stateStore(replica())
                        .build())
            .limit(2)
            .toList();
    ToolCall bad = ToolCall.named("pay").runId("run").build();

    assertThat(IntStream.range(0, 4).mapToObj(i -> guards.get(i % 2).check(bad).outcome()))
        .containsExactly(Outcome.RETRY, Outcome.RETRY, Outcome.RETRY, Outcome.STOP);
  }
}
