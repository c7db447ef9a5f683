package dev.toolguardrails.config;

import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.policy.Rule;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/** Reads one item of {@code policy.rules}: its tools, its conditions, and what it does. */
final class PolicyRuleReader {
  private static final List<String> EFFECTS = List.of("deny", "ask", "rate", "after");
  private static final List<String> KEYS = RulesReader.plus(EFFECTS, "tools", "when", "unless");
  private static final String[] ARGUMENT_KEYS = {
    "fields", "required", "optional", "requiredAny", "exactlyOne", "closed"
  };
  private static final List<String> CONDITION_KEYS =
      RulesReader.plus(ConditionReader.KEYS, ARGUMENT_KEYS);
  private static final List<String> RATE_KEYS = List.of("calls", "window", "per");
  private static final List<String> AFTER_KEYS = List.of("tool", "field", "earlierField");

  private PolicyRuleReader() {}

  static Rule read(Node node) {
    Node tools = node.withKeys(KEYS).get("tools");
    Rule.Builder rule =
        tools.map(globs -> Rule.on(globs.isList() ? globs.texts() : new String[] {globs.text()}));
    Node when = node.find("when");
    if (when != null) {
      when.read(condition -> when(checked(condition), rule));
    }
    Node unless = node.find("unless");
    if (unless != null) {
      if (unless.oneOrMore().isEmpty()) {
        throw unless.error("unless is empty; list a condition or remove it");
      }
      unless.oneOrMore().forEach(each -> each.read(one -> unless(checked(one), rule)));
    }
    return effect(node).map(effect -> finish(effect, rule));
  }

  private static void when(Node condition, Rule.Builder rule) {
    rule.when(ConditionReader.caller(condition));
    if (isAboutArguments(condition)) {
      rule.whenArguments(rules -> RulesReader.addTo(rules, condition));
    }
  }

  private static void unless(Node condition, Rule.Builder rule) {
    Predicate<ToolCall> caller = ConditionReader.caller(condition);
    if (isAboutArguments(condition)) {
      rule.unless(caller, rules -> RulesReader.addTo(rules, condition));
    } else {
      rule.unless(caller);
    }
  }

  private static boolean isAboutArguments(Node condition) {
    return !ConditionReader.KEYS.containsAll(condition.entries().stream().map(Node::key).toList());
  }

  /** The condition, once it is known to hold nothing that would silently have no effect. */
  private static Node checked(Node condition) {
    if (condition.withKeys(CONDITION_KEYS).entries().isEmpty()) {
      throw condition.error(
          condition.key() + " is empty; give it fields, agents, scopes or attributes");
    }
    Node fields = condition.find("fields");
    for (Node field : fields == null ? List.<Node>of() : fields.entries()) {
      if (field.entries().isEmpty()) {
        throw field.error(Text.name(field.key()) + " is empty; say what its value must be");
      }
      for (Node entry : field.entries()) {
        if (entry.key().equals("sensitive") || entry.key().equals("hint")) {
          throw entry.error(entry.key() + " does nothing in a condition; move it under tools");
        }
      }
    }
    return condition;
  }

  private static Node effect(Node rule) {
    List<Node> effects =
        rule.entries().stream().filter(entry -> EFFECTS.contains(entry.key())).toList();
    if (effects.isEmpty()) {
      throw rule.error("a rule does nothing; give it deny, ask, rate or after");
    }
    if (effects.size() > 1) {
      throw effects
          .get(1)
          .error(
              "a rule has both %s and %s; make it two rules"
                  .formatted(effects.get(0).key(), effects.get(1).key()));
    }
    return effects.get(0);
  }

  private static Rule finish(Node effect, Rule.Builder rule) {
    return switch (effect.key()) {
      case "deny" -> rule.deny(reason(effect));
      case "ask" -> rule.ask(reason(effect));
      case "rate" -> rate(effect.withKeys(RATE_KEYS), rule);
      case "after" -> effect.isMapping() ? after(effect, rule) : rule.after(effect.text());
      default -> throw effect.unhandled();
    };
  }

  /** Above all, {@code deny: false} must not deny with the reason "false". */
  private static String reason(Node effect) {
    if (!effect.json().isTextual()) {
      throw effect.error(effect.key() + " takes the reason that the model reads; write a sentence");
    }
    return effect.text().strip();
  }

  private static Rule rate(Node rate, Rule.Builder rule) {
    int calls = rate.get("calls").integer();
    Duration window = rate.get("window").duration();
    Node per = rate.get("per");
    if (per.isMapping()) {
      return rule.ratePer(
          per.withKeys(List.of("attribute")).get("attribute").text(), calls, window);
    }
    return switch (per.text()) {
      case "agent" -> rule.ratePerAgent(calls, window);
      case "run" -> rule.ratePerRun(calls, window);
      default -> throw per.error("per must be agent, run, or an attribute: {attribute: user}");
    };
  }

  private static Rule after(Node after, Rule.Builder rule) {
    String tool = after.withKeys(AFTER_KEYS).get("tool").text();
    Node earlierField = after.find("earlierField");
    if (earlierField != null) {
      return rule.after(tool, after.get("field").text(), earlierField.text());
    }
    Node field = after.find("field");
    return field == null ? rule.after(tool) : rule.after(tool, field.text());
  }
}
