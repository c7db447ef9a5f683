package dev.toolguardrails.execute;

import dev.toolguardrails.schema.ToolSet;

/**
 * Offers tools and runs them, for a {@link GuardedExecutor}. A source holds no rules: it is only
 * given calls that passed. Implementations must be thread-safe.
 */
public interface ToolSource {
  /** The tools on offer now. It is asked for each call, so return one set until they change. */
  ToolSet tools();

  /**
   * Runs one of the {@link #tools()}, on a thread that is interrupted if the call is cancelled or
   * its time is up.
   *
   * @throws ToolException to tell the model what went wrong, and the executor whether the tool ran
   * @throws Exception otherwise; the model is not shown it, and the tool may have had its effect
   */
  ToolOutput run(ToolInvocation invocation) throws Exception;

  /**
   * Whether its tools refuse a null that the guard counts as absent, which is then taken out; false
   * by default.
   */
  default boolean dropsAbsentNulls() {
    return false;
  }
}
