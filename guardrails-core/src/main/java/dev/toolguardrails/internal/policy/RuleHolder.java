package dev.toolguardrails.internal.policy;

/** Lets the guard read the parts of a policy's rule, which keeps them out of the public API. */
public abstract class RuleHolder {
  final PolicyRule rule;

  protected RuleHolder(PolicyRule rule) {
    this.rule = rule;
  }
}
