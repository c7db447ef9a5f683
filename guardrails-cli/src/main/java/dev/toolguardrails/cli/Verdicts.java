package dev.toolguardrails.cli;

import dev.toolguardrails.hook.Decision;

/** Prints what a replay decides. */
interface Verdicts {
  /** Takes the decision on a call, which stands at a position such as {@code calls.jsonl:3}. */
  void add(String position, RecordedCall recorded, Decision decision);

  /** Follows the last call. */
  default void finish() {}
}
