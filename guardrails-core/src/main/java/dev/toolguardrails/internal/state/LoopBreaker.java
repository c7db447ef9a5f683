package dev.toolguardrails.internal.state;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.policy.StateStore;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Counts each run's failed rounds in a row, by tool. Thread-safe. */
public final class LoopBreaker {
  private static final Duration TIME_TO_LIVE = Duration.ofHours(1);
  private static final int MOST_TOOLS = 32;
  private static final int CALLS_REMEMBERED = 8;
  private static final int FINGERPRINT_LENGTH = 16;

  /** Shared by invented names, or a model could go on for ever by inventing new ones. */
  private static final String OTHERS = "";

  /** Marks a streak in which the tool refused an allowed call, and so may refuse the next. */
  private static final String LATE = "late";

  /** Marks such a streak after one allowed call. It goes on only if the tool refuses that too. */
  private static final String IN_DOUBT = "inDoubt";

  /**
   * A tool's failures so far.
   *
   * @param repeated whether this very call already failed in an earlier round
   */
  public record Streak(int rounds, boolean repeated) {}

  private final Records runs;

  public LoopBreaker(StateStore store) {
    runs = new Records(store, "loop", 1);
  }

  /**
   * Notes a blocked call.
   *
   * @param tool null for a name that no tool has
   * @param round null if the call is a round of its own
   * @param call what is the same for two calls exactly if they are
   * @param wasAllowed whether the call was first noted as allowed
   */
  public Streak failed(
      String run,
      @Nullable String tool,
      @Nullable String round,
      JsonNode call,
      boolean wasAllowed) {
    String fingerprint = Json.hash(call).substring(0, FINGERPRINT_LENGTH);
    return runs.update(
        run,
        TIME_TO_LIVE,
        record -> {
          String key =
              tool == null || (record.size() >= MOST_TOOLS && !record.has(key(tool)))
                  ? OTHERS
                  : key(tool);
          if (!wasAllowed && record.path(key).has(IN_DOUBT)) {
            record.remove(key);
          }
          ObjectNode streak = Records.child(record, key);
          streak.remove(IN_DOUBT);
          if (wasAllowed) {
            streak.put(LATE, true);
          }
          boolean sameRound =
              round != null && Records.bounded(round).equals(streak.path("round").textValue());
          int rounds = streak.path("rounds").intValue() + (sameRound ? 0 : 1);
          streak.put("rounds", rounds).put("round", round == null ? null : Records.bounded(round));
          ObjectNode firstRounds = Records.child(streak, "calls");
          boolean repeated = firstRounds.path(fingerprint).asInt(rounds) < rounds;
          firstRounds.putIfAbsent(fingerprint, IntNode.valueOf(rounds));
          if (firstRounds.size() > CALLS_REMEMBERED) {
            firstRounds.remove(Json.keys(firstRounds).get(0));
          }
          return new Streak(rounds, repeated);
        });
  }

  /** Notes an allowed call, and returns whether it follows a block in an earlier round. */
  public boolean succeeded(String run, String tool, @Nullable String round) {
    return runs.has(run)
        && runs.update(
            run,
            TIME_TO_LIVE,
            record -> {
              if (record.get(key(tool)) instanceof ObjectNode streak
                  && streak.remove(LATE) != null) {
                streak.put(IN_DOUBT, true);
                return false;
              }
              boolean own = precedes(record.remove(key(tool)), round);
              return precedes(record.remove(OTHERS), round) || own;
            });
  }

  private static boolean precedes(@Nullable JsonNode streak, @Nullable String round) {
    return streak != null
        && (round == null
            || streak.path("rounds").intValue() > 1
            || !Records.bounded(round).equals(streak.path("round").textValue()));
  }

  private static String key(String tool) {
    return Records.bounded(ToolNames.fold(tool));
  }
}
