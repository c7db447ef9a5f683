package dev.toolguardrails;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.rules.FieldRules;
import dev.toolguardrails.internal.rules.ToolRules;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.Validator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the mistakes that must stop a guard from being built. */
final class BuildChecks {
  private BuildChecks() {}

  /**
   * Checks the curated rules, and where asked, the definitions.
   *
   * @throws IllegalArgumentException naming the tool and the mistake
   */
  static void run(Settings settings, RuleBook book, ToolResolver resolver) {
    PolicyWarnings.ofEntries(settings.policy);
    Validator anything = Validator.ofAnything(settings.conventions());
    book.allSchemas()
        .forEach(
            schema -> {
              ToolRules rules = ToolRules.of(schema);
              check(schema.name(), rules, rules.example(), anything);
              for (Map.Entry<String, ToolRules> action : rules.actions().entrySet()) {
                JsonNode example = action.getValue().example();
                if (example == null
                    && rules.example() != null
                    && action
                        .getKey()
                        .equals(new ArgumentRules.Layer(rules, null).action(rules.example()))) {
                  example = rules.example();
                }
                check(
                    schema.name() + " " + action.getKey(),
                    rules.forAction(action.getKey()),
                    example,
                    anything);
              }
            });
    if (settings.has(Settings.Option.REJECT_BROKEN_SCHEMAS)) {
      Stream.concat(
              Stream.ofNullable(settings.tools).flatMap(tools -> tools.definitions().stream()),
              settings.overrides.values().stream())
          .forEach(
              definition -> {
                List<String> problems =
                    resolver.examine(definition, problem -> {}).rules().problems();
                Require.that(
                    problems.isEmpty(),
                    Text.name(definition.name()) + ": " + String.join("; ", problems));
              });
    }
  }

  private static void check(
      String tool, ToolRules rules, @Nullable JsonNode example, Validator anything) {
    Validator validator = anything.plus(rules);
    List<Fault> faults = example == null ? List.of() : validator.faultsOfExample(example);
    if (!faults.isEmpty()) {
      Fault fault = faults.get(0);
      throw new IllegalArgumentException(
          tool
              + ": the example breaks its own rules: "
              + fault.kind().code()
              + (fault.at().isRoot() ? "" : " at " + fault.at()));
    }
    checkAllowedValues(tool, rules.arguments(), Location.ROOT, validator);
  }

  private static void checkAllowedValues(
      String tool, FieldRules rules, Location at, Validator validator) {
    for (JsonNode value : rules.keywords().path("enum")) {
      Require.that(
          validator.shape().at(at).accepts(value, at),
          tool + ": " + at + " allows " + Json.write(value) + ", which breaks its other rules");
    }
    rules
        .fields()
        .forEach((name, field) -> checkAllowedValues(tool, field, at.field(name), validator));
    FieldRules items = rules.items();
    if (items != null) {
      checkAllowedValues(tool, items, at.item(0), validator);
    }
  }
}
