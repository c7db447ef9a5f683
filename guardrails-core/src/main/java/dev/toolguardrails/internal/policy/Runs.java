package dev.toolguardrails.internal.policy;

import dev.toolguardrails.hook.ToolCall;

/** Which run a call counts towards. */
public final class Runs {
  private Runs() {}

  /** Calls with no run id are one run for each agent, or leaving it out would lift every cap. */
  public static String of(ToolCall call) {
    return call.runId().map("run:"::concat).orElseGet(() -> "agent:" + call.agentId().orElse(""));
  }
}
