package dev.toolguardrails.config;

import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Progression;
import java.util.List;

/** Reads the {@code enforcement} section. The levels of tools and actions stand with the tools. */
final class EnforcementReader {
  private static final List<String> KEYS =
      List.of("level", "agents", "rollout", "killSwitch", "progression");
  private static final List<String> ROLLOUT_KEYS = List.of("percent", "others");
  private static final List<String> PROGRESSION_KEYS =
      List.of("keepAbove", "raiseAbove", "minCalls", "window", "warnAfter", "strictAfter");

  private EnforcementReader() {}

  static void read(Node node, Enforcement.Builder enforcement) {
    node.forEach(KEYS, entry -> setting(entry, enforcement));
  }

  static Level level(Node node) {
    return node.choice(Level.values());
  }

  private static void setting(Node entry, Enforcement.Builder enforcement) {
    switch (entry.key()) {
      case "level" -> enforcement.level(level(entry));
      case "agents" ->
          entry.entries().forEach(agent -> enforcement.agent(agent.key(), level(agent)));
      case "rollout" -> rollout(entry.withKeys(ROLLOUT_KEYS), enforcement);
      case "killSwitch" -> {
        boolean engaged = entry.flag();
        enforcement.killSwitch(() -> engaged);
      }
      case "progression" -> {
        Progression.Builder progression = Progression.builder();
        entry.forEach(PROGRESSION_KEYS, threshold -> threshold(threshold, progression));
        enforcement.progression(progression.build());
      }
      default -> throw entry.unhandled();
    }
  }

  private static void rollout(Node rollout, Enforcement.Builder enforcement) {
    Node others = rollout.find("others");
    Level cap = others == null ? Level.SOFT : level(others);
    rollout.get("percent").read(percent -> enforcement.rollout(percent.integer(), cap));
  }

  private static void threshold(Node entry, Progression.Builder progression) {
    switch (entry.key()) {
      case "keepAbove" -> progression.keepAbove(entry.number().doubleValue());
      case "raiseAbove" -> progression.raiseAbove(entry.number().doubleValue());
      case "minCalls" -> progression.minCalls(entry.integer());
      case "window" -> progression.window(entry.integer());
      case "warnAfter" -> progression.warnAfter(entry.integer());
      case "strictAfter" -> progression.strictAfter(entry.integer());
      default -> throw entry.unhandled();
    }
  }
}
