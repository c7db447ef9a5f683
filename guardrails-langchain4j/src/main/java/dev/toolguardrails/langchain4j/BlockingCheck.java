package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.ForkJoinPool;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Asks a hook that may wait, such as for an approver. A token stream runs tools on its model's
 * thread, which can be the only one of the common pool; told of the wait, the pool adds another.
 */
final class BlockingCheck<T> implements ForkJoinPool.ManagedBlocker {
  private final Supplier<T> hook;
  private @Nullable T answer;

  private BlockingCheck(Supplier<T> hook) {
    this.hook = hook;
  }

  static <T> T ask(Supplier<T> hook) {
    BlockingCheck<T> check = new BlockingCheck<>(hook);
    try {
      ForkJoinPool.managedBlock(check);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted before the hook was asked", e);
    }
    return requireNonNull(check.answer, "the hook returned no decision");
  }

  @Override
  public boolean block() {
    answer = hook.get();
    return true;
  }

  @Override
  public boolean isReleasable() {
    return answer != null;
  }
}
