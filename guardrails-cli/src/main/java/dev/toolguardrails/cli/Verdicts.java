package dev.toolguardrails.cli;

import dev.toolguardrails.cli.recording.RecordedCall;
import dev.toolguardrails.hook.Decision;
import java.util.List;

/** Prints what a replay decides. */
interface Verdicts {
  /** Takes the decision on a call. */
  void add(RecordedCall recorded, Decision decision);

  /** Follows the last call, with what the reader must know to trust the totals. */
  void finish(List<String> caveats);
}
