package dev.toolguardrails.internal.feedback;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.internal.json.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Feedback on a call for the faults of the calls that it carries. */
public final class BatchFeedback {
  private static final int MOST_EXPLAINED = 3;
  private static final int LONGEST_LIST = 400;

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

  /**
   * The block of a batch of {@code total} calls. A denial outranks faults that can be fixed.
   *
   * @param temporary whether each blocked call can pass later as it is
   */
  public static Feedback of(
      String tool, int total, Map<Position, Feedback> blocked, boolean temporary) {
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
            temporary
                ? forNow(outcome)
                : advice(
                    outcome,
                    denied.isEmpty() ? List.copyOf(blocked.keySet()) : denied,
                    blocked.size(),
                    total));
  }

  /**
   * What the model reads beside the result of a batch that ran although some of its calls have
   * warnings.
   */
  public static List<String> warnings(int total, Map<Position, List<String>> byCall) {
    List<Position> calls = List.copyOf(byCall.keySet());
    List<String> lines = new ArrayList<>();
    for (Position at : calls.subList(0, Math.min(calls.size(), MOST_EXPLAINED))) {
      requireNonNull(byCall.get(at))
          .forEach(warning -> lines.add(at.describe(total) + ": " + warning));
    }
    if (calls.size() > MOST_EXPLAINED) {
      lines.add(
          "There are warnings for "
              + numbers(calls.subList(MOST_EXPLAINED, calls.size()))
              + " too. All ran, so do not repeat them.");
    }
    return lines;
  }

  private static String forNow(Outcome outcome) {
    return switch (outcome) {
      case ASK -> Refusals.AWAIT_APPROVAL;
      case DENY -> "Send the batch again when that time has passed, or now with fewer calls.";
      default ->
          "Make that call first and read its result. Then send the batch again, if it is still right.";
    };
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
      default -> "Fix " + numbers(calls) + " and send the whole batch again.";
    };
  }

  /** The numbers of calls, with three or more in a row as a range. */
  private static String numbers(List<Position> calls) {
    StringJoiner listed = new StringJoiner(", ", calls.size() == 1 ? "call " : "calls ", "");
    int next = 0;
    while (next < calls.size() && listed.length() < LONGEST_LIST) {
      int last = next;
      while (last + 1 < calls.size() && calls.get(last + 1).number == calls.get(last).number + 1) {
        last++;
      }
      last = last - next < 2 ? next : last;
      listed.add(calls.get(next).number + (last == next ? "" : " to " + calls.get(last).number));
      next = last + 1;
    }
    return listed + (next < calls.size() ? " and " + (calls.size() - next) + " more" : "");
  }
}
