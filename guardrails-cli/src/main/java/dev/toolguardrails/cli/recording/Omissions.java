package dev.toolguardrails.cli.recording;

import dev.toolguardrails.internal.text.Text;
import java.util.ArrayList;
import java.util.List;

/** What a replay has passed over that may have been a call. */
final class Omissions {
  private final Count records = new Count("record", "of no known shape");
  private final Count calls = new Count("call", "of no known shape, or cut off");
  private final Count runs = new Count("tool span", "whose arguments were not recorded by name");

  private static final class Count {
    private final String noun;
    private final String why;
    private long number;
    private String first = "";

    Count(String noun, String why) {
      this.noun = noun;
      this.why = why;
    }

    void add(String position) {
      first = number++ == 0 ? position : first;
    }
  }

  void unknownRecord(String position) {
    records.add(position);
  }

  void unknownCall(String position) {
    calls.add(position);
  }

  void noArguments(String position) {
    runs.add(position);
  }

  boolean includeCalls() {
    return calls.number + runs.number > 0;
  }

  /** A line for each kind, which starts with the position of the first. */
  List<String> warnings() {
    List<String> lines = new ArrayList<>();
    for (Count count : List.of(calls, runs, records)) {
      if (count.number > 0) {
        lines.add(
            count.first
                + ": passed over "
                + Text.count(count.number, count.noun)
                + " "
                + count.why);
      }
    }
    return lines;
  }
}
