package dev.toolguardrails.policy;

import dev.toolguardrails.hook.ToolCall;

/**
 * Asks a person whether a valid call may run. It is called on a thread of the guard's, may block,
 * and is interrupted when its time is up. It must be thread-safe.
 */
@FunctionalInterface
public interface Approver {
  /**
   * Returns whether the call, exactly as given, may run. An exception denies it.
   *
   * @throws InterruptedException if the time is up while waiting
   */
  boolean approves(ToolCall call) throws InterruptedException;
}
