package dev.toolguardrails.redis;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.execute.FunctionTools;
import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;

/** A keyed write and a read, shared by the executors of several replicas. */
final class Payments {
  private static final ToolDefinition PAY =
      ToolDefinition.of(
          "pay", "{\"required\":[\"order\"],\"properties\":{\"order\":{\"type\":\"string\"}}}");
  private static final ToolDefinition COUNT = ToolDefinition.of("count", "{}");
  static final ToolSet TOOLS = ToolSet.of(PAY, COUNT);

  final AtomicInteger made = new AtomicInteger();
  final AtomicInteger counted = new AtomicInteger();
  volatile Callable<?> whilePaying =
      () -> {
        Thread.sleep(20);
        return null;
      };

  static ToolCall pay(String order) {
    return ToolCall.named("pay").arguments(Map.of("order", order)).runId("run").build();
  }

  GuardedExecutor executor(Guardrails.Builder guard) {
    guard
        .contract(ToolContract.named("pay").idempotencyKeyField("order").build())
        .contract(ToolContract.named("count").risk(Risk.READ).build());
    FunctionTools tools =
        FunctionTools.builder()
            .add(
                PAY,
                run -> {
                  whilePaying.call();
                  return "payment " + made.incrementAndGet();
                })
            .add(
                COUNT,
                run -> {
                  counted.incrementAndGet();
                  return made.get();
                })
            .build();
    return GuardedExecutor.builder(guard.build()).source(tools).build();
  }
}
