package dev.toolguardrails.cli.recording;

import dev.toolguardrails.cli.json.RawJson;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Require;

/** Reads the input of a PreToolUse hook. */
public final class HookEvents {
  private HookEvents() {}

  /** The event's call. The host can change its input, but cannot run it under another name. */
  public static ToolCall call(RawJson event) {
    Require.that(event.get("tool_name").isString(), "expected \"tool_name\", a string");
    RawJson input = event.get("tool_input");
    return ToolCall.named(event.get("tool_name").text())
        .arguments(input.isNull() ? null : input.json())
        .id(Scope.label(event, "tool_use_id"))
        .runId(Scope.label(event, "session_id"))
        .agentId(Scope.label(event, "agent_type", "agent_id"))
        .traceId(Scope.label(event, "prompt_id"))
        .reroutable(false)
        .rewritable(true)
        .build();
  }
}
