package dev.toolguardrails.hook;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.ToolSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A call that a model proposed, and the context it was proposed in. Immutable and thread-safe.
 * Making one never fails for anything a model can send: a null name is the empty name, and null or
 * blank arguments are {@code {}}.
 */
public final class ToolCall {
  private static final String NO_ARGUMENTS = "{}";

  private final String name;
  private final String argumentsJson;
  private final @Nullable String id;
  private final @Nullable String runId;
  private final @Nullable String roundId;
  private final @Nullable String agentId;
  private final @Nullable String traceId;
  private final Set<String> scopes;
  private final Map<String, String> attributes;
  private final @Nullable ToolSet tools;
  private final boolean reroutable;
  private final boolean rewritable;
  private final boolean dropsAbsentNulls;

  private ToolCall(Builder builder) {
    name = builder.name;
    argumentsJson = builder.argumentsJson;
    id = builder.id;
    runId = builder.runId;
    roundId = builder.roundId;
    agentId = builder.agentId;
    traceId = builder.traceId;
    scopes = builder.scopes;
    attributes = builder.attributes;
    tools = builder.tools;
    reroutable = builder.reroutable;
    rewritable = builder.rewritable;
    dropsAbsentNulls = builder.dropsAbsentNulls;
  }

  /** A call with the argument text as the model wrote it. Prefer this: it shows every fault. */
  public static ToolCall of(@Nullable String name, @Nullable String argumentsJson) {
    return named(name).arguments(argumentsJson).build();
  }

  /** A call with arguments that a framework has already parsed. */
  public static ToolCall of(@Nullable String name, Map<String, ?> arguments) {
    return named(name).arguments(arguments).build();
  }

  /** A call with arguments that a framework has already parsed. */
  public static ToolCall of(@Nullable String name, JsonNode arguments) {
    return named(name).arguments(arguments).build();
  }

  /** Starts a call with no arguments and no context. */
  public static Builder named(@Nullable String name) {
    return new Builder().name(name);
  }

  /** The tool's name. */
  public String name() {
    return name;
  }

  /** The arguments as text, which is not yet known to be JSON. */
  public String argumentsJson() {
    return argumentsJson;
  }

  /**
   * The arguments as a new tree, with exact numbers.
   *
   * @throws IllegalArgumentException if they are not one JSON object. An allowed call's always are,
   *     unless enforcement is relaxed or the guard fails open.
   */
  public ObjectNode arguments() {
    if (Json.parse(argumentsJson) instanceof ObjectNode object) {
      return object;
    }
    throw new IllegalArgumentException("the arguments are not a JSON object");
  }

  /** The provider's id for this call. */
  public Optional<String> id() {
    return Optional.ofNullable(id);
  }

  /** The run that the call belongs to. Budgets and the loop breaker count by it. */
  public Optional<String> runId() {
    return Optional.ofNullable(runId);
  }

  /** The model turn that proposed the call. Without it, each call is a round of its own. */
  public Optional<String> roundId() {
    return Optional.ofNullable(roundId);
  }

  /** The agent that proposed the call. Enforcement levels and compliance go by it. */
  public Optional<String> agentId() {
    return Optional.ofNullable(agentId);
  }

  /** The id that ties audit events to your traces. */
  public Optional<String> traceId() {
    return Optional.ofNullable(traceId);
  }

  /** The scopes the caller holds. */
  public Set<String> scopes() {
    return scopes;
  }

  /** Your own facts about the call, for conditional rules. */
  public Map<String, String> attributes() {
    return attributes;
  }

  /** The tools on offer for this request; they replace those the guard was built with. */
  public Optional<ToolSet> tools() {
    return Optional.ofNullable(tools);
  }

  /** Whether the host will run the call under a repaired name. */
  public boolean isReroutable() {
    return reroutable;
  }

  /** Whether the host runs {@link Decision#call()}, and not the call as it was proposed. */
  public boolean isRewritable() {
    return rewritable;
  }

  /** Whether nulls that count as absent are taken out of the call that runs. */
  public boolean dropsAbsentNulls() {
    return dropsAbsentNulls;
  }

  /** A builder that starts from this call. */
  public Builder toBuilder() {
    Builder builder =
        named(name).id(id).runId(runId).roundId(roundId).agentId(agentId).traceId(traceId);
    builder.argumentsJson = argumentsJson;
    builder.scopes = scopes;
    builder.attributes = attributes;
    builder.tools = tools;
    return builder.reroutable(reroutable).rewritable(rewritable).dropsAbsentNulls(dropsAbsentNulls);
  }

  /** Names the tool, and leaves the arguments out since they may be secret. */
  @Override
  public String toString() {
    return "ToolCall[" + Text.name(name) + "]";
  }

  /** Builds a {@link ToolCall}. Null for an id means none. Not thread-safe. */
  public static final class Builder {
    private String name = "";
    private String argumentsJson = NO_ARGUMENTS;
    private @Nullable String id;
    private @Nullable String runId;
    private @Nullable String roundId;
    private @Nullable String agentId;
    private @Nullable String traceId;
    private Set<String> scopes = Set.of();
    private Map<String, String> attributes = Map.of();
    private @Nullable ToolSet tools;
    private boolean reroutable = true;
    private boolean rewritable;
    private boolean dropsAbsentNulls;

    private Builder() {}

    /** Sets the tool's name. */
    public Builder name(@Nullable String tool) {
      name = tool == null ? "" : tool;
      return this;
    }

    /** Sets the argument text as the model wrote it. */
    public Builder arguments(@Nullable String json) {
      argumentsJson = json == null || json.isBlank() ? NO_ARGUMENTS : json;
      return this;
    }

    /** Sets parsed arguments, which are copied. */
    public Builder arguments(@Nullable Map<String, ?> values) {
      return arguments(values == null ? null : Json.write(values));
    }

    /** Sets parsed arguments, which are copied. */
    public Builder arguments(@Nullable JsonNode tree) {
      return arguments(tree == null || tree.isMissingNode() ? null : Json.write(tree));
    }

    /** Sets the provider's id for this call. */
    public Builder id(@Nullable String value) {
      id = value;
      return this;
    }

    /** Sets the run: one task of one agent, over many turns. */
    public Builder runId(@Nullable String value) {
      runId = value;
      return this;
    }

    /** Sets the model turn; give the calls of one parallel batch the same. */
    public Builder roundId(@Nullable String value) {
      roundId = value;
      return this;
    }

    /** Sets the agent. */
    public Builder agentId(@Nullable String value) {
      agentId = value;
      return this;
    }

    /** Sets the trace id. */
    public Builder traceId(@Nullable String value) {
      traceId = value;
      return this;
    }

    /** Sets the scopes the caller holds; none by default. Never take them from the model. */
    public Builder scopes(Collection<String> held) {
      scopes = Set.copyOf(held);
      return this;
    }

    /** Adds a fact for conditional rules, such as a tenant. */
    public Builder attribute(String key, String value) {
      Map<String, String> more = new HashMap<>(attributes);
      more.put(key, value);
      attributes = Map.copyOf(more);
      return this;
    }

    /** Sets the tools on offer for this request. */
    public Builder tools(ToolSet offered) {
      tools = requireNonNull(offered, "tools");
      return this;
    }

    /**
     * Says whether the host can run the call under another name; true by default. If not, a name
     * that repair could fix is blocked with the suggestion instead.
     */
    public Builder reroutable(boolean value) {
      reroutable = value;
      return this;
    }

    /**
     * Says that the host runs {@link Decision#call()}, and not the call as it was proposed; false
     * by default. Only then is the model offered the {@code <BLANK>} marker, which the guard takes
     * off.
     */
    public Builder rewritable(boolean value) {
      rewritable = value;
      return this;
    }

    /**
     * Has the guard take out of the allowed call each null that counts as absent and that the
     * schema does not allow, for tools that would refuse it; false by default.
     */
    public Builder dropsAbsentNulls(boolean value) {
      dropsAbsentNulls = value;
      return this;
    }

    /** Returns the call. */
    public ToolCall build() {
      return new ToolCall(this);
    }
  }
}
