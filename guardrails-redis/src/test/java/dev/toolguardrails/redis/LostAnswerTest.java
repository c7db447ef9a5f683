package dev.toolguardrails.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.execute.ToolResult;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.StateStore;
import dev.toolguardrails.redis.FaultyProxy.Fault;
import java.io.IOException;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A write reaches a real Redis, or may yet, and its sender does not hear of it. */
@Timeout(120)
class LostAnswerTest {
  private static final Duration HOUR = Duration.ofHours(1);
  private static final String KEY = "test:v1:a";
  private static final ToolCall SEARCH = ToolCall.named("search").runId("run").build();

  private final Payments payments = new Payments();
  private final LocalRedis redis = new LocalRedis();
  private final FaultyProxy proxy = new FaultyProxy(redis.port());
  private final StateStore store = StateStore.open(proxy.address(30_000));
  private final StateStore other = redis.open();

  LostAnswerTest() throws IOException {}

  @AfterEach
  void stop() throws IOException {
    store.close();
    other.close();
    proxy.close();
    redis.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"RUNNING", "result:v1", "\"OK\""})
  void aKeyedToolRunsOnceWhicheverAnswerIsLost(String write) {
    proxy.spoil(write, Fault.LOSE_ANSWER);

    assertThat(executor(store).execute(Payments.pay("a")).text()).isEqualTo("payment 1");
    assertThat(executor(other).execute(Payments.pay("a")).text()).isEqualTo("payment 1");
    assertThat(proxy.hasSpoiled()).isTrue();
  }

  @Test
  void aChargeCountsOnceThoughAnotherReplicaChargesBeforeTheRepeat() {
    Guardrails second = budgeted(other);
    proxy.spoil("budget:", Fault.LOSE_ANSWER, () -> second.check(SEARCH));

    assertThat(budgeted(store).check(SEARCH).isAllowed()).isTrue();
    assertThat(callsLeft()).isEqualTo(8);
  }

  @Test
  void anEqualWriteOfAnotherReplicaIsNotTakenBack() {
    proxy.spoil(KEY, Fault.DELAY_AND_FAIL, () -> other.update(KEY, HOUR, old -> "1"));

    assertThatIllegalStateException().isThrownBy(() -> store.update(KEY, HOUR, old -> "1"));
    recover();

    assertThat(other.get(KEY)).contains("1");
  }

  @Test
  void aChargeForACallThatWasBlockedIsTakenBack() {
    Guardrails guard = budgeted(store);
    assertThat(guard.check(SEARCH).isAllowed()).isTrue();
    proxy.spoil("budget:", Fault.LOSE_ANSWER_AND_FAIL);

    assertThat(guard.check(SEARCH).isAllowed()).isFalse();
    recover();

    assertThat(callsLeft()).isEqualTo(9);
  }

  @Test
  void aWriteIsNotTakenBackOverALaterOne() {
    proxy.spoil(
        KEY, Fault.LOSE_ANSWER_AND_FAIL, () -> other.update(KEY, HOUR, old -> old + " theirs"));

    assertThatIllegalStateException().isThrownBy(() -> store.update(KEY, HOUR, old -> "ours"));
    recover();

    assertThat(other.get(KEY)).contains("ours theirs");
  }

  @ParameterizedTest
  @EnumSource(names = {"LOSE_ANSWER_AND_FAIL", "DELAY_AND_FAIL"})
  void aClaimForAToolThatNeverRanLeavesItsKeyFree(Fault fault) throws IOException {
    proxy.spoil("RUNNING", fault);

    assertThat(executor(store).execute(Payments.pay("a")).status())
        .isEqualTo(ToolResult.Status.UNAVAILABLE);
    recover();
    if (fault == Fault.DELAY_AND_FAIL) {
      proxy.deliverLate();
    }

    assertThat(executor(other).execute(Payments.pay("a")))
        .returns("payment 1", ToolResult::text)
        .returns(false, ToolResult::isRepeat);
  }

  @ParameterizedTest
  @ValueSource(strings = {"result:v1", "\"OK\""})
  void aResultIsStoredOnceRedisIsBack(String write) {
    proxy.spoil(write, Fault.LOSE_ANSWER_AND_FAIL);

    assertThat(executor(store).execute(Payments.pay("a")).text()).isEqualTo("payment 1");
    recover();

    assertThat(executor(other).execute(Payments.pay("a")))
        .returns("payment 1", ToolResult::text)
        .returns(true, ToolResult::isRepeat);
  }

  @ParameterizedTest
  @EnumSource(names = {"LOSE_ANSWER", "LOSE_ANSWER_AND_FAIL"})
  void anApprovalIsGoodForOneCallWhateverBecomesOfItsUse(Fault fault) {
    Policy policy = Policy.builder().requireApproval("search").build();
    Guardrails first = Guardrails.builder().policy(policy).stateStore(store).build();
    Guardrails second = Guardrails.builder().policy(policy).stateStore(other).build();
    second.approve(second.check(SEARCH).pendingApprovals().get(0).id());
    proxy.spoil("approval", fault);

    boolean atOnce = first.check(SEARCH).isAllowed();
    recover();

    assertThat(atOnce).isEqualTo(fault == Fault.LOSE_ANSWER);
    assertThat(second.check(SEARCH).isAllowed()).isNotEqualTo(atOnce);
    assertThat(second.check(SEARCH).isAllowed()).isFalse();
  }

  private void recover() {
    assertThat(proxy.hasSpoiled()).isTrue();
    proxy.mend();
    Eventually.holds(() -> store.get(KEY));
  }

  private long callsLeft() {
    Guardrails guard = budgeted(other);
    return Stream.generate(() -> guard.check(SEARCH).isAllowed())
        .limit(20)
        .filter(ok -> ok)
        .count();
  }

  private GuardedExecutor executor(StateStore state) {
    return payments.executor(Guardrails.builder().stateStore(state));
  }

  private static Guardrails budgeted(StateStore state) {
    Policy policy = Policy.builder().budget(Budget.callsPerRun(10)).build();
    return Guardrails.builder().policy(policy).stateStore(state).build();
  }
}
