package dev.toolguardrails.policy;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.hook.PendingApproval;
import dev.toolguardrails.hook.ToolCall;
import java.util.function.Consumer;

/**
 * Asks a person whether a valid call may run. It is called on a thread of the guard's, may block,
 * and is interrupted when its time is up. It must be thread-safe.
 */
@FunctionalInterface
public interface Approver {

  /** What an approver can say. */
  enum Answer {
    /** The call runs now. */
    APPROVED,
    /** The call is denied. */
    REJECTED,
    /** The outcome is {@code ASK}, and the application approves or rejects by id later. */
    PENDING
  }

  /**
   * Returns whether the call, exactly as given, may run. An exception denies it.
   *
   * @throws InterruptedException if the time is up while waiting
   */
  boolean approves(ToolCall call) throws InterruptedException;

  /**
   * What the guard calls; by default it asks {@link #approves}. Once the answer is {@link
   * Answer#PENDING}, it is not asked again about the same call while that stays pending.
   *
   * @throws InterruptedException if the time is up while waiting
   */
  default Answer answer(PendingApproval request) throws InterruptedException {
    return approves(request.call()) ? Answer.APPROVED : Answer.REJECTED;
  }

  /** An approver that hands each request on, such as to a queue, and leaves it pending. */
  static Approver deferring(Consumer<PendingApproval> inbox) {
    requireNonNull(inbox, "inbox");
    return new Approver() {
      @Override
      public boolean approves(ToolCall call) {
        return false;
      }

      @Override
      public Answer answer(PendingApproval request) {
        inbox.accept(request);
        return Answer.PENDING;
      }
    };
  }
}
