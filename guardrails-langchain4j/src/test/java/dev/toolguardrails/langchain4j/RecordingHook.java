package dev.toolguardrails.langchain4j;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Keeps the decisions of a hook. */
final class RecordingHook implements PreToolUseHook {
  final List<Decision> decisions = new CopyOnWriteArrayList<>();
  private final PreToolUseHook hook;

  RecordingHook(PreToolUseHook hook) {
    this.hook = hook;
  }

  @Override
  public Decision check(ToolCall call) {
    Decision decision = hook.check(call);
    decisions.add(decision);
    return decision;
  }

  List<ToolCall> calls() {
    return decisions.stream().map(Decision::call).toList();
  }

  List<Outcome> outcomes() {
    return decisions.stream().map(Decision::outcome).toList();
  }
}
