package dev.toolguardrails.internal.feedback;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Lays out the faults of arguments: a line for each thing there is to say, and a count of the rest.
 */
final class FaultList {
  private static final int MOST_MISSING = 20;
  private static final int LONGEST_FIELD_LIST = 160;

  private final Map<Object, List<Finding>> lines = new LinkedHashMap<>();
  private final List<Finding> missing = new ArrayList<>();
  private final List<Finding> unlisted = new ArrayList<>();
  private final int more;

  /** The first of {@code total} faults, in at most so many lines. */
  FaultList(List<Finding> first, int total, int mostLines) {
    for (Finding finding : first) {
      boolean named = finding.isMissing() && missing.size() < MOST_MISSING && missing.add(finding);
      boolean hasLine = finding.notable() && place(finding, mostLines);
      if (!named && !hasLine) {
        unlisted.add(finding);
      }
    }
    more = unlisted.size() + Math.max(0, total - first.size());
  }

  static String missingSentence(List<Finding> missing) {
    String fields = missing.stream().limit(MOST_MISSING).map(Finding::label).collect(joining(", "));
    return fields.isEmpty() ? "" : " Missing required fields: " + fields + ".";
  }

  String missingSentence() {
    return missingSentence(missing);
  }

  List<String> lines() {
    List<String> all = new ArrayList<>();
    lines.values().forEach(same -> all.add("- " + line(same)));
    if (more > 0) {
      String fields = labels(unlisted);
      all.add(
          "- and "
              + Text.count(more, "more fault")
              + (fields.isEmpty() || fields.length() > LONGEST_FIELD_LIST
                  ? "."
                  : ", in " + fields + "."));
    }
    return all;
  }

  /** The places that a line speaks of. */
  Set<Location> explained() {
    return lines.values().stream()
        .flatMap(List::stream)
        .flatMap(finding -> finding.fields().stream())
        .collect(toSet());
  }

  private boolean place(Finding finding, int mostLines) {
    Object key =
        finding.namedFields().size() == 1
            ? Arrays.asList(finding.code(), finding.ofSeveral(), finding.hint())
            : finding;
    List<Finding> same = lines.get(key);
    if (same == null && lines.size() < mostLines) {
      same = new ArrayList<>();
      lines.put(key, same);
    }
    return same != null && same.size() < Feedback.MOST_LISTED && same.add(finding);
  }

  private static String line(List<Finding> same) {
    Finding first = same.get(0);
    if (same.stream().allMatch(first::equals)) {
      return first.line();
    }
    return labels(same)
        + ": "
        + first.ofSeveral()
        + (first.hint() == null ? "" : " " + first.hint());
  }

  private static String labels(List<Finding> findings) {
    return findings.stream()
        .map(Finding::label)
        .filter(label -> !label.isEmpty())
        .distinct()
        .collect(joining(", "));
  }
}
