package dev.toolguardrails;

import static java.util.stream.Collectors.joining;

import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.policy.PolicyRule;
import dev.toolguardrails.internal.policy.SentArguments;
import dev.toolguardrails.internal.text.Glob;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.ToolId;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the policy says of one tool.
 *
 * @param refusal why nobody may use it
 * @param budgets the per-tool budgets that cap it
 * @param rules the rules that are for it
 * @param awaitedBy the orders in which it comes first
 */
record Access(
    @Nullable String refusal,
    List<String> scopes,
    boolean needsApproval,
    List<Budget> budgets,
    List<PolicyRule> rules,
    List<PolicyRule.After> awaitedBy) {

  static final String NOT_ALLOWED = "You may not use this tool.";
  static final Access OPEN = new Access(null, List.of(), false, List.of(), List.of(), List.of());

  static Access of(
      Policy policy, ToolId tool, @Nullable ToolDefinition definition, ToolContract contract) {
    if (policy.allowsEverything() && contract.scopes().isEmpty()) {
      return OPEN;
    }
    Risk risk = contract.risk().orElse(Risk.WRITE);
    List<PolicyRule> rules = policy.rules().stream().map(PolicyRule::of).toList();
    // The definition may have a fuller name than the call uses, or another server.
    String defined = definition == null ? tool.name() : definition.name();
    boolean listed =
        policy.allows(tool.name(), tool.server())
            && !policy.denies(defined, ToolNames.server(tool.name()));
    String readOnly =
        policy.isReadOnly() && risk != Risk.READ
            ? "Only tools that change nothing may be used here."
            : null;
    return new Access(
        listed ? readOnly : NOT_ALLOWED,
        contract.scopes(),
        tool.spellings().stream().anyMatch(name -> policy.needsApproval(name, risk)),
        policy.budgets().stream()
            .filter(budget -> budget.tools().map(Glob::new).filter(tool::isReachedBy).isPresent())
            .toList(),
        rules.stream().filter(rule -> rule.isFor(tool)).toList(),
        rules.stream()
            .filter(rule -> rule.waitsFor(tool))
            .map(rule -> (PolicyRule.After) rule.effect())
            .toList());
  }

  /** Why the sender of a call may not use the tool, whatever the arguments. */
  @Nullable String refusalOf(ToolCall call) {
    if (refusal != null || scopes.isEmpty() || call.scopes().containsAll(scopes)) {
      return refusal;
    }
    return scopes.stream()
        .filter(scope -> !call.scopes().contains(scope))
        .map(Text::name)
        .collect(joining(", ", "This tool needs a scope that you do not hold: ", "."));
  }

  /** Whether the sender of a call could use the tool with some arguments. */
  boolean isOpenTo(ToolCall call) {
    SentArguments none = new SentArguments(Json.object(), Map.of());
    return refusalOf(call) == null
        && rules.stream()
            .noneMatch(
                rule ->
                    rule.effect() instanceof PolicyRule.Deny
                        && rule.argumentRules().isEmpty()
                        && rule.appliesTo(call, none));
  }
}
