package dev.toolguardrails.hook;

import java.util.List;
import java.util.stream.IntStream;

/** Two hooks in a row. */
record Chain(PreToolUseHook first, PreToolUseHook next) implements PreToolUseHook {

  @Override
  public Decision check(ToolCall call) {
    Decision earlier = first.check(call);
    return earlier.isAllowed() ? next.check(earlier.call()).after(earlier) : earlier;
  }

  @Override
  public List<Decision> checkAll(List<ToolCall> calls) {
    List<Decision> earlier = first.checkAll(calls);
    if (!earlier.stream().allMatch(Decision::isAllowed)) {
      return earlier;
    }
    List<Decision> later = next.checkAll(earlier.stream().map(Decision::call).toList());
    return IntStream.range(0, calls.size())
        .mapToObj(i -> later.get(i).after(earlier.get(i)))
        .toList();
  }

  @Override
  public Decision refusedByTool(ToolCall call, String reason) {
    Decision earlier = first.refusedByTool(call, reason);
    Decision later = next.refusedByTool(call, reason);
    return later.outcome() == Outcome.RETRY ? earlier : later;
  }

  static Decision refused(ToolCall call, String reason) {
    return Decision.retry(
        call,
        "The tool could not read these arguments"
            + (reason.isEmpty() ? "" : " (" + reason + ")")
            + ". The call did not run. Fix it and send it again.");
  }

  /** The decisions, with each allowed call held back if any other is blocked. */
  static List<Decision> allOrNone(List<ToolCall> calls, List<Decision> decisions) {
    int blocked = decisions.stream().map(Decision::isAllowed).toList().indexOf(false);
    return IntStream.range(0, calls.size())
        .mapToObj(
            i ->
                blocked >= 0 && decisions.get(i).isAllowed()
                    ? heldBack(calls.get(i), blocked + 1)
                    : decisions.get(i))
        .toList();
  }

  private static Decision heldBack(ToolCall call, int blocked) {
    return Decision.retry(
        call,
        "This call is fine, but call "
            + blocked
            + " of its batch was blocked. None of the batch ran. Send this call again unchanged.");
  }
}
