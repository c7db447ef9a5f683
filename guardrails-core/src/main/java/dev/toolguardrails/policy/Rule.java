package dev.toolguardrails.policy;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.policy.ArgumentCondition;
import dev.toolguardrails.internal.policy.Condition;
import dev.toolguardrails.internal.policy.NamedField;
import dev.toolguardrails.internal.policy.PolicyRule;
import dev.toolguardrails.internal.policy.RuleHolder;
import dev.toolguardrails.internal.policy.Runs;
import dev.toolguardrails.internal.text.Glob;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.schema.ToolSchema;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A part of the policy that goes by a call's arguments, by how often a tool is called, or by what
 * was called before. No enforcement level relaxes it. It judges a call as it would run, and each
 * call inside a batch. Immutable and thread-safe.
 *
 * <p>A condition on arguments is written in the vocabulary of {@link ToolSchema.Builder}. A value
 * that it cannot judge counts against the caller: one that is absent (unless its field is {@code
 * optional}), of the wrong type, or sent under an alias or another letter case.
 */
public final class Rule extends RuleHolder {

  /** What a rule does. */
  public enum Kind {
    /** Denies the call. */
    DENY,
    /** Holds the call for approval. */
    ASK,
    /** Caps the calls in a window of time. */
    RATE,
    /** Sends the call back until another has been made. */
    ORDER
  }

  private final Kind kind;

  private Rule(Kind kind, PolicyRule rule) {
    super(rule);
    this.kind = kind;
  }

  /**
   * Starts a rule for the tools that match a glob, under any spelling.
   *
   * @throws IllegalArgumentException if there is no glob
   */
  public static Builder on(String... globs) {
    Require.that(globs.length > 0, "a rule needs at least one tool");
    return new Builder(Stream.of(globs).map(Glob::new).toList());
  }

  /** What the rule does. */
  public Kind kind() {
    return kind;
  }

  /**
   * Takes a rule's conditions, and then makes the rule. It applies when every {@code when} holds
   * and no {@code unless} does. Predicates must be thread-safe; one that throws blocks the call.
   * Each method throws {@link IllegalArgumentException} for a value that makes no sense. Not
   * thread-safe.
   */
  public static final class Builder {
    /** The time of each call in a window is stored. */
    private static final int MOST_CALLS = 10_000;

    private final List<Glob> tools;
    private final List<Condition> when = new ArrayList<>();
    private final List<Condition> unless = new ArrayList<>();

    private Builder(List<Glob> tools) {
      this.tools = tools;
    }

    /** Applies the rule only to calls whose context, such as agent or scopes, passes the test. */
    public Builder when(Predicate<ToolCall> caller) {
      when.add(new Condition(requireNonNull(caller, "caller"), null));
      return this;
    }

    /**
     * Applies the rule only to arguments that may fit these rules. One item of a list is enough.
     */
    public Builder whenArguments(Consumer<ToolSchema.Builder> rules) {
      when.add(new Condition(call -> true, ArgumentCondition.of(rules)));
      return this;
    }

    /** Exempts calls whose context passes the test. */
    public Builder unless(Predicate<ToolCall> caller) {
      unless.add(new Condition(requireNonNull(caller, "caller"), null));
      return this;
    }

    /** Exempts calls that pass the test and whose arguments also fit the rules. */
    public Builder unless(Predicate<ToolCall> caller, Consumer<ToolSchema.Builder> rules) {
      unless.add(new Condition(requireNonNull(caller, "caller"), ArgumentCondition.of(rules)));
      return this;
    }

    /** Exempts arguments that certainly fit these rules, in every item of a list. */
    public Builder unlessArguments(Consumer<ToolSchema.Builder> rules) {
      return unless(call -> true, rules);
    }

    /** A rule that denies the call, and gives the model this reason. */
    public Rule deny(String reason) {
      return rule(Kind.DENY, new PolicyRule.Deny(Require.text(reason, "reason")));
    }

    /**
     * A rule that holds the call for approval, and gives the model and the approver this reason.
     */
    public Rule ask(String reason) {
      return rule(Kind.ASK, new PolicyRule.Ask(Require.text(reason, "reason")));
    }

    /**
     * A rule that allows each agent so many calls, up to 10,000, in any window of this length, to
     * all of the rule's tools together. Calls with no agent id count as one agent.
     */
    public Rule ratePerAgent(int calls, Duration window) {
      return rate(calls, window, "agent", call -> call.agentId().orElse(""));
    }

    /**
     * Like {@link #ratePerAgent}, for each run. Calls with no run id are one run for each agent.
     */
    public Rule ratePerRun(int calls, Duration window) {
      return rate(calls, window, "run", Runs::of);
    }

    /**
     * Like {@link #ratePerAgent}, for each value of an attribute. Calls without it share one rate.
     */
    public Rule ratePer(String attribute, int calls, Duration window) {
      Require.text(attribute, "attribute");
      return rate(
          calls,
          window,
          "attribute " + attribute,
          call -> call.attributes().getOrDefault(attribute, ""));
    }

    /**
     * A rule that needs an earlier allowed call, in the same run, of a tool that matches the glob.
     */
    public Rule after(String tool) {
      return rule(Kind.ORDER, new PolicyRule.After(Require.text(tool, "tool"), null, null));
    }

    /** Like {@link #after(String)}, where the earlier call had the same value in this field. */
    public Rule after(String tool, String field) {
      return after(tool, field, field);
    }

    /**
     * Like {@link #after(String, String)}, where the earlier tool has its own name for the field.
     */
    public Rule after(String tool, String field, String earlierField) {
      return rule(
          Kind.ORDER,
          new PolicyRule.After(
              Require.text(tool, "tool"), NamedField.of(field), NamedField.of(earlierField)));
    }

    private Rule rate(int calls, Duration window, String per, Function<ToolCall, String> subject) {
      Require.between(calls, 1, MOST_CALLS, "calls");
      Require.that(
          Require.positive(window, "window").compareTo(Duration.ofMillis(1)) >= 0,
          "window must be at least a millisecond, but is " + window);
      return rule(Kind.RATE, new PolicyRule.Rate(calls, window, per, subject));
    }

    private Rule rule(Kind kind, PolicyRule.Effect effect) {
      return new Rule(kind, new PolicyRule(tools, List.copyOf(when), List.copyOf(unless), effect));
    }
  }
}
