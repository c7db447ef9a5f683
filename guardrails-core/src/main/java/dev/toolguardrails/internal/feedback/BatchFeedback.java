package dev.toolguardrails.internal.feedback;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.internal.json.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Feedback on a call for the faults of the calls that it carries. */
public final class BatchFeedback {
  private static final int MOST_EXPLAINED = 3;

  /** An inner call's place: its number from 1, and where its name and its arguments stand. */
  public record Position(int number, Location name, Location arguments) {
    /** The faults of the call here, as seen from the call that carries it. */
    public List<Finding> lift(List<Finding> findings) {
      return findings.stream().map(finding -> finding.within(name, arguments)).toList();
    }

    /** "Call 2 of 3 (tools[1])". */
    public String describe(int total) {
      return "Call " + number + " of " + total + (name.up().isRoot() ? "" : " (" + name.up() + ")");
    }
  }

  private BatchFeedback() {}

  /** The block of a batch of {@code total} calls. A denial outranks faults that can be fixed. */
  public static Feedback of(String tool, int total, Map<Position, Feedback> blocked) {
    List<Position> denied =
        blocked.keySet().stream()
            .filter(at -> requireNonNull(blocked.get(at)).outcome() == Outcome.DENY)
            .toList();
    Outcome outcome =
        denied.isEmpty() ? blocked.values().iterator().next().outcome() : Outcome.DENY;
    Feedback batch = new Feedback(outcome, tool);
    List<Position> unexplained = new ArrayList<>();
    int explained = 0;
    for (Map.Entry<Position, Feedback> inner : blocked.entrySet()) {
      Position at = inner.getKey();
      batch.carrying(inner.getValue(), at);
      if (explained++ < MOST_EXPLAINED) {
        batch.line(at.describe(total) + ": " + String.join("\n", inner.getValue().body()));
      } else {
        unexplained.add(at);
      }
    }
    if (!unexplained.isEmpty()) {
      batch.line("Also blocked: " + numbers(unexplained) + ".");
    }
    return batch
        .notRun("None of the batch ran.")
        .advice(
            advice(
                outcome,
                denied.isEmpty() ? List.copyOf(blocked.keySet()) : denied,
                blocked.size(),
                total));
  }

  private static String advice(Outcome outcome, List<Position> calls, int blocked, int total) {
    return switch (outcome) {
      case DENY ->
          "Do not send "
              + numbers(calls)
              + " again"
              + (calls.size() == total
                  ? "."
                  : calls.size() == blocked
                      ? "; you may send the rest."
                      : "; fix the other blocked calls, and send the rest.");
      case ASK -> "Do not send it again. Tell the user that it awaits approval.";
      default -> "Fix " + numbers(calls) + " and send the whole batch again.";
    };
  }

  private static String numbers(List<Position> calls) {
    String listed =
        calls.stream()
            .limit(Feedback.MOST_LISTED)
            .map(at -> String.valueOf(at.number))
            .collect(joining(", "));
    int rest = calls.size() - Feedback.MOST_LISTED;
    return (calls.size() == 1 ? "call " : "calls ")
        + listed
        + (rest > 0 ? " and " + rest + " more" : "");
  }
}
