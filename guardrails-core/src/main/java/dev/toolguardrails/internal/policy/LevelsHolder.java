package dev.toolguardrails.internal.policy;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives the guard one tool's levels, out of sight of the public API.
 *
 * @param <L> the type of a level, which lives in a package above this one
 */
public abstract class LevelsHolder<L> {
  /** The levels of one tool, with its name looked up once. Immutable and thread-safe. */
  public interface ForTool<L> {
    /** The level for a call, before any progression. */
    L level(@Nullable String action, @Nullable String agent);

    /** The actions that have a level of their own, in lower case. */
    Set<String> actions();
  }

  protected LevelsHolder() {}

  public static <L> ForTool<L> of(LevelsHolder<L> holder, String tool) {
    return holder.forTool(tool);
  }

  protected abstract ForTool<L> forTool(String tool);
}
