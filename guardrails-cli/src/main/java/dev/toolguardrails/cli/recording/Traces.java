package dev.toolguardrails.cli.recording;

import static java.util.Comparator.comparing;
import static java.util.Comparator.nullsLast;
import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Holds the calls in spans until the recording ends. Spans are exported in any order, and a call
 * may be in the model's span, in the tool's, and in the history of each later one.
 */
final class Traces {
  private static final Comparator<Sighting> BY_TIME =
      comparing(Sighting::written, nullsLast(Comparator.<Instant>naturalOrder()));

  private final List<Sighting> all = new ArrayList<>();
  private final IdentityHashMap<Sighting, Kind> kinds = new IdentityHashMap<>();
  private final Map<List<Object>, Sighting> inHistories = new HashMap<>();
  private final Repeats repeats = new Repeats();
  private final Unmatched proposals = new Unmatched();
  private final Set<String> spans = new HashSet<>();

  /** What a span shows of a call. */
  enum Kind {
    /** The model's own. */
    PROPOSED,
    /** The tool's run, with its arguments. */
    RAN,
    /** The tool's run, with an input that a framework may have made of the arguments. */
    RAN_WITH_TEXT,
    /** The tool's run, and no more. */
    RAN_UNSEEN
  }

  void add(Sighting call, Kind kind) {
    if (call.history() && kind == Kind.PROPOSED) {
      // Histories grow with the square of a conversation, so only the earliest copy is kept.
      List<Object> copy =
          List.of(call.id(), call.point().place(), call.recorded().call().tools().isPresent());
      Sighting kept = inHistories.get(copy);
      if (kept != null && BY_TIME.compare(kept, call) <= 0) {
        return;
      }
      kinds.remove(kept);
      inHistories.put(copy, call);
    }
    all.add(call);
    kinds.put(call, kind);
  }

  /** Each call once, in the order of time. Runs whose arguments are nowhere go to the consumer. */
  List<RecordedCall> calls(Consumer<Sighting> unseen) {
    all.removeIf(call -> !kinds.containsKey(call));
    List<Sighting> bestFirst = new ArrayList<>(all);
    bestFirst.sort(
        comparing((Sighting call) -> kinds.get(call))
            .thenComparing(Sighting::history)
            .thenComparing(call -> call.recorded().call().tools().isEmpty())
            .thenComparing(BY_TIME));
    for (Sighting call : bestFirst) {
      Kind kind = requireNonNull(kinds.get(call));
      if (!isNew(call, kind)) {
        kinds.remove(call);
      } else if (kind == Kind.RAN_UNSEEN) {
        kinds.remove(call);
        unseen.accept(call);
      }
    }
    all.removeIf(call -> !kinds.containsKey(call));
    if (all.stream().allMatch(call -> call.written() != null)) {
      all.sort(BY_TIME);
    }
    return all.stream().map(Sighting::recorded).toList();
  }

  private boolean isNew(Sighting call, Kind kind) {
    if (kind == Kind.PROPOSED) {
      boolean first = repeats.earlier(call).isEmpty();
      proposals.add(call, first);
      return first;
    }
    boolean again = !call.id().isEmpty() && !spans.add(call.session() + call.id() + call.content());
    // An export may list its spans a second time, without their content.
    boolean sameStart = call.written() != null && !spans.add(call.session() + call.written());
    return !again
        && !(sameStart && kind == Kind.RAN_UNSEEN)
        && !proposals.match(call, kind == Kind.RAN);
  }

  /** The model's calls for which no tool's span has been found yet. */
  private static final class Unmatched {
    private final Map<String, List<Sighting>> byTool = new HashMap<>();
    private final Set<String> ids = new HashSet<>();

    void add(Sighting call, boolean first) {
      if (!call.id().isEmpty()) {
        ids.add(id(call));
      }
      if (first) {
        byTool.computeIfAbsent(tool(call), tool -> new ArrayList<>()).add(call);
      }
    }

    /** Whether a run is that of a call of the model: by id, by arguments, or else by its tool. */
    boolean match(Sighting run, boolean hasArguments) {
      List<Sighting> calls = byTool.getOrDefault(tool(run), new ArrayList<>());
      boolean byId = ids.contains(id(run));
      for (int i = 0; i < calls.size(); i++) {
        Sighting call = calls.get(i);
        if (byId
            ? call.id().equals(run.id())
            : !hasArguments || call.content().equals(run.content())) {
          calls.remove(i);
          return true;
        }
      }
      return byId;
    }

    private static String tool(Sighting call) {
      return call.session() + "\0" + call.name();
    }

    private static String id(Sighting call) {
      return (call.hasRandomId() ? call.name() : tool(call)) + "\0" + call.id();
    }
  }
}
