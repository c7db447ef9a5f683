package dev.toolguardrails.cli.recording;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Knows the calls that a recording has shown. A call is the same if its id, name and arguments are;
 * with no id, if it has the same place in the same conversation.
 */
final class Repeats {
  private static final String ANYWHERE = "";

  /** For each call, the run of its first sighting in each range where its id is its own. */
  private final Map<String, Map<String, String>> seen = new HashMap<>();

  /** The run of the call's first sighting, which may be empty; none if this is the first. */
  Optional<String> earlier(Sighting call) {
    boolean anonymous = call.id().isEmpty();
    String key = anonymous ? call.point().place() : call.id() + "\0" + call.content();
    String range = range(call);
    Map<String, String> runs = seen.computeIfAbsent(key, first -> new HashMap<>(2));
    // A model may well give the same answer twice, but only a history can repeat one.
    boolean fresh =
        anonymous && call.session() == null && !call.history() && !call.point().itemised();
    Optional<String> earlier =
        range.equals(ANYWHERE)
            ? runs.values().stream().findFirst()
            : Optional.ofNullable(runs.getOrDefault(range, runs.get(ANYWHERE)));
    if (earlier.isEmpty()) {
      runs.put(range, call.recorded().call().runId().orElse(""));
    }
    return fresh ? Optional.empty() : earlier;
  }

  private static String range(Sighting call) {
    if (call.hasRandomId()) {
      return ANYWHERE;
    }
    if (call.session() == null) {
      return call.point().opening();
    }
    // A trace's history also has the calls of the traces before it.
    return call.history() ? ANYWHERE : call.session();
  }
}
