package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/**
 * Asks a hook that may wait, such as for an approver. A token stream runs tools on its model's
 * thread, which can be the only one of the common pool; told of the wait, the pool adds another.
 */
final class BlockingCheck implements ForkJoinPool.ManagedBlocker {
  private final PreToolUseHook hook;
  private final ToolCall call;
  private @Nullable Decision decision;

  private BlockingCheck(PreToolUseHook hook, ToolCall call) {
    this.hook = hook;
    this.call = call;
  }

  static Decision ask(PreToolUseHook hook, ToolCall call) {
    BlockingCheck check = new BlockingCheck(hook, call);
    try {
      ForkJoinPool.managedBlock(check);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted before the hook was asked", e);
    }
    return requireNonNull(check.decision, "the hook returned no decision");
  }

  @Override
  public boolean block() {
    decision = hook.check(call);
    return true;
  }

  @Override
  public boolean isReleasable() {
    return decision != null;
  }
}
