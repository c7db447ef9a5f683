package dev.toolguardrails;

import dev.toolguardrails.internal.feedback.Signature;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.rules.FieldNames;
import dev.toolguardrails.internal.rules.FieldRules;
import dev.toolguardrails.internal.rules.ToolRules;
import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.text.ToolId;
import dev.toolguardrails.internal.validate.Conventions;
import dev.toolguardrails.internal.validate.SchemaCompiler;
import dev.toolguardrails.internal.validate.Validator;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSchema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compiles what a tool's arguments must pass. Thread-safe. */
final class ToolCompiler {

  /**
   * A tool's rules.
   *
   * @param packApplies false if a pack's rule for this name was written for some other tool
   */
  record Compiled(ArgumentRules rules, boolean packApplies) {}

  private final RuleBook book;
  private final Conventions conventions;

  ToolCompiler(Settings settings, RuleBook book) {
    this.book = book;
    this.conventions = settings.conventions();
  }

  /** Compiles a tool, and reports what is not enforced. */
  Compiled compile(ToolId tool, @Nullable ToolDefinition definition, Consumer<String> report) {
    Validator validator = Validator.ofAnything(conventions);
    List<String> problems = List.of();
    if (definition != null) {
      SchemaCompiler.Compiled schema =
          SchemaCompiler.compile(definition.inputSchema(), conventions);
      validator = Validator.of(schema.schema(), conventions);
      problems = schema.problems();
      problems.forEach(report);
    }
    RuleBook.Entry<ToolSchema> entry = book.schema(tool);
    boolean fits =
        entry == null
            || entry.pack() == null
            || (definition == null
                ? isSpecific(entry.value(), tool)
                : fits(entry, validator, report));
    List<ArgumentRules.Layer> layers = new ArrayList<>();
    if (entry != null && fits) {
      layers.add(new ArgumentRules.Layer(ToolRules.of(entry.value()), null));
    }
    book.conditionals(tool)
        .forEach(
            rule ->
                layers.add(new ArgumentRules.Layer(ToolRules.of(rule.schema()), rule.condition())));
    Map<String, String> aliases = new HashMap<>();
    if (definition != null && !definition.aliases().isEmpty()) {
      aliases.putAll(definition.aliases());
      validator = validator.plus(aliasRules(aliases));
    }
    layers.stream()
        .flatMap(layer -> RuleBook.withActions(layer.rules()))
        .forEach(rules -> aliases.putAll(rules.aliases()));
    // Even a skipped rule says where inner calls are, so that the policy still reaches them.
    ToolRules.Carrier carrier = entry == null ? null : ToolRules.of(entry.value()).carrier();
    Redaction own =
        carrier != null || ArgumentRules.carries(layers)
            ? book.redactionOfAll()
            : new Redaction(book.sensitiveFields(tool));
    Signature signature =
        new Signature(
            definition == null ? tool.name() : definition.name(),
            definition == null ? book.declaredName(tool) : definition.name(),
            validator,
            null,
            null,
            own.plus(namesOfSecrets(aliases, own)));
    return new Compiled(
        new ArgumentRules(
            new ArgumentRules.Rules(signature, carrier, null), layers, problems, aliases),
        fits);
  }

  private static ToolRules aliasRules(Map<String, String> fieldByAlias) {
    ToolSchema.Builder rules = ToolSchema.named("aliases");
    fieldByAlias.forEach(
        (alias, field) -> rules.alias(FieldNames.asPath(field), FieldNames.asPath(alias)));
    return ToolRules.of(rules.build());
  }

  private static List<String> namesOfSecrets(
      Map<String, String> fieldByAlias, Redaction redaction) {
    return fieldByAlias.entrySet().stream()
        .filter(alias -> redaction.hides(alias.getKey()) || redaction.hides(alias.getValue()))
        .flatMap(alias -> Stream.of(alias.getKey(), alias.getValue()))
        .toList();
  }

  /**
   * Any server may have a {@code read}, and with no definition nothing shows that it is the pack's.
   */
  private static boolean isSpecific(ToolSchema rule, ToolId tool) {
    return !tool.isPrefixed() || Spelling.words(rule.name()).size() > 1;
  }

  /** A pack's rule may have been written for some other tool of the same name. */
  private static boolean fits(
      RuleBook.Entry<ToolSchema> entry, Validator definition, Consumer<String> report) {
    Set<String> declared = definition.shape().fieldNames();
    FieldRules rules = ToolRules.of(entry.value()).arguments();
    Stream<List<String>> groups =
        rules.groups().stream()
            .map(
                group ->
                    group.members().stream().map(member -> member.steps().get(0).key()).toList());
    Optional<String> misfit =
        Stream.concat(rules.required().stream().map(List::of), groups)
            .filter(alternatives -> alternatives.stream().noneMatch(declared::contains))
            .findFirst()
            .map(
                needed ->
                    "the "
                        + entry.pack()
                        + " pack's rule is skipped: it needs "
                        + String.join(" or ", needed)
                        + ", which the tool does not declare");
    misfit.ifPresent(report);
    return misfit.isEmpty();
  }
}
