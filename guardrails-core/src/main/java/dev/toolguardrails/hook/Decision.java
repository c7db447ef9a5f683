package dev.toolguardrails.hook;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import java.net.URI;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A hook's answer to a call. Immutable and thread-safe. */
public final class Decision {
  private static final String NOT_RUN =
      "A tool call was blocked and did not run. Its tool result says what to do next.";

  /** What a plain allow has to say, shared since nearly every call gets one. */
  private static final Builder NOTHING = new Builder(Outcome.ALLOW, ToolCall.of("", ""));

  private final Outcome outcome;
  private final ToolCall call;
  private final Builder values;

  private Decision(Outcome outcome, ToolCall call, Builder values) {
    this.outcome = outcome;
    this.call = call;
    this.values = values;
  }

  /** Lets the call run. */
  public static Decision allow(ToolCall call) {
    return new Decision(Outcome.ALLOW, requireNonNull(call, "call"), NOTHING);
  }

  /** Blocks the call and asks the model to fix it. */
  public static Decision retry(ToolCall call, String message) {
    return block(Outcome.RETRY, Violation.Code.VALIDATION_ERROR, call, message);
  }

  /** Blocks the call for good. */
  public static Decision deny(ToolCall call, String message) {
    return block(Outcome.DENY, Violation.Code.POLICY_VIOLATION, call, message);
  }

  /** Starts a decision with more detail than the other factories give. */
  public static Builder builder(Outcome outcome, ToolCall call) {
    return new Builder(outcome, call);
  }

  /** What to do with the call. */
  public Outcome outcome() {
    return outcome;
  }

  /** Whether the tool may run. */
  public boolean isAllowed() {
    return outcome == Outcome.ALLOW;
  }

  /** If allowed, the call to run, with any repairs; otherwise the call as it was proposed. */
  public ToolCall call() {
    return call;
  }

  /** What to tell the model in place of the tool's result; empty if the call is allowed. */
  public String systemMessage() {
    return values.systemMessage;
  }

  /**
   * A short form of the message that holds no text the model wrote, and so may be sent with the
   * authority of the system role; empty if the call is allowed.
   */
  public String trustedMessage() {
    return isAllowed() ? "" : values.trustedMessage;
  }

  /**
   * What is wrong with the call, at most 100 faults. An allowed call has some only if a relaxed
   * enforcement level let it through.
   */
  public List<Violation> violations() {
    return values.violations;
  }

  /** The required fields that are missing, as the message names them: {@code a}, {@code b or c}. */
  public List<String> missingFields() {
    return values.missingFields;
  }

  /** The fields that are there but wrong or unknown, as the message names them. */
  public List<String> invalidFields() {
    return values.invalidFields;
  }

  /** The curated hint for each field at fault that has one. */
  public Map<String, String> hints() {
    return values.hints;
  }

  /** A copy of valid example arguments: for the replacement or best suggestion, if there is one. */
  public Optional<JsonNode> example() {
    return Optional.ofNullable(values.example).map(JsonNode::deepCopy);
  }

  /** The tool's documentation. */
  public Optional<URI> documentation() {
    return Optional.ofNullable(values.documentation);
  }

  /**
   * The model's own call with what can be fixed fixed, and placeholders for the rest. It is a guess
   * for the model to confirm: never run it.
   */
  public Optional<ToolCall> correction() {
    return Optional.ofNullable(values.correction);
  }

  /** The tools the model may have meant, best first, at most three. */
  public List<String> suggestions() {
    return values.suggestions;
  }

  /** Advice that the model should read beside the result of a call that runs. */
  public List<String> warnings() {
    return values.warnings;
  }

  /** What repair changed, a line each, without values; empty if the call is as proposed. */
  public List<String> repairs() {
    return values.repairs;
  }

  /** For {@link Outcome#ASK}: this call, or each call inside it, that waits for approval. */
  public List<PendingApproval> pendingApprovals() {
    return values.pendingApprovals;
  }

  /** The tool's result followed by the {@link #warnings()}, if there are any. */
  public String withWarnings(String toolResult) {
    return values.warnings.isEmpty()
        ? toolResult
        : toolResult + "\n\n" + String.join("\n", values.warnings);
  }

  /** A builder that starts from this decision. */
  public Builder toBuilder() {
    return values.copy(outcome, call);
  }

  @Override
  public String toString() {
    return "Decision["
        + outcome
        + " "
        + Text.name(call.name())
        + " "
        + values.violations.stream().map(Violation::code).distinct().toList()
        + "]";
  }

  /** This decision with the notes of an earlier hook that allowed the call. */
  Decision after(Decision earlier) {
    if (!isAllowed()) {
      return this;
    }
    return toBuilder()
        .violations(both(earlier.violations(), violations()))
        .warnings(both(earlier.warnings(), warnings()))
        .repairs(both(earlier.repairs(), repairs()))
        .build();
  }

  private static <T> List<T> both(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private static Decision block(
      Outcome outcome, Violation.Code code, ToolCall call, String message) {
    return builder(outcome, call)
        .systemMessage(message)
        .violations(List.of(Violation.of(code, "", message)))
        .build();
  }

  /** Builds a {@link Decision}. Everything is empty by default. Not thread-safe. */
  public static final class Builder {
    private final Outcome outcome;
    private final ToolCall call;
    private String systemMessage = "";
    private String trustedMessage = NOT_RUN;
    private List<Violation> violations = List.of();
    private List<String> missingFields = List.of();
    private List<String> invalidFields = List.of();
    private Map<String, String> hints = Map.of();
    private @Nullable JsonNode example;
    private @Nullable URI documentation;
    private @Nullable ToolCall correction;
    private List<String> suggestions = List.of();
    private List<String> warnings = List.of();
    private List<String> repairs = List.of();
    private List<PendingApproval> pendingApprovals = List.of();

    private Builder(Outcome outcome, ToolCall call) {
      this.outcome = requireNonNull(outcome, "outcome");
      this.call = requireNonNull(call, "call");
    }

    /** Sets {@link Decision#systemMessage()}. */
    public Builder systemMessage(String text) {
      systemMessage = requireNonNull(text, "systemMessage");
      return this;
    }

    /** Sets {@link Decision#trustedMessage()}; by default it points to the tool result. */
    public Builder trustedMessage(String text) {
      trustedMessage = Require.text(text, "trustedMessage");
      return this;
    }

    /** Sets {@link Decision#violations()}. */
    public Builder violations(List<Violation> list) {
      violations = List.copyOf(list);
      return this;
    }

    /** Sets {@link Decision#missingFields()}. */
    public Builder missingFields(List<String> fields) {
      missingFields = List.copyOf(fields);
      return this;
    }

    /** Sets {@link Decision#invalidFields()}. */
    public Builder invalidFields(List<String> fields) {
      invalidFields = List.copyOf(fields);
      return this;
    }

    /** Sets {@link Decision#hints()}. */
    public Builder hints(Map<String, String> byField) {
      hints = Collections.unmodifiableMap(new LinkedHashMap<>(byField));
      return this;
    }

    /** Sets {@link Decision#example()}. */
    public Builder example(@Nullable JsonNode arguments) {
      example = arguments == null ? null : arguments.deepCopy();
      return this;
    }

    /** Sets {@link Decision#documentation()}. */
    public Builder documentation(@Nullable URI link) {
      documentation = link;
      return this;
    }

    /** Sets {@link Decision#correction()}. */
    public Builder correction(@Nullable ToolCall corrected) {
      correction = corrected;
      return this;
    }

    /** Sets {@link Decision#suggestions()}. */
    public Builder suggestions(List<String> tools) {
      suggestions = List.copyOf(tools);
      return this;
    }

    /** Sets {@link Decision#warnings()}. */
    public Builder warnings(List<String> lines) {
      warnings = List.copyOf(lines);
      return this;
    }

    /** Sets {@link Decision#repairs()}. */
    public Builder repairs(List<String> lines) {
      repairs = List.copyOf(lines);
      return this;
    }

    /** Sets {@link Decision#pendingApprovals()}. */
    public Builder pendingApprovals(List<PendingApproval> requests) {
      pendingApprovals = List.copyOf(requests);
      return this;
    }

    /**
     * Returns the decision.
     *
     * @throws IllegalArgumentException if it blocks without a message, or allows with one
     */
    public Decision build() {
      if (outcome == Outcome.ALLOW) {
        Require.that(systemMessage.isEmpty(), "an allowed call has no message; use warnings");
      } else {
        Require.that(!systemMessage.isBlank(), "a blocked call needs a message for the model");
      }
      return new Decision(outcome, call, copy(outcome, call));
    }

    private Builder copy(Outcome withOutcome, ToolCall withCall) {
      Builder copy = new Builder(withOutcome, withCall);
      copy.systemMessage = systemMessage;
      copy.trustedMessage = trustedMessage;
      copy.violations = violations;
      copy.missingFields = missingFields;
      copy.invalidFields = invalidFields;
      copy.hints = hints;
      copy.example = example;
      copy.documentation = documentation;
      copy.correction = correction;
      copy.suggestions = suggestions;
      copy.warnings = warnings;
      copy.repairs = repairs;
      copy.pendingApprovals = pendingApprovals;
      return copy;
    }
  }
}
