package dev.toolguardrails.hook;

import static java.util.Objects.requireNonNull;

/** Decides whether a tool call may run. Implementations must be thread-safe. */
@FunctionalInterface
public interface PreToolUseHook {
  /** Judges a call that a model proposed. Run {@link Decision#call()}, and only if allowed. */
  Decision check(ToolCall call);

  /**
   * A hook that asks this one and then, if it allows the call, the next, which sees the call as
   * this one repaired it. The warnings and repairs of both are kept.
   */
  default PreToolUseHook andThen(PreToolUseHook next) {
    requireNonNull(next, "next");
    return call -> {
      Decision first = check(call);
      return first.isAllowed() ? next.check(first.call()).after(first) : first;
    };
  }
}
