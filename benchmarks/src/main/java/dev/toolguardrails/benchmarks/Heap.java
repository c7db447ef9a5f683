package dev.toolguardrails.benchmarks;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.GuardStats;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;

/** The heap that a guard keeps: what is live after a full collection, less what was before. */
final class Heap {
  private Heap() {}

  /** Each tool gets an empty call, which compiles its schema and, if blocked, makes its example. */
  static long afterSchemas(List<ToolDefinition> real, int count) {
    return keptBy(
        Guardrails.builder(),
        guard -> {
          Definitions.distinct(real, count)
              .forEach(
                  tool -> guard.check(ToolCall.named(tool.name()).tools(ToolSet.of(tool)).build()));
          long compiled = guard.stats().count(GuardStats.Count.SCHEMA_CACHE_MISSES);
          if (compiled < count) {
            throw new IllegalStateException("only " + compiled + " schemas were compiled");
          }
        });
  }

  /** Each run uses some budget and every fifth fails a call, which fills both kinds of state. */
  static long afterRuns(int runs) {
    return keptBy(
        Guardrails.builder()
            .schema(ToolSchema.named("search").required("query").build())
            .policy(Policy.builder().budget(Budget.callsPerRun(100)).build()),
        guard -> {
          for (int i = 0; i < runs; i++) {
            ToolCall.Builder call = ToolCall.named("search").runId(new UUID(i, i).toString());
            if (!guard.check(call.arguments("{\"query\": \"orders\"}").build()).isAllowed()
                || (i % 5 == 0 && guard.check(call.arguments("{}").build()).isAllowed())) {
              throw new IllegalStateException("unexpected result in run " + i);
            }
          }
        });
  }

  private static long keptBy(Guardrails.Builder builder, Consumer<Guardrails> work) {
    long before = live();
    try (Guardrails guard = builder.build()) {
      work.accept(guard);
      return live() - before;
    } finally {
      // What the work holds was counted before, so it must be counted after.
      Reference.reachabilityFence(work);
    }
  }

  private static long live() {
    ManagementFactory.getMemoryMXBean().gc();
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
