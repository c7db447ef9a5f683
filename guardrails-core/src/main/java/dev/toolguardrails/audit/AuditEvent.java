package dev.toolguardrails.audit;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.policy.Level;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One thing that happened at the tool boundary. Immutable and thread-safe. Names in it may come
 * from a model: they are clipped, but must be escaped wherever they are shown.
 */
public final class AuditEvent {
  /** What happened. Each decision gives exactly one event, of one of the first two types. */
  public enum Type {
    /** The guard decided on a call. */
    TOOL_CALL_CHECKED,
    /** Permission, a budget or an approver refused a call. */
    POLICY_DENIED,
    /** The executor is about to run a tool. */
    TOOL_CALL_STARTED,
    /** The executor is done with an allowed call, whether or not its tool ran. */
    TOOL_CALL_FINISHED,
    /** The application approved a pending call. */
    APPROVAL_GRANTED,
    /** The application rejected a pending call. */
    APPROVAL_REJECTED
  }

  private static final Set<Violation.Code> NOT_FAULTS =
      Set.of(
          Violation.Code.POLICY_VIOLATION,
          Violation.Code.BUDGET_EXCEEDED,
          Violation.Code.INTERNAL_ERROR);

  private final Builder values;

  private AuditEvent(Builder values) {
    this.values = values;
  }

  /** Starts an event that says nothing more than this. */
  public static Builder builder(Type type, Instant time, String tool) {
    return new Builder(type, time, tool);
  }

  /** What happened. */
  public Type type() {
    return values.type;
  }

  /** When it happened. */
  public Instant time() {
    return values.time;
  }

  /** The tool's real name if it is known, otherwise the name as the model wrote it. */
  public String tool() {
    return values.tool;
  }

  /** How long the check took, or for a finished call, the tool. */
  public Duration duration() {
    return values.duration;
  }

  /** The provider's id for the call. */
  public Optional<String> callId() {
    return Optional.ofNullable(values.callId);
  }

  /** The run. */
  public Optional<String> runId() {
    return Optional.ofNullable(values.runId);
  }

  /** The agent. */
  public Optional<String> agentId() {
    return Optional.ofNullable(values.agentId);
  }

  /** The trace. */
  public Optional<String> traceId() {
    return Optional.ofNullable(values.traceId);
  }

  /** The action, if the rules or levels name it; never free text from the model. */
  public Optional<String> action() {
    return Optional.ofNullable(values.action);
  }

  /** What was decided; empty unless the event is of a decision. */
  public Optional<Outcome> outcome() {
    return Optional.ofNullable(values.outcome);
  }

  /** The enforcement level; empty if the call never reached the argument checks. */
  public Optional<Level> level() {
    return Optional.ofNullable(values.level);
  }

  /**
   * The SHA-256 of the normalised, redacted arguments, in hex. Text that is not JSON is hashed
   * whole, or as a mask if it names a secret.
   */
  public Optional<String> argumentsHash() {
    return Optional.ofNullable(values.argumentsHash);
  }

  /** The redacted arguments as JSON text, for listeners that want values. */
  public Optional<String> arguments() {
    return Optional.ofNullable(values.arguments);
  }

  /** The redacted result of a finished call, for listeners that want values. */
  public Optional<String> result() {
    return Optional.ofNullable(values.result);
  }

  /** The kind of error that a finished call ended in. */
  public Optional<String> error() {
    return Optional.ofNullable(values.error);
  }

  /** The kinds of fault, each once; an allowed call has some if a relaxed level let it through. */
  public List<Violation.Code> codes() {
    return values.codes;
  }

  /** The fields at fault, without array positions: {@code items[].sku}. */
  public List<String> fields() {
    return values.fields;
  }

  /** Those of the {@link #fields()} that are missing. */
  public List<String> missingFields() {
    return values.missingFields;
  }

  /** What repair changed. */
  public List<String> repairs() {
    return values.repairs;
  }

  /** The tools that the call carries, as in a batch. */
  public List<String> innerTools() {
    return values.innerTools;
  }

  /**
   * The ids of the approvals that a decision waits for, used or was refused, or that was answered.
   */
  public List<String> approvals() {
    return values.approvals;
  }

  /** Whether a definition or a rule has this name. If not, the model may have invented it. */
  public boolean isKnownTool() {
    return values.knownTool;
  }

  /** Whether progressive enforcement raised the level. */
  public boolean isEscalated() {
    return values.escalated;
  }

  /** Whether the call is allowed and the last one to this tool in its run was blocked. */
  public boolean isCorrected() {
    return values.corrected;
  }

  /**
   * Whether the call's name or arguments were wrong, blocked or not. A refusal by policy or a
   * failure of the guard is no fault of the call.
   */
  public boolean isFaulty() {
    return !NOT_FAULTS.containsAll(values.codes);
  }

  /**
   * Whether the call was found either right or {@linkplain #isFaulty() faulty}. Compliance is the
   * share of judged calls that were right.
   */
  public boolean isJudged() {
    boolean checked = values.level != null && values.level != Level.DISABLED;
    return isFaulty() || (checked && !values.codes.contains(Violation.Code.INTERNAL_ERROR));
  }

  /** A builder that starts from this event. */
  public Builder toBuilder() {
    return values.copy();
  }

  @Override
  public String toString() {
    return "AuditEvent[" + values.type + " " + Text.name(values.tool) + " " + values.codes + "]";
  }

  /** Builds an {@link AuditEvent}. Null means none. Not thread-safe. */
  public static final class Builder {
    private final Type type;
    private final Instant time;
    private final String tool;
    private Duration duration = Duration.ZERO;
    private @Nullable String callId;
    private @Nullable String runId;
    private @Nullable String agentId;
    private @Nullable String traceId;
    private @Nullable String action;
    private @Nullable Outcome outcome;
    private @Nullable Level level;
    private @Nullable String argumentsHash;
    private @Nullable String arguments;
    private @Nullable String result;
    private @Nullable String error;
    private List<Violation.Code> codes = List.of();
    private List<String> fields = List.of();
    private List<String> missingFields = List.of();
    private List<String> repairs = List.of();
    private List<String> innerTools = List.of();
    private List<String> approvals = List.of();
    private boolean knownTool;
    private boolean escalated;
    private boolean corrected;

    private Builder(Type type, Instant time, String tool) {
      this.type = requireNonNull(type, "type");
      this.time = requireNonNull(time, "time");
      this.tool = requireNonNull(tool, "tool");
    }

    /** Copies the call, run, agent and trace ids from a call. */
    public Builder idsOf(ToolCall call) {
      return callId(call.id().orElse(null))
          .runId(call.runId().orElse(null))
          .agentId(call.agentId().orElse(null))
          .traceId(call.traceId().orElse(null));
    }

    /** Sets {@link AuditEvent#duration()}. */
    public Builder duration(Duration value) {
      duration = requireNonNull(value, "duration");
      return this;
    }

    /** Sets {@link AuditEvent#callId()}. */
    public Builder callId(@Nullable String value) {
      callId = value;
      return this;
    }

    /** Sets {@link AuditEvent#runId()}. */
    public Builder runId(@Nullable String value) {
      runId = value;
      return this;
    }

    /** Sets {@link AuditEvent#agentId()}. */
    public Builder agentId(@Nullable String value) {
      agentId = value;
      return this;
    }

    /** Sets {@link AuditEvent#traceId()}. */
    public Builder traceId(@Nullable String value) {
      traceId = value;
      return this;
    }

    /** Sets {@link AuditEvent#action()}. */
    public Builder action(@Nullable String value) {
      action = value;
      return this;
    }

    /** Sets {@link AuditEvent#outcome()}. */
    public Builder outcome(@Nullable Outcome value) {
      outcome = value;
      return this;
    }

    /** Sets {@link AuditEvent#level()}. */
    public Builder level(@Nullable Level value) {
      level = value;
      return this;
    }

    /** Sets {@link AuditEvent#argumentsHash()}. */
    public Builder argumentsHash(@Nullable String value) {
      argumentsHash = value;
      return this;
    }

    /** Sets {@link AuditEvent#arguments()}. */
    public Builder arguments(@Nullable String value) {
      arguments = value;
      return this;
    }

    /** Sets {@link AuditEvent#result()}. */
    public Builder result(@Nullable String value) {
      result = value;
      return this;
    }

    /** Sets {@link AuditEvent#error()}. */
    public Builder error(@Nullable String value) {
      error = value;
      return this;
    }

    /** Sets {@link AuditEvent#codes()}. */
    public Builder codes(List<Violation.Code> value) {
      codes = List.copyOf(value);
      return this;
    }

    /** Sets {@link AuditEvent#fields()}. */
    public Builder fields(List<String> value) {
      fields = List.copyOf(value);
      return this;
    }

    /** Sets {@link AuditEvent#missingFields()}. */
    public Builder missingFields(List<String> value) {
      missingFields = List.copyOf(value);
      return this;
    }

    /** Sets {@link AuditEvent#repairs()}. */
    public Builder repairs(List<String> value) {
      repairs = List.copyOf(value);
      return this;
    }

    /** Sets {@link AuditEvent#innerTools()}. */
    public Builder innerTools(List<String> value) {
      innerTools = List.copyOf(value);
      return this;
    }

    /** Sets {@link AuditEvent#approvals()}. */
    public Builder approvals(List<String> value) {
      approvals = List.copyOf(value);
      return this;
    }

    /** Sets {@link AuditEvent#isKnownTool()}. */
    public Builder knownTool(boolean value) {
      knownTool = value;
      return this;
    }

    /** Sets {@link AuditEvent#isEscalated()}. */
    public Builder escalated(boolean value) {
      escalated = value;
      return this;
    }

    /** Sets {@link AuditEvent#isCorrected()}. */
    public Builder corrected(boolean value) {
      corrected = value;
      return this;
    }

    /** Returns the event. */
    public AuditEvent build() {
      return new AuditEvent(copy());
    }

    private Builder copy() {
      return new Builder(type, time, tool)
          .duration(duration)
          .callId(callId)
          .runId(runId)
          .agentId(agentId)
          .traceId(traceId)
          .action(action)
          .outcome(outcome)
          .level(level)
          .argumentsHash(argumentsHash)
          .arguments(arguments)
          .result(result)
          .error(error)
          .codes(codes)
          .fields(fields)
          .missingFields(missingFields)
          .repairs(repairs)
          .innerTools(innerTools)
          .approvals(approvals)
          .knownTool(knownTool)
          .escalated(escalated)
          .corrected(corrected);
    }
  }
}
