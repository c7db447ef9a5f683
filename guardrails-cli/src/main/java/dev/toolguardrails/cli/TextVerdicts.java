package dev.toolguardrails.cli;

import dev.toolguardrails.cli.recording.RecordedCall;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.internal.text.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Prints each call that is not simply allowed, and then totals by tool and code. */
final class TextVerdicts implements Verdicts {
  private static final int ID_LENGTH = 80;

  private final Streams streams;
  private final Map<String, Long> blocksByTool = new HashMap<>();
  private final Map<String, Long> blocksByCode = new HashMap<>();
  private long calls;
  private long blocked;
  private long repaired;
  private long warned;

  TextVerdicts(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void add(RecordedCall recorded, Decision decision) {
    calls++;
    String tool = Text.name(recorded.call().name());
    List<String> details =
        decision.isAllowed() ? countAllowed(decision) : countBlocked(tool, decision);
    if (!details.isEmpty()) {
      String id =
          recorded.call().id().map(text -> " (id " + Text.line(text, ID_LENGTH) + ")").orElse("");
      streams.print(recorded.position() + ": " + decision.outcome() + " " + tool + id);
      details.stream().flatMap(String::lines).forEach(line -> streams.print("  " + line));
      streams.print("");
    }
  }

  private List<String> countBlocked(String tool, Decision decision) {
    blocked++;
    blocksByTool.merge(tool, 1L, Long::sum);
    decision.violations().stream()
        .map(violation -> violation.code().name())
        .distinct()
        .forEach(code -> blocksByCode.merge(code, 1L, Long::sum));
    return List.of(decision.systemMessage());
  }

  private List<String> countAllowed(Decision decision) {
    // At the soft level there are faults, but no warning for the model.
    List<String> notes =
        decision.warnings().isEmpty()
            ? decision.violations().stream()
                .map(fault -> "Let through: " + fault.message())
                .toList()
            : decision.warnings();
    repaired += decision.repairs().isEmpty() ? 0 : 1;
    warned += notes.isEmpty() ? 0 : 1;
    return Stream.concat(
            decision.repairs().stream().map(repair -> "Repaired: " + repair), notes.stream())
        .toList();
  }

  @Override
  public void finish(List<String> caveats) {
    StringJoiner among = new StringJoiner(", ", " (", ")").setEmptyValue("");
    if (repaired > 0) {
      among.add(repaired + " repaired");
    }
    if (warned > 0) {
      among.add(warned + " with warnings");
    }
    streams.print(
        Text.count(calls, "call")
            + ": "
            + (calls - blocked)
            + " allowed"
            + among
            + ", "
            + blocked
            + " blocked");
    caveats.forEach(streams::print);
    printTotals("Blocked by tool", blocksByTool);
    printTotals("Blocked by code", blocksByCode);
  }

  private void printTotals(String title, Map<String, Long> totals) {
    if (totals.isEmpty()) {
      return;
    }
    streams.print("\n" + title);
    String row = "  %" + Long.toString(blocked).length() + "d  %s";
    totals.entrySet().stream()
        .sorted(
            Map.Entry.<String, Long>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .forEach(
            total ->
                streams.print(String.format(Locale.ROOT, row, total.getValue(), total.getKey())));
  }
}
