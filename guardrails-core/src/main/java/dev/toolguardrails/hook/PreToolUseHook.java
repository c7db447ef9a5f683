package dev.toolguardrails.hook;

import static java.util.Objects.requireNonNull;

import java.util.List;

/** Decides whether a tool call may run. Implementations must be thread-safe. */
@FunctionalInterface
public interface PreToolUseHook {
  /** Judges a call that a model proposed. Run {@link Decision#call()}, and only if allowed. */
  Decision check(ToolCall call);

  /**
   * Checks calls that are to run together or not at all: unless every one passes, none is allowed.
   * By default each is checked in turn.
   *
   * @return a decision for each call, in order
   */
  default List<Decision> checkAll(List<ToolCall> calls) {
    return Chain.allOrNone(calls, calls.stream().map(this::check).toList());
  }

  /**
   * Decides on an allowed call whose arguments the tool refused before its body began. A guard
   * records it and counts it as a failed round. By default the model is told to try again.
   *
   * @param reason words that quote no value of the call, or empty
   * @return a decision that does not allow the call
   */
  default Decision refusedByTool(ToolCall call, String reason) {
    return Chain.refused(call, reason);
  }

  /**
   * A hook that asks this one and then, if it allows the call, the next, which sees the call as
   * this one repaired it. The warnings and repairs of both are kept.
   *
   * <p>A guard has charged, approved and recorded a call by the time that the next hook sees it. To
   * have a rule of your own count in all that, give it to the guard's builder as a step instead.
   */
  default PreToolUseHook andThen(PreToolUseHook next) {
    return new Chain(this, requireNonNull(next, "next"));
  }
}
