package dev.toolguardrails;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.policy.NamedField;
import dev.toolguardrails.internal.policy.PolicyRule;
import dev.toolguardrails.internal.rules.FieldRules;
import dev.toolguardrails.internal.validate.Shape;
import dev.toolguardrails.schema.ToolSchema;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the fields that the user's rules name for a tool, and that its definition lacks. */
final class UndeclaredRuleFields {
  private final Set<String> found = new LinkedHashSet<>();
  private final Set<String> aliases;

  private UndeclaredRuleFields(Set<String> aliases) {
    this.aliases = aliases;
  }

  /** A line for each. */
  static Set<String> of(ResolvedTool tool, RuleBook book) {
    List<ArgumentRules.Layer> layers = tool.rules().layers();
    if (tool.definition() == null
        || (layers.isEmpty()
            && tool.access().equals(Access.OPEN)
            && tool.contract().idempotencyKeyField().isEmpty())) {
      return Set.of();
    }
    UndeclaredRuleFields fields = new UndeclaredRuleFields(tool.rules().aliases().keySet());
    Shape declared = tool.rules().uncurated().validator().shape();
    RuleBook.Entry<ToolSchema> entry = book.schema(tool.id());
    // A pack's optional fields are written for many versions of a tool.
    layers.stream()
        .filter(layer -> layer.condition() != null || entry == null || entry.pack() == null)
        .flatMap(layer -> RuleBook.withActions(layer.rules()))
        .forEach(rules -> fields.compare("a rule", rules.arguments(), declared, Location.ROOT));
    for (PolicyRule rule : tool.access().rules()) {
      rule.argumentRules()
          .forEach(rules -> fields.compare("the policy", rules, declared, Location.ROOT));
      if (rule.effect() instanceof PolicyRule.After after) {
        fields.compare(after.field(), declared);
      }
    }
    tool.access().awaitedBy().forEach(after -> fields.compare(after.earlierField(), declared));
    tool.contract()
        .idempotencyKeyField()
        .ifPresent(
            field -> fields.isDeclared("its contract", Location.ROOT.field(field), declared));
    return fields.found;
  }

  private void compare(@Nullable NamedField field, Shape declared) {
    if (field != null) {
      FieldRules rules = new FieldRules();
      rules.at(field.path().steps());
      compare("the policy", rules, declared, Location.ROOT);
    }
  }

  private void compare(String source, FieldRules rules, Shape declared, Location at) {
    rules
        .fields()
        .forEach(
            (name, field) -> {
              if (isDeclared(source, at.field(name), declared)) {
                compare(source, field, declared.field(name), at.field(name));
              }
            });
    FieldRules items = rules.items();
    if (items != null) {
      compare(source, items, declared.item(0), at.item(0));
    }
  }

  private boolean isDeclared(String source, Location field, Shape parent) {
    String name = requireNonNull(field.key());
    Set<String> names = parent.fieldNames();
    if (names.isEmpty()
        || names.contains(name)
        || (field.up().isRoot() && aliases.contains(name))) {
      return true;
    }
    found.add(
        source
            + " names the field "
            + field.toString().replace("[0]", "[]")
            + ", which the tool does not declare"
            + Linter.guess(name, names));
    return false;
  }
}
