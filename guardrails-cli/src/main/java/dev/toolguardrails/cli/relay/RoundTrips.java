package dev.toolguardrails.cli.relay;

import dev.toolguardrails.cli.json.RawJson;
import dev.toolguardrails.hook.Decision;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * Allowed calls that the server has sent back for more input. The host then repeats the call, which
 * must not be charged or approved again. Thread-safe.
 */
final class RoundTrips {
  /** A host need not come back. A call that is forgotten is checked anew. */
  private static final int MOST = 1_000;

  private final Deque<Waiting> waiting = new ArrayDeque<>();

  private record Waiting(List<String> call, Decision decision) {}

  synchronized void suspend(RawJson params, RawJson result, Decision decision) {
    if (waiting.size() == MOST) {
      waiting.removeFirst();
    }
    waiting.add(new Waiting(identity(params, result.get("requestState")), decision));
  }

  /** The earlier decision, once, if this is the same call with the state that the server gave. */
  synchronized Optional<Decision> resume(RawJson params) {
    if (params.get("requestState", "inputResponses").isNull()) {
      return Optional.empty();
    }
    List<String> call = identity(params, params.get("requestState"));
    Optional<Waiting> found = waiting.stream().filter(one -> one.call.equals(call)).findFirst();
    found.ifPresent(waiting::remove);
    return found.map(Waiting::decision);
  }

  private static List<String> identity(RawJson params, RawJson state) {
    return List.of(
        params.get("name").canonical(), params.get("arguments").canonical(), state.canonical());
  }
}
