package dev.toolguardrails;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.internal.feedback.Feedback;
import dev.toolguardrails.internal.state.Compliance;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Progression;
import dev.toolguardrails.policy.StateStore;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Chooses a call's enforcement level, and by it, what becomes of the faults in its arguments. */
final class Levels {
  private final Enforcement enforcement;
  private final Compliance compliance;

  Levels(Settings settings, StateStore store) {
    this.enforcement = settings.enforcement;
    this.compliance = new Compliance(store);
  }

  boolean choose(Review review) {
    String tool = review.fullName();
    String agent = review.call.agentId().orElse(null);
    Set<String> withLevels = enforcement.actions(tool);
    String sent = review.tool().sentAction(review.arguments);
    review.action = sent == null ? null : declared(sent, withLevels, review);
    Level level = enforcement.level(tool, review.action, agent);
    if (sent == null) {
      // A call that hides its action must not get a milder level than the action has.
      for (String action : withLevels) {
        level = Collections.max(List.of(level, enforcement.level(tool, action, agent)));
      }
    }
    review.level = level;
    return true;
  }

  boolean enforce(Review review) {
    if (!review.repairs.isEmpty()) {
      // A repair may have uncovered the action.
      choose(review);
    }
    Level configured = requireNonNull(review.level);
    Level level =
        configured == Level.SOFT || configured == Level.WARNING
            ? progress(review, configured)
            : configured;
    review.level = level;
    review.escalated = level != configured;
    Feedback faults = review.faults;
    if (faults == null || level == Level.DISABLED) {
      return true;
    }
    if (level == Level.STRICT) {
      return review.block(faults);
    }
    review.tolerate(faults.findings());
    if (level == Level.WARNING && faults.outcome() == Outcome.RETRY) {
      review.warn(List.of(faults.warning()));
    }
    return true;
  }

  /** Any other value is free text from the model, which belongs in no event or tag. */
  private static @Nullable String declared(String sent, Set<String> withLevels, Review review) {
    String curated = review.tool().curatedAction(review.arguments);
    return curated == null && withLevels.contains(ToolNames.fold(sent))
        ? ToolNames.fold(sent)
        : curated;
  }

  private Level progress(Review review, Level configured) {
    String agent = review.call.agentId().orElse(null);
    Progression progression = agent == null ? null : enforcement.progression(agent).orElse(null);
    if (agent == null || progression == null || review.failure != null) {
      return configured;
    }
    try {
      return compliance.record(
          new Compliance.Subject(agent, review.call.name(), review.action),
          review.faults == null,
          configured,
          progression);
    } catch (RuntimeException e) {
      Log.failed("The state store", e);
      return configured;
    }
  }
}
