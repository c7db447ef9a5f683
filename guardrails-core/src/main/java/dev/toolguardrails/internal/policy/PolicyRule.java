package dev.toolguardrails.internal.policy;

import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.rules.FieldRules;
import dev.toolguardrails.internal.text.Glob;
import dev.toolguardrails.internal.text.ToolId;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything that a rule of the policy says. */
public record PolicyRule(
    List<Glob> tools, List<Condition> when, List<Condition> unless, Effect effect) {

  /** What becomes of a call that the rule applies to. */
  public sealed interface Effect {}

  /** It is denied. */
  public record Deny(String reason) implements Effect {}

  /** It needs approval. */
  public record Ask(String reason) implements Effect {}

  /**
   * It counts towards a rate.
   *
   * @param per what the subject is, such as "agent"
   * @param subject whose rate a call counts towards
   */
  public record Rate(int calls, Duration window, String per, Function<ToolCall, String> subject)
      implements Effect {}

  /** It needs an earlier call, perhaps with its own field's value in the earlier one's field. */
  public record After(String tool, @Nullable NamedField field, @Nullable NamedField earlierField)
      implements Effect {}

  public static PolicyRule of(RuleHolder rule) {
    return rule.rule;
  }

  /** Whether the rule is for this tool. */
  public boolean isFor(ToolId tool) {
    return tools.stream().anyMatch(tool::isReachedBy);
  }

  /** Whether the rule is an order in which this tool comes first. */
  public boolean waitsFor(ToolId tool) {
    return effect instanceof After after && tool.isReachedBy(new Glob(after.tool));
  }

  /** Whether the conditions hold for a call, with every doubt counted against it. */
  public boolean appliesTo(ToolCall call, SentArguments sent) {
    return when.stream().allMatch(condition -> condition.mayHold(call, sent))
        && unless.stream().noneMatch(condition -> condition.surelyHolds(call, sent));
  }

  /** The rules of each condition on arguments. */
  public List<FieldRules> argumentRules() {
    return Stream.concat(when.stream(), unless.stream())
        .map(Condition::arguments)
        .filter(Objects::nonNull)
        .map(ArgumentCondition::fields)
        .toList();
  }

  /** Every glob that the rule holds. */
  public Stream<Glob> globs() {
    return effect instanceof After after
        ? Stream.concat(tools.stream(), Stream.of(new Glob(after.tool)))
        : tools.stream();
  }
}
