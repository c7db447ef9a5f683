package dev.toolguardrails;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.hook.ToolCall;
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

/** Chooses a call's enforcement level. */
final class Levels {
  private final Enforcement enforcement;
  private final Compliance compliance;

  Levels(Settings settings, StateStore store) {
    this.enforcement = settings.enforcement;
    this.compliance = new Compliance(store);
  }

  /** The level that is set for a call's tool, action and agent. */
  Strictness configured(ResolvedTool tool, ToolCall call, JsonNode arguments) {
    String agent = call.agentId().orElse(null);
    Set<String> withLevels = tool.levels().actions();
    boolean hasActions = !withLevels.isEmpty() || !tool.rules().layers().isEmpty();
    String sent = hasActions ? tool.rules().sentAction(arguments) : null;
    String action = sent == null ? null : declared(sent, tool, arguments);
    Level level = tool.levels().level(action, agent);
    if (sent == null && hasActions) {
      // A call that hides its action must not get a milder level than the action has.
      for (String each : withLevels) {
        level = Collections.max(List.of(level, tool.levels().level(each, agent)));
      }
    }
    return level == Level.STRICT && action == null
        ? Strictness.STRICT
        : new Strictness(level, action, false);
  }

  /** Notes whether the call is right, and returns the level that its agent's record has earned. */
  Strictness earned(Strictness configured, ResolvedTool tool, ToolCall call, boolean right) {
    boolean canRise = configured.level() == Level.SOFT || configured.level() == Level.WARNING;
    String agent = canRise ? call.agentId().orElse(null) : null;
    Progression progression = agent == null ? null : enforcement.progression(agent).orElse(null);
    if (agent == null || progression == null) {
      return configured;
    }
    try {
      Level level =
          compliance.record(
              new Compliance.Subject(agent, tool.id().bareName(), configured.action()),
              right,
              configured.level(),
              progression);
      return new Strictness(level, configured.action(), level != configured.level());
    } catch (Exception | LinkageError e) {
      Log.storeFailed(e);
      return configured;
    }
  }

  /** Any other value is free text from the model, which belongs in no event or tag. */
  private static @Nullable String declared(String sent, ResolvedTool tool, JsonNode arguments) {
    String curated = tool.rules().curatedAction(arguments);
    String folded = ToolNames.fold(sent);
    return curated == null && tool.levels().actions().contains(folded) ? folded : curated;
  }
}
