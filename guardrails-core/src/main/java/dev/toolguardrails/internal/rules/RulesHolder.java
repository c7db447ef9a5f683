package dev.toolguardrails.internal.rules;

/**
 * Lets the guard read the rules of a {@code ToolSchema}, which keeps them out of the public API.
 */
public abstract class RulesHolder {
  final ToolRules rules;

  protected RulesHolder(ToolRules rules) {
    this.rules = rules;
  }
}
