package dev.toolguardrails.config;

import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Glob;
import dev.toolguardrails.internal.text.Text;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Reads a condition on a call's context. Every part that is given must hold. */
final class ConditionReader {
  static final List<String> KEYS = List.of("agents", "scopes", "attributes");

  private Predicate<ToolCall> condition = call -> true;

  private ConditionReader() {}

  /** The condition of a mapping that has {@code when}, {@code unless} or both. */
  static Predicate<ToolCall> read(Node rule) {
    Node when = rule.find("when");
    Node unless = rule.find("unless");
    if (unless == null) {
      return parts(rule.get("when"));
    }
    return when == null ? parts(unless).negate() : parts(when).and(parts(unless).negate());
  }

  /** The condition of the {@link #KEYS} of a mapping, whose other keys are left alone. */
  static Predicate<ToolCall> caller(Node node) {
    ConditionReader reader = new ConditionReader();
    for (Node entry : node.entries()) {
      if (KEYS.contains(entry.key())) {
        entry.read(reader::part);
      }
    }
    return reader.condition;
  }

  private static Predicate<ToolCall> parts(Node node) {
    if (node.entries().isEmpty()) {
      throw node.error(node.key() + " is empty; give it agents, scopes or attributes");
    }
    return caller(node.withKeys(KEYS));
  }

  private void part(Node entry) {
    switch (entry.key()) {
      case "agents" -> matches(entry, ToolCall::agentId);
      case "scopes" -> {
        List<String> scopes = values(entry);
        condition = condition.and(call -> call.scopes().containsAll(scopes));
      }
      case "attributes" -> {
        for (Node attribute : entry.entries()) {
          String name = attribute.key();
          matches(attribute, call -> Optional.ofNullable(call.attributes().get(name)));
        }
      }
      default -> throw entry.unhandled();
    }
  }

  private void matches(Node entry, Function<ToolCall, Optional<String>> fact) {
    List<Glob> globs = values(entry).stream().map(Glob::new).toList();
    Predicate<String> fits = value -> globs.stream().anyMatch(glob -> glob.matches(value));
    condition = condition.and(call -> fact.apply(call).filter(fits).isPresent());
  }

  private static List<String> values(Node entry) {
    if (entry.items().isEmpty()) {
      throw entry.error(Text.name(entry.key()) + " is empty; list a value or remove it");
    }
    return List.of(entry.texts());
  }
}
