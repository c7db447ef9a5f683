package dev.toolguardrails.config;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSchema;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Reads the entries of {@code tools}: rules, levels, conditional rules, contract and override. */
final class ToolReader {
  private static final List<String> KEYS =
      RulesReader.plus(RulesReader.KEYS, "extends", "level", "conditional", "contract", "override");
  private static final List<String> CONDITIONAL_KEYS = List.of("when", "unless", "then");

  private final Guardrails.Builder guard;
  private final Enforcement.Builder enforcement;
  private final Map<String, ToolPack> packs;
  private final Trial trial;

  ToolReader(
      Guardrails.Builder guard,
      Enforcement.Builder enforcement,
      Map<String, ToolPack> packs,
      Trial trial) {
    this.guard = guard;
    this.enforcement = enforcement;
    this.packs = packs;
    this.trial = trial;
  }

  void read(Node tool) {
    String name = tool.withKeys(KEYS).key();
    Node base = tool.find("extends");
    ToolSchema schema =
        RulesReader.read(name, tool, base == null ? null : base(name, base), "level");
    // Rules replace a pack's, so an entry that only sets a level or a contract must add none.
    if (tool.entries().isEmpty() || base != null || RulesReader.hasRules(tool)) {
      add(tool, builder -> builder.schema(schema));
    }
    tool.forEach(KEYS, entry -> part(name, entry));
  }

  private void part(String name, Node entry) {
    switch (entry.key()) {
      case "level" -> enforcement.tool(name, EnforcementReader.level(entry));
      case "actions" -> actionLevels(name, entry);
      case "conditional" -> entry.items().forEach(rule -> conditional(name, rule));
      case "contract" -> guard.contract(ContractReader.read(name, entry));
      case "override" -> {
        ToolDefinition definition = OverrideReader.read(name, entry);
        add(entry, builder -> builder.override(definition));
      }
      default -> {}
    }
  }

  private void actionLevels(String name, Node actions) {
    for (Node action : actions.entries()) {
      Node level = action.find("level");
      if (level != null) {
        enforcement.action(name, action.key(), EnforcementReader.level(level));
      }
    }
  }

  private void conditional(String name, Node rule) {
    Predicate<ToolCall> condition = ConditionReader.read(rule.withKeys(CONDITIONAL_KEYS));
    Node rules = rule.get("then").withKeys(RulesReader.KEYS);
    ToolSchema schema = RulesReader.read(name, rules, null);
    add(rules, builder -> builder.schemaWhen(condition, schema));
  }

  private ToolSchema base(String tool, Node packName) {
    ToolPack pack = packs.get(packName.text());
    if (pack == null) {
      throw packName.error(
          "the pack " + Text.name(packName.text()) + " is not in use; list it under packs");
    }
    return packName.map(name -> pack.schema(tool));
  }

  private void add(Node node, Consumer<Guardrails.Builder> part) {
    part.accept(guard);
    trial.add(node, part);
  }
}
