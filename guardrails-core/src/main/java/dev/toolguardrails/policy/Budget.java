package dev.toolguardrails.policy;

import dev.toolguardrails.internal.text.Require;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A cap on what one run may do. Only calls that are allowed use it up, and calls with no run id
 * count as one run for each agent. Immutable and thread-safe.
 */
public final class Budget {
  private final @Nullable String tools;
  private final OptionalInt calls;
  private final @Nullable Duration time;

  private Budget(@Nullable String tools, OptionalInt calls, @Nullable Duration time) {
    this.tools = tools;
    this.calls = calls;
    this.time = time;
  }

  /** Caps the calls of a run, to all tools together. */
  public static Budget callsPerRun(int calls) {
    return new Budget(null, OptionalInt.of(Require.atLeast(calls, 0, "calls")), null);
  }

  /** Caps the time from a run's first call to its last. */
  public static Budget timePerRun(Duration time) {
    return new Budget(null, OptionalInt.empty(), Require.positive(time, "time"));
  }

  /** Caps a run's calls to each tool that matches the glob. */
  public static Budget callsPerTool(String glob, int calls) {
    return new Budget(Require.text(glob, "glob"), callsPerRun(calls).calls, null);
  }

  /** Caps the time from a run's first call to its last, for each tool that matches the glob. */
  public static Budget timePerTool(String glob, Duration time) {
    return new Budget(Require.text(glob, "glob"), OptionalInt.empty(), timePerRun(time).time);
  }

  /** The glob of a per-tool budget. */
  public Optional<String> tools() {
    return Optional.ofNullable(tools);
  }

  /** The most calls. */
  public OptionalInt calls() {
    return calls;
  }

  /** The longest time. */
  public Optional<Duration> time() {
    return Optional.ofNullable(time);
  }
}
