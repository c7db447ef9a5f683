package dev.toolguardrails;

import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * What a call inside another needs to know of the calls around it. Not thread-safe.
 *
 * @param server that of the call which carries it
 * @param depth 1 for a call in a batch
 * @param carried how many calls the outermost one carries so far, at every depth
 */
record Outer(@Nullable String server, int depth, AtomicInteger carried) {

  /** The surroundings of the calls that a tool carries. */
  static Outer within(ResolvedTool carrier, @Nullable Outer outer) {
    return outer == null
        ? new Outer(carrier.id().server(), 1, new AtomicInteger())
        : new Outer(carrier.id().server(), outer.depth + 1, outer.carried);
  }

  static @Nullable String serverOf(@Nullable Outer outer) {
    return outer == null ? null : outer.server;
  }
}
