package dev.toolguardrails.mcp;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.execute.ToolResult;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** Calls a source's tools through an executor, with every write keyed by a new id. */
final class Calls {
  private Calls() {}

  static GuardedExecutor.Builder executor(McpTools tools) {
    return executor(tools, Guardrails.builder());
  }

  static GuardedExecutor.Builder executor(McpTools tools, Guardrails.Builder guard) {
    Stream.of("order", "about", "grow", "fresh", "die", "die_midway")
        .forEach(
            name ->
                guard.contract(
                    ToolContract.named(name).idempotency(ToolContract.Idempotency.KEYED).build()));
    // Longer than any test may take, so that a test of a dead server cannot pass by timing out.
    return GuardedExecutor.builder(guard.build()).source(tools).timeout(Duration.ofHours(1));
  }

  /** Sends faulty calls too, so that the server is the one to judge them. */
  static GuardedExecutor unchecked(McpTools tools) {
    return executor(tools, Guardrails.builder().enforcement(Enforcement.of(Level.DISABLED)))
        .build();
  }

  static ToolCall.Builder call(String name, String arguments) {
    return ToolCall.named(name)
        .arguments(arguments.replace('\'', '"'))
        .runId("run-1")
        .id(UUID.randomUUID().toString());
  }

  static ToolResult run(McpTools tools, String name, String arguments) {
    return executor(tools).build().execute(call(name, arguments).build());
  }

  static List<String> names(McpTools tools) {
    return tools.tools().definitions().stream().map(ToolDefinition::name).toList();
  }
}
