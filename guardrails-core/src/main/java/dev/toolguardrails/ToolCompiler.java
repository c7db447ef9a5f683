package dev.toolguardrails;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolguardrails.audit.GuardStats;
import dev.toolguardrails.internal.feedback.Signature;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.rules.FieldRules;
import dev.toolguardrails.internal.rules.LastCompiled;
import dev.toolguardrails.internal.rules.ToolRules;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.internal.validate.Conventions;
import dev.toolguardrails.internal.validate.SchemaCompiler;
import dev.toolguardrails.internal.validate.Validator;
import dev.toolguardrails.schema.ToolDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compiles each tool's definition and rules once, and keeps a bounded number. Thread-safe. */
final class ToolCompiler {
  private final RuleBook book;
  private final Counters counters;
  private final Conventions conventions;
  private final Cache<Object, Tool> compiled;

  /** Tells this guard's tools from another's, without keeping either guard alive. */
  private final Object mark = new Object();

  ToolCompiler(Settings settings, RuleBook book, Counters counters) {
    this.book = book;
    this.counters = counters;
    this.conventions = settings.conventions();
    this.compiled =
        Caffeine.newBuilder().maximumSize(settings.schemaCacheSize).executor(Runnable::run).build();
  }

  /** The tool with a definition, or else with no more than a name. */
  Tool tool(String name, @Nullable ToolDefinition definition) {
    if (definition == null) {
      // Invented names have nothing to compile, and must not crowd real ones out of the cache.
      return book.declaredName(name) == null
          ? compile(name, null, problem -> {})
          : cached(name, name, null);
    }
    if (LastCompiled.of(definition) instanceof Tool tool && tool.isFrom(mark)) {
      counters.add(GuardStats.Count.SCHEMA_CACHE_HITS);
      return tool;
    }
    Tool tool = cached(definition, definition.name(), definition);
    LastCompiled.set(definition, tool);
    return tool;
  }

  private Tool cached(Object key, String name, @Nullable ToolDefinition definition) {
    Tool tool = compiled.getIfPresent(key);
    counters.add(
        tool == null ? GuardStats.Count.SCHEMA_CACHE_MISSES : GuardStats.Count.SCHEMA_CACHE_HITS);
    return tool != null
        ? tool
        : compiled.get(
            key, same -> compile(name, definition, problem -> Log.schemaProblem(name, problem)));
  }

  /** Compiles a tool anew, and reports what is not enforced. */
  Tool compile(String name, @Nullable ToolDefinition offered, Consumer<String> report) {
    String fullName =
        ToolNames.withServer(name, offered == null ? null : offered.server().orElse(null));
    ToolDefinition override = book.override(fullName);
    ToolDefinition definition = override == null ? offered : override;
    Validator validator = Validator.ofAnything(conventions);
    List<String> problems = List.of();
    if (definition != null) {
      SchemaCompiler.Compiled schema = SchemaCompiler.compile(definition.inputSchema());
      validator = Validator.of(schema.schema(), conventions);
      problems = schema.problems();
      problems.forEach(report);
    }
    RuleBook.Entry entry = book.entry(fullName);
    List<Tool.Layer> layers = new ArrayList<>();
    if (entry != null && (definition == null || fits(entry, validator, report))) {
      layers.add(new Tool.Layer(ToolRules.of(entry.schema()), null));
    }
    book.conditionals(fullName)
        .forEach(rule -> layers.add(new Tool.Layer(ToolRules.of(rule.schema()), rule.condition())));

    // Even a skipped rule says where inner calls are, so that the policy still reaches them.
    ToolRules.Carrier carrier = entry == null ? null : ToolRules.of(entry.schema()).carrier();
    Redaction redaction =
        carrier != null || carries(layers)
            ? book.redactionOfAll()
            : new Redaction(book.sensitiveFields(fullName));
    Signature signature =
        new Signature(
            name,
            offered == null ? book.declaredName(name) : offered.name(),
            validator,
            null,
            null,
            redaction);
    return new Tool(new Tool.Rules(signature, carrier, null), layers, problems, mark);
  }

  private static boolean carries(List<Tool.Layer> layers) {
    return layers.stream()
        .flatMap(layer -> RuleBook.withActions(layer.rules()))
        .anyMatch(rules -> rules.carrier() != null);
  }

  /** A pack's rule may have been written for some other tool of the same name. */
  private static boolean fits(RuleBook.Entry entry, Validator definition, Consumer<String> report) {
    if (entry.pack() == null) {
      return true;
    }
    Set<String> declared = definition.shape().fieldNames();
    FieldRules rules = ToolRules.of(entry.schema()).arguments();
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
