package dev.toolguardrails;

import dev.toolguardrails.policy.Level;
import org.jspecify.annotations.Nullable;

/**
 * How strictly one call's arguments are judged.
 *
 * @param action the call's action, if the rules or levels name it
 * @param escalated whether the agent's record raised the level
 */
record Strictness(Level level, @Nullable String action, boolean escalated) {
  static final Strictness STRICT = new Strictness(Level.STRICT, null, false);
}
