package dev.toolguardrails.langchain4j.internal;

import dev.toolguardrails.hook.PreToolUseHook;
import java.util.Optional;

/** A container's proxy for a hook or a guarded model, which decides nothing itself. */
public interface StandIn {
  /** What this stands for, if that is of the type. */
  <T> Optional<T> standsFor(Class<T> type);

  /** The object, or what it stands for, if that is of the type. */
  static <T> Optional<T> find(Object object, Class<T> type) {
    return object instanceof StandIn proxy
        ? proxy.standsFor(type)
        : Optional.of(object).filter(type::isInstance).map(type::cast);
  }

  /** Whether two hooks are one guard. */
  static boolean sameHook(PreToolUseHook one, PreToolUseHook other) {
    return one.equals(other)
        || find(one, PreToolUseHook.class)
            .orElse(one)
            .equals(find(other, PreToolUseHook.class).orElse(other));
  }
}
