package dev.toolguardrails.policy;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.ToolNames;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the {@link Level} of each call. Immutable and thread-safe.
 *
 * <p>The first of these that is set decides: the kill switch, the agent's level, the action's, the
 * tool's, the global one. Outside a rollout the result is capped; inside it, a {@link Progression}
 * may raise it.
 */
public final class Enforcement {
  private static final int EVERYONE = 100;

  private final Level global;
  private final Map<String, Level> tools;
  private final Map<String, Map<String, Level>> actions = new HashMap<>();
  private final Map<String, Level> agents;
  private final int rolloutPercent;
  private final Level outsideRollout;
  private final BooleanSupplier killSwitch;
  private final @Nullable Progression progression;

  private Enforcement(Builder builder) {
    global = builder.global;
    tools = Map.copyOf(builder.tools);
    builder.actions.forEach((tool, levels) -> actions.put(tool, Map.copyOf(levels)));
    agents = Map.copyOf(builder.agents);
    rolloutPercent = builder.rolloutPercent;
    outsideRollout = builder.outsideRollout;
    killSwitch = builder.killSwitch;
    progression = builder.progression;
  }

  /** One level for every call. */
  public static Enforcement of(Level level) {
    return builder().level(level).build();
  }

  /** Starts from {@link Level#STRICT} for every call. */
  public static Builder builder() {
    return new Builder();
  }

  /** The level for a call, before any progression. */
  public Level level(String tool, @Nullable String action, @Nullable String agent) {
    if (killSwitch.getAsBoolean()) {
      return Level.DISABLED;
    }
    Level level = agent == null ? null : agents.get(agent);
    if (level != null) {
      return level;
    }
    level = action == null ? null : actionLevels(tool).get(ToolNames.fold(action));
    if (level == null) {
      level = Objects.requireNonNullElse(ToolNames.find(tools, tool), global);
    }
    return covers(agent) || level.compareTo(outsideRollout) < 0 ? level : outsideRollout;
  }

  /** The actions of a tool that have a level of their own, in lower case. */
  public Set<String> actions(String tool) {
    return actionLevels(tool).keySet();
  }

  /** The progression that applies to an agent: none outside the rollout. */
  public Optional<Progression> progression(String agent) {
    return progression != null && covers(agent) ? Optional.of(progression) : Optional.empty();
  }

  private Map<String, Level> actionLevels(String tool) {
    return Objects.requireNonNullElse(ToolNames.find(actions, tool), Map.of());
  }

  private boolean covers(@Nullable String agent) {
    return rolloutPercent == EVERYONE
        || (agent != null && (agents.containsKey(agent) || bucket(agent) < rolloutPercent));
  }

  /** Must never change: it decides which agents are in a rollout on every replica and release. */
  private static long bucket(String agent) {
    return Long.parseLong(Json.hash(TextNode.valueOf(agent)), 0, 8, 16) % EVERYONE;
  }

  /** Builds an {@link Enforcement}. Tools are found as curated rules are. Not thread-safe. */
  public static final class Builder {
    private Level global = Level.STRICT;
    private final Map<String, Level> tools = new HashMap<>();
    private final Map<String, Map<String, Level>> actions = new HashMap<>();
    private final Map<String, Level> agents = new HashMap<>();
    private int rolloutPercent = EVERYONE;
    private Level outsideRollout = Level.SOFT;
    private BooleanSupplier killSwitch = () -> false;
    private @Nullable Progression progression;

    private Builder() {}

    /** Sets the global level; {@link Level#STRICT} by default. */
    public Builder level(Level level) {
      global = requireNonNull(level, "level");
      return this;
    }

    /** Sets a tool's level. */
    public Builder tool(String tool, Level level) {
      tools.put(ToolNames.fold(Require.text(tool, "tool")), requireNonNull(level, "level"));
      return this;
    }

    /** Sets the level of one action of a tool, in any letter case. */
    public Builder action(String tool, String action, Level level) {
      actions
          .computeIfAbsent(ToolNames.fold(Require.text(tool, "tool")), key -> new HashMap<>())
          .put(ToolNames.fold(Require.text(action, "action")), requireNonNull(level, "level"));
      return this;
    }

    /** Sets an agent's level for every tool, whether or not the agent is in the rollout. */
    public Builder agent(String agentId, Level level) {
      agents.put(Require.text(agentId, "agentId"), requireNonNull(level, "level"));
      return this;
    }

    /**
     * Enforces the levels for a share of the agents, chosen by a stable hash of the agent id;
     * raising the share only adds agents. By default it is 100.
     *
     * @param percent from 0 to 100
     * @param others the highest level for the other agents, and for calls with no agent id
     */
    public Builder rollout(int percent, Level others) {
      rolloutPercent = Require.between(percent, 0, EVERYONE, "percent");
      outsideRollout = requireNonNull(others, "others");
      return this;
    }

    /** Sets a switch, read on every call, that makes the level {@link Level#DISABLED} when true. */
    public Builder killSwitch(BooleanSupplier engaged) {
      killSwitch = requireNonNull(engaged, "killSwitch");
      return this;
    }

    /** Raises the level for agents that often get a tool wrong; off by default. */
    public Builder progression(Progression thresholds) {
      progression = requireNonNull(thresholds, "progression");
      return this;
    }

    /** Returns the enforcement. */
    public Enforcement build() {
      return new Enforcement(this);
    }
  }
}
