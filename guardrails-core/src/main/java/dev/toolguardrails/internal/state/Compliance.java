package dev.toolguardrails.internal.state;

import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Progression;
import dev.toolguardrails.policy.StateStore;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Remembers which of an agent's latest calls to a tool and action were right. Thread-safe. */
public final class Compliance {
  private static final Duration TIME_TO_LIVE = Duration.ofDays(7);
  private static final char RIGHT = '1';
  private static final char WRONG = '0';

  private final Records histories;

  public Compliance(StateStore store) {
    histories = new Records(store, "compliance", 1);
  }

  /** Whose record it is. The tool's name is in lower case, with no prefix. */
  public record Subject(String agent, String tool, @Nullable String action) {}

  /** Notes a call, and returns the level that the calls before it have earned. */
  public Level record(Subject subject, boolean right, Level configured, Progression progression) {
    String id = Json.write(Json.array().add(subject.agent).add(subject.tool).add(subject.action));
    return histories.update(
        id,
        TIME_TO_LIVE,
        record -> {
          String before = latest(record.path("calls").asText(), progression.window());
          record.put("calls", latest(before + (right ? RIGHT : WRONG), progression.window()));
          int failures = (int) before.chars().filter(call -> call == WRONG).count();
          return progression.level(
              configured,
              before.length(),
              failures,
              before.length() - 1 - before.lastIndexOf(RIGHT));
        });
  }

  private static String latest(String calls, int count) {
    return calls.substring(Math.max(0, calls.length() - count));
  }
}
