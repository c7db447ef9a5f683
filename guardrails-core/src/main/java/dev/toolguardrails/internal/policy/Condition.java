package dev.toolguardrails.internal.policy;

import dev.toolguardrails.hook.ToolCall;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One {@code when} or {@code unless} of a rule: a test of the caller, and perhaps of the arguments.
 */
public record Condition(Predicate<ToolCall> caller, @Nullable ArgumentCondition arguments) {

  boolean mayHold(ToolCall call, SentArguments sent) {
    return caller.test(call) && (arguments == null || arguments.mayHold(sent));
  }

  boolean surelyHolds(ToolCall call, SentArguments sent) {
    return caller.test(call) && (arguments == null || arguments.surelyHolds(sent));
  }
}
