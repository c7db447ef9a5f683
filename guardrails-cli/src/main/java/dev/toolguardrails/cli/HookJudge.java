package dev.toolguardrails.cli;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Rule;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Decides on one call, in a process that ends before the host's user has answered anything. */
final class HookJudge {
  private final GuardOptions options;
  private final Optional<ToolSet> tools;
  private final boolean repair;
  private final Streams streams;

  HookJudge(GuardOptions options, boolean repair, Streams streams) throws IOException {
    this.options = options.rereadable();
    this.tools = options.readTools();
    this.repair = repair;
    this.streams = streams;
  }

  /** The guard is closed before the host hears anything, so the audit record is written first. */
  Decision judge(ToolCall call) throws IOException {
    Guardrails.Builder builder = completed(options.live());
    PolicyRules rules = new PolicyRules(builder);
    try (Guardrails guard = open(builder, rules)) {
      Decision decision = guard.check(call);
      return decision.outcome() == Outcome.ASK ? ask(call, decision, guard, rules) : decision;
    }
  }

  private Guardrails open(Guardrails.Builder builder, PolicyRules rules) {
    Guardrails guard = builder.build();
    if (guard.stateStore().isShared() || !rules.has(Rule.Kind.ORDER)) {
      return guard;
    }
    // No earlier call would ever be known, so the tool could never run.
    streams.warn("order rules are left out, since a hook needs a stateStore to know earlier calls");
    return rules.without(Set.of(Rule.Kind.ORDER)).succeeding(guard).build();
  }

  /** The host will not ask again after a yes, so it needs the call as it would then run. */
  private Decision ask(ToolCall call, Decision asked, Guardrails guard, PolicyRules rules)
      throws IOException {
    Guardrails.Builder approving =
        completed(options.dryRun()).adjustPolicy(policy -> policy.approver(any -> true));
    if (!guard.stateStore().isShared()) {
      approving.adjustPolicy(policy -> policy.withoutRules(Rule.Kind.ORDER));
    } else if (rules.has(Rule.Kind.ORDER) || rules.has(Rule.Kind.RATE)) {
      // Unless the call counts as made, it escapes its rate and holds up those that need it.
      approving.stateStore(guard.stateStore());
    }
    // As another caller, for whom no approval is pending. The store is the first guard's to close.
    Decision approved =
        approving.build().check(call.toBuilder().attribute("\0approved", "").build());
    if (!approved.isAllowed()) {
      return approved;
    }
    return Decision.builder(Outcome.ASK, approved.call())
        .systemMessage(asked.systemMessage())
        .warnings(approved.warnings())
        .pendingApprovals(rules.has(Rule.Kind.ASK) ? asked.pendingApprovals() : List.of())
        .build();
  }

  private Guardrails.Builder completed(Guardrails.Builder builder) {
    // The host has refused unknown names already, and has tools of its own that no file lists.
    tools.ifPresent(builder::catalog);
    return repair ? builder.repair() : builder;
  }
}
