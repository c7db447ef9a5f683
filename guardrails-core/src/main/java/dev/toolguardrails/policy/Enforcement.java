package dev.toolguardrails.policy;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.policy.LevelsHolder;
import dev.toolguardrails.internal.text.ByName;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.ToolId;
import dev.toolguardrails.internal.text.ToolNames;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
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
public final class Enforcement extends LevelsHolder<Level> {
  private static final int EVERYONE = 100;

  private final Builder values;
  private final ByName<Level> tools;
  private final ByName<Map<String, Level>> actions;

  private Enforcement(Builder values) {
    this.values = values;
    tools = new ByName<>(values.tools);
    actions = new ByName<>(values.actions);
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
    return forTool(tool).level(action, agent);
  }

  /** The actions of a tool that have a level of their own, in lower case. */
  public Set<String> actions(String tool) {
    return forTool(tool).actions();
  }

  /** The tools that have a level of their own, or have one for an action, in lower case. */
  public Set<String> tools() {
    Set<String> names = new LinkedHashSet<>(values.tools.keySet());
    names.addAll(values.actions.keySet());
    return Collections.unmodifiableSet(names);
  }

  @Override
  protected ForTool<Level> forTool(String tool) {
    ToolId id = ToolId.of(tool);
    return new ToolLevels(
        requireNonNullElse(tools.first(id), values.global),
        requireNonNullElse(actions.first(id), Map.of()));
  }

  /** The progression that applies to an agent: none outside the rollout. */
  public Optional<Progression> progression(String agent) {
    return Optional.ofNullable(values.progression).filter(any -> covers(agent));
  }

  /** A builder that starts from this enforcement. */
  public Builder toBuilder() {
    return values.copy();
  }

  private boolean covers(@Nullable String agent) {
    return values.rolloutPercent == EVERYONE
        || (agent != null
            && (values.agents.containsKey(agent) || bucket(agent) < values.rolloutPercent));
  }

  /** Must never change: it decides which agents are in a rollout on every replica and release. */
  private static long bucket(String agent) {
    return Long.parseLong(Json.hash(TextNode.valueOf(agent)), 0, 8, 16) % EVERYONE;
  }

  private final class ToolLevels implements ForTool<Level> {
    private final Level own;
    private final Map<String, Level> byAction;

    private ToolLevels(Level own, Map<String, Level> byAction) {
      this.own = own;
      this.byAction = byAction;
    }

    @Override
    public Level level(@Nullable String action, @Nullable String agent) {
      if (values.killSwitch.getAsBoolean()) {
        return Level.DISABLED;
      }
      Level level = agent == null ? null : values.agents.get(agent);
      if (level != null) {
        return level;
      }
      level = action == null ? own : byAction.getOrDefault(ToolNames.fold(action), own);
      return covers(agent) || level.compareTo(values.outsideRollout) < 0
          ? level
          : values.outsideRollout;
    }

    @Override
    public Set<String> actions() {
      return byAction.isEmpty() ? Set.of() : Collections.unmodifiableSet(byAction.keySet());
    }
  }

  /** Builds an {@link Enforcement}. Tools are found as curated rules are. Not thread-safe. */
  public static final class Builder {
    private Level global = Level.STRICT;
    private final Map<String, Level> tools = new LinkedHashMap<>();
    private final Map<String, Map<String, Level>> actions = new LinkedHashMap<>();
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
          .computeIfAbsent(ToolNames.fold(Require.text(tool, "tool")), key -> new LinkedHashMap<>())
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
      return new Enforcement(copy());
    }

    private Builder copy() {
      Builder copy =
          new Builder()
              .level(global)
              .rollout(rolloutPercent, outsideRollout)
              .killSwitch(killSwitch);
      copy.tools.putAll(tools);
      actions.forEach((tool, levels) -> copy.actions.put(tool, new LinkedHashMap<>(levels)));
      copy.agents.putAll(agents);
      copy.progression = progression;
      return copy;
    }
  }
}
