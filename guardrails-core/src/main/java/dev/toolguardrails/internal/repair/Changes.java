package dev.toolguardrails.internal.repair;

import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.json.Redaction;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What was changed in a call, in words that hold no value. Not thread-safe. */
public final class Changes {
  private static final int MOST_LISTED = 100;

  private record Change(Location at, String what) {}

  private final Set<Change> listed = new LinkedHashSet<>();
  private int more;

  /** Notes a change at a place, which is the root for the text as a whole. */
  public void add(Location at, String what) {
    if (listed.size() < MOST_LISTED) {
      listed.add(new Change(at, what));
    } else {
      more++;
    }
  }

  public boolean isEmpty() {
    return listed.isEmpty();
  }

  /** A line for each of the first changes, and a count of the rest. */
  public List<String> lines(Redaction redaction) {
    Stream<String> lines =
        listed.stream()
            .map(
                change ->
                    change.at.isRoot()
                        ? change.what
                        : shown(change.at, redaction) + ": " + change.what)
            .distinct();
    return (more == 0 ? lines : Stream.concat(lines, Stream.of("and " + more + " more"))).toList();
  }

  /** The keys inside a secret are secrets too. */
  private static Location shown(Location at, Redaction redaction) {
    return at.steps().stream().filter(redaction::hides).findFirst().orElse(at);
  }
}
