package dev.toolguardrails.cli;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.policy.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The rules that a guard's builder was given, for commands that cannot always judge them all. */
final class PolicyRules {
  private final Guardrails.Builder builder;
  private final List<Rule> rules = new ArrayList<>();

  PolicyRules(Guardrails.Builder builder) {
    this.builder = builder.adjustPolicy(policy -> rules.addAll(policy.build().rules()));
  }

  boolean has(Rule.Kind kind) {
    return rules.stream().anyMatch(rule -> rule.kind() == kind);
  }

  /** The builder, now with every rule but those of these kinds. */
  Guardrails.Builder without(Set<Rule.Kind> kinds) {
    return builder.adjustPolicy(
        policy -> {
          List.of(Rule.Kind.values()).forEach(policy::withoutRules);
          rules.stream().filter(rule -> !kinds.contains(rule.kind())).forEach(policy::rule);
        });
  }
}
