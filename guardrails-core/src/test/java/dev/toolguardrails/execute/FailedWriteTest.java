package dev.toolguardrails.execute;

import static dev.toolguardrails.execute.Bench.valid;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.policy.StateStore;
import java.time.Duration;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Idempotency keys in a store of the user's own, which does nothing about lost answers. */
@Timeout(60)
class FailedWriteTest {
  private final StateStore shared = StateStore.inMemory();
  private final Flaky flaky = new Flaky();
  private final Bench bench = Bench.keyed();
  private final Bench replica = Bench.keyed();

  FailedWriteTest() {
    bench.guard.stateStore(flaky);
    replica.guard.stateStore(shared);
  }

  @Test
  void aRepeatRunsTheToolWhoseClaimLostItsAnswer() {
    GuardedExecutor executor = bench.executor();
    flaky.losesAnswers = true;
    assertThat(executor.execute(valid()).status()).isEqualTo(Status.UNAVAILABLE);
    flaky.losesAnswers = false;

    assertThat(executor.execute(valid()).text()).isEqualTo("run 1");
    assertThat(executor.execute(valid()).isRepeat()).isTrue();
  }

  @Test
  void anotherReplicaCanRunItToo() {
    flaky.losesAnswers = true;
    assertThat(bench.executor().execute(valid()).status()).isEqualTo(Status.UNAVAILABLE);

    assertThat(replica.executor().execute(valid()).text()).isEqualTo("run 1");
    assertThat(bench.runs).hasValue(0);
  }

  @Test
  void aLateReleaseLeavesTheClaimOfAnotherAlone() throws InterruptedException {
    flaky.refuses = true;
    assertThat(bench.executor().execute(valid()).status()).isEqualTo(Status.UNAVAILABLE);
    GuardedExecutor other = replica.executor();
    other.execute(valid());

    flaky.refuses = false;
    while (!flaky.written) {
      Thread.sleep(10);
    }

    assertThat(other.execute(valid()).isRepeat()).isTrue();
    assertThat(replica.runs).hasValue(1);
  }

  @Test
  void aResultThatCouldNotBeStoredIsStoredLater() {
    bench.running(
        run -> {
          flaky.refuses = true;
          return "paid";
        });
    assertThat(bench.executor().execute(valid()).text()).isEqualTo("paid");
    flaky.refuses = false;

    assertThat(replica.executor().execute(valid()).text()).isEqualTo("paid");
    assertThat(replica.runs).hasValue(0);
  }

  @Test
  void aClaimThatTheStoreSendsTwiceIsStillItsOwners() {
    flaky.resends = true;

    assertThat(bench.executor().execute(valid()).text()).isEqualTo("run 1");
  }

  private final class Flaky implements StateStore {
    volatile boolean refuses;
    volatile boolean losesAnswers;
    volatile boolean resends;
    volatile boolean written;

    @Override
    public Optional<String> get(String key) {
      return shared.get(key);
    }

    @Override
    public void update(String key, Duration timeToLive, UnaryOperator<String> change) {
      if (refuses) {
        throw new IllegalStateException("down");
      }
      shared.update(key, timeToLive, change);
      if (resends) {
        shared.update(key, timeToLive, change);
      }
      written = true;
      if (losesAnswers) {
        throw new IllegalStateException("no answer");
      }
    }
  }
}
