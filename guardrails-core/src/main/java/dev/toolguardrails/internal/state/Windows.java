package dev.toolguardrails.internal.state;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.policy.PolicyRule;
import dev.toolguardrails.policy.StateStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Keeps the time of each call that is still inside a rate's window. Thread-safe. */
public final class Windows {
  private static final String TIMES = "times";

  /** The calls to count against one subject's rate. */
  public record Use(String id, PolicyRule.Rate rate, int calls) {}

  private final Records windows;

  public Windows(StateStore store) {
    windows = new Records(store, "rate", 1);
  }

  /** What {@link #charge} would return, with nothing charged. */
  public Optional<Duration> preview(Use use, long now) {
    return add(windows.read(use.id), use, now);
  }

  /** Counts all of the calls, or returns how long it takes until there is room for them. */
  public Optional<Duration> charge(Use use, long now) {
    return windows.updateUnlessRefused(use.id, use.rate.window(), record -> add(record, use, now));
  }

  /** Gives back what was charged at that time. */
  public void refund(Use use, long now) {
    windows.update(
        use.id,
        use.rate.window(),
        record -> {
          List<Long> times = times(record);
          IntStream.range(0, use.calls).forEach(call -> times.remove(Long.valueOf(now)));
          times.forEach(record.putArray(TIMES)::add);
          return true;
        });
  }

  private static Optional<Duration> add(ObjectNode record, Use use, long now) {
    long window = TimeUnit.MILLISECONDS.convert(use.rate.window());
    List<Long> times = times(record);
    times.removeIf(time -> now - time >= window);
    int excess = times.size() + use.calls - use.rate.calls();
    if (excess > 0) {
      return Optional.of(use.rate.window().minusMillis(now - times.get(excess - 1)));
    }
    times.addAll(Collections.nCopies(use.calls, now));
    times.forEach(record.putArray(TIMES)::add);
    return Optional.empty();
  }

  /** Sorted, since replicas need not write in the order of their clocks. */
  private static List<Long> times(ObjectNode record) {
    return Json.values(record.path(TIMES))
        .map(JsonNode::longValue)
        .sorted()
        .collect(Collectors.toCollection(ArrayList::new));
  }
}
