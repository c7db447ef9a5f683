package dev.toolguardrails.config;

import static java.util.Objects.requireNonNullElse;

import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.Risk;
import java.util.List;

/** Reads the {@code policy} section. */
final class PolicyReader {
  private static final List<String> RULE_KEYS =
      List.of(
          "allow",
          "allowFrom",
          "deny",
          "readOnly",
          "trustHintsFrom",
          "budgets",
          "rules",
          "requireApproval",
          "approvalTimeout",
          "approvalExpiry");
  private static final List<String> KEYS =
      RulesReader.plus(RULE_KEYS, "environment", "environments");
  private static final List<String> BUDGET_KEYS = List.of("tools", "calls", "time");
  private static final List<String> APPROVAL_KEYS = List.of("risk", "tools");

  private final Policy.Builder policy;
  private final Sources sources;

  private PolicyReader(Policy.Builder policy, Sources sources) {
    this.policy = policy;
    this.sources = sources;
  }

  static Policy read(Node node, Sources sources) {
    Policy.Builder policy = Policy.builder();
    node.forEach(KEYS, new PolicyReader(policy, sources)::rule);
    try {
      return policy.build();
    } catch (IllegalArgumentException e) {
      throw requireNonNullElse(node.find("environment"), node).error(e);
    }
  }

  private void rule(Node entry) {
    switch (entry.key()) {
      case "allow" -> policy.allow(entry.texts());
      case "allowFrom" -> allowFrom(entry);
      case "deny" -> policy.deny(entry.texts());
      case "readOnly" -> readOnly(entry);
      case "trustHintsFrom" -> policy.trustHintsFrom(entry.texts());
      case "budgets" -> entry.items().forEach(this::budget);
      case "rules" -> entry.items().forEach(rule -> policy.rule(PolicyRuleReader.read(rule)));
      case "requireApproval" -> entry.forEach(APPROVAL_KEYS, this::approval);
      case "approvalTimeout" -> policy.approvalTimeout(entry.duration());
      case "approvalExpiry" -> policy.approvalExpiry(entry.duration());
      case "environment" -> policy.environment(sources.expand(entry));
      case "environments" -> environments(entry);
      default -> throw entry.unhandled();
    }
  }

  private void allowFrom(Node servers) {
    // Like an empty allow list, an empty one of these allows nothing.
    policy.allow();
    for (Node server : servers.entriesInAnyCase()) {
      server.read(list -> policy.allowFrom(list.key(), list.texts()));
    }
  }

  private void readOnly(Node entry) {
    if (entry.flag()) {
      policy.readOnly();
    }
  }

  private void budget(Node budget) {
    Node tools = budget.withKeys(BUDGET_KEYS).find("tools");
    Node calls = budget.find("calls");
    Node time = budget.find("time");
    if (calls == null && time == null) {
      throw budget.error("a budget caps nothing; give it calls, time or both");
    }
    if (calls != null) {
      calls.read(
          cap ->
              policy.budget(
                  tools == null
                      ? Budget.callsPerRun(cap.integer())
                      : Budget.callsPerTool(tools.text(), cap.integer())));
    }
    if (time != null) {
      time.read(
          cap ->
              policy.budget(
                  tools == null
                      ? Budget.timePerRun(cap.duration())
                      : Budget.timePerTool(tools.text(), cap.duration())));
    }
  }

  private void approval(Node entry) {
    if (entry.key().equals("risk")) {
      policy.requireApproval(entry.choice(Risk.values()));
    } else {
      policy.requireApproval(entry.texts());
    }
  }

  private void environments(Node environments) {
    for (Node rules : environments.entries()) {
      Node readOnly = rules.find("readOnly");
      if (readOnly != null && !readOnly.flag()) {
        throw readOnly.error(
            "an environment cannot switch readOnly off; set it only where it should be on");
      }
      policy.in(rules.key(), own -> rules.forEach(RULE_KEYS, new PolicyReader(own, sources)::rule));
    }
  }
}
