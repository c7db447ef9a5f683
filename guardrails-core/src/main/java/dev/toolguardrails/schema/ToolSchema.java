package dev.toolguardrails.schema;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.pattern.EcmaPattern;
import dev.toolguardrails.internal.rules.Contradictions;
import dev.toolguardrails.internal.rules.FieldPath;
import dev.toolguardrails.internal.rules.FieldRules;
import dev.toolguardrails.internal.rules.RulesHolder;
import dev.toolguardrails.internal.rules.ToolRules;
import dev.toolguardrails.internal.text.Require;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Curated rules for one tool. They add to the tool's own definition, and are found in any letter
 * case and behind an {@code mcp__server__} prefix. Immutable and thread-safe.
 *
 * <p>A field is a name or a path: {@code address.city}, {@code items[].sku} for each item of an
 * array, or {@code address?.city} where the parent may be absent. A backslash makes the next
 * character part of a name. Naming a field in any rule declares it.
 */
public final class ToolSchema extends RulesHolder {
  private final String name;

  private ToolSchema(String name, ToolRules rules) {
    super(rules);
    this.name = name;
  }

  /** Starts rules that accept any arguments. */
  public static Builder named(String tool) {
    return new Builder(Require.text(tool, "tool"), new FieldRules());
  }

  /** The tool's name. */
  public String name() {
    return name;
  }

  /** A builder that starts from these rules. */
  public Builder toBuilder() {
    return Builder.from(name, ToolRules.of(this));
  }

  @Override
  public String toString() {
    return "ToolSchema[" + name + "]";
  }

  /**
   * Builds a {@link ToolSchema}. A bound, type, pattern or hint set again replaces the earlier one.
   * Each method throws {@link IllegalArgumentException} for a value that makes no sense. Not
   * thread-safe.
   */
  public static final class Builder {
    private final String name;
    private final FieldRules arguments;
    private final List<Function<JsonNode, Optional<String>>> checks = new ArrayList<>();
    private final Map<String, String> aliases = new LinkedHashMap<>();
    private final List<String> sensitiveFields = new ArrayList<>();
    private final Map<String, ToolRules> actions = new LinkedHashMap<>();
    private final List<String> inheritedActions = new ArrayList<>();
    private @Nullable JsonNode example;
    private @Nullable URI documentation;
    private ToolRules.@Nullable Carrier carrier;
    private String actionField = ToolRules.DEFAULT_ACTION_FIELD;

    private Builder(String name, FieldRules arguments) {
      this.name = name;
      this.arguments = arguments;
    }

    private static Builder from(String name, ToolRules rules) {
      Builder builder = new Builder(name, rules.arguments().copy());
      builder.checks.addAll(rules.checks());
      builder.aliases.putAll(rules.aliases());
      builder.sensitiveFields.addAll(rules.sensitiveFields());
      builder.actions.putAll(rules.actions());
      builder.inheritedActions.addAll(rules.actions().keySet());
      builder.example = rules.example();
      builder.documentation = rules.documentation();
      builder.carrier = rules.carrier();
      builder.actionField = rules.actionField();
      return builder;
    }

    /**
     * Requires fields, and their parent objects. Null, empty and blank count as missing, even with
     * the blank marker. {@code items[].sku} is required in each item, but does not require the
     * array.
     */
    public Builder required(String... fields) {
      for (String field : fields) {
        List<FieldPath.Step> steps = FieldPath.parse(field).steps();
        FieldPath.Step last = steps.get(steps.size() - 1);
        Require.that(
            last.name() != null && !last.optional(),
            name + ": a required field must end in a name, but is " + field);
        arguments.require(steps);
      }
      return this;
    }

    /** Declares fields that may be left out, and lifts an earlier {@link #required} from them. */
    public Builder optional(String... fields) {
      for (String field : fields) {
        List<FieldPath.Step> steps = FieldPath.parse(field).steps();
        arguments.at(steps);
        arguments
            .at(steps.subList(0, steps.size() - 1))
            .required()
            .remove(steps.get(steps.size() - 1).name());
      }
      return this;
    }

    /** Requires at least one of two or more fields. Each call adds a group. */
    public Builder requiredAny(String... fields) {
      return group(fields, false);
    }

    /** Requires exactly one of two or more fields. Each call adds a group. */
    public Builder exactlyOne(String... fields) {
      return group(fields, true);
    }

    /** Lets required fields be empty or blank, whether these rules or the tool require them. */
    public Builder allowEmpty(String... fields) {
      Stream.of(fields).forEach(field -> rulesOf(field).allowEmpty());
      return this;
    }

    /**
     * Lets fields, and all that is inside them, hold a model's tool-call markup and control tokens,
     * as a chat template does. By default such text is blocked where it looks leaked.
     */
    public Builder allowMarkup(String... fields) {
      Stream.of(fields).forEach(field -> rulesOf(field).allowMarkup());
      return this;
    }

    /** Sets the types a field may have. Without it, a length or pattern implies a string. */
    public Builder type(String field, JsonType type, JsonType... others) {
      ArrayNode types = rulesOf(field).keywords().putArray("type");
      EnumSet.of(type, others).forEach(each -> types.add(each.toString()));
      return this;
    }

    /** Sets the fewest Unicode code points of a string. */
    public Builder minLength(String field, int length) {
      return count(field, "minLength", length);
    }

    /** Sets the most Unicode code points of a string. */
    public Builder maxLength(String field, int length) {
      return count(field, "maxLength", length);
    }

    /** Sets the fewest items of an array. */
    public Builder minItems(String field, int items) {
      return count(field, "minItems", items);
    }

    /** Sets the most items of an array. */
    public Builder maxItems(String field, int items) {
      return count(field, "maxItems", items);
    }

    /** Sets the lowest number allowed. */
    public Builder minimum(String field, Number bound) {
      return bound(field, "minimum", bound);
    }

    /** Sets the highest number allowed. */
    public Builder maximum(String field, Number bound) {
      return bound(field, "maximum", bound);
    }

    /** Sets the only values a field may have: strings, numbers, booleans, null or JSON nodes. */
    public Builder allowedValues(String field, Object... values) {
      Require.that(values.length > 0, name + ": " + field + " needs at least one allowed value");
      rulesOf(field)
          .keywords()
          .set(
              "enum",
              read(
                  "the allowed values of " + field,
                  () -> Json.parse(Json.write(Arrays.asList(values)))));
      return this;
    }

    /** Sets an ECMA-262 pattern that must be found in a string; anchor it to match the whole. */
    public Builder pattern(String field, String regex) {
      rulesOf(field)
          .keywords()
          .put(
              "pattern",
              read("the pattern of " + field, () -> EcmaPattern.compile(regex)).source());
      return this;
    }

    /** Blocks top-level fields that these rules do not name. */
    public Builder closed() {
      arguments.closed(true);
      return this;
    }

    /** Blocks fields of a nested object that these rules do not name. */
    public Builder closed(String field) {
      rulesOf(field).closed(true);
      return this;
    }

    /**
     * Allows top-level fields that nobody declares, unless the tool's definition forbids them in so
     * many words. By default these rules leave that to the definition.
     */
    public Builder open() {
      arguments.closed(false);
      return this;
    }

    /** Like {@link #open()}, for a nested object. */
    public Builder open(String field) {
      rulesOf(field).closed(false);
      return this;
    }

    /** Adds a custom check of a field; see {@code FieldChecks} for ready-made ones. */
    public Builder check(String field, FieldCheck check) {
      rulesOf(field).checks().add(requireNonNull(check, "check")::expectation);
      return this;
    }

    /** Adds a custom check across the fields. */
    public Builder check(ToolCheck check) {
      checks.add(requireNonNull(check, "check")::problem);
      return this;
    }

    /** Sets a sentence that the model reads when it gets this field wrong. */
    public Builder hint(String field, String hint) {
      rulesOf(field).hint(Require.text(hint, "hint"));
      return this;
    }

    /**
     * Says that the tool takes a top-level field under a second name which its definition does not
     * list. The alias is then checked as that field; the call is not changed.
     */
    public Builder alias(String field, String alias) {
      Require.that(!field.equals(alias), name + ": " + field + " cannot be its own alias");
      aliases.put(topLevel(alias), topLevel(field));
      return optional(alias);
    }

    /** Marks fields whose values never appear in a message or event; the name counts anywhere. */
    public Builder sensitive(String... fields) {
      Stream.of(fields).forEach(field -> sensitiveFields.add(FieldPath.parse(field).leaf()));
      return this;
    }

    /**
     * Sets the example arguments shown to the model; by default one is generated. Write free text
     * as {@code <FILL IN: subject>}, so that a copy of the example cannot run. Building a guard
     * fails if the example breaks these rules.
     */
    public Builder example(String json) {
      JsonNode parsed = read("the example", () -> Json.parse(json));
      Require.that(parsed.isObject(), name + ": the example must be a JSON object");
      example = parsed;
      return this;
    }

    /** Sets a link to the tool's documentation, given with each block. */
    public Builder documentation(URI link) {
      documentation = requireNonNull(link, "link");
      return this;
    }

    /** Names the top-level argument that chooses the action; {@code action} by default. */
    public Builder actionField(String field) {
      actionField = Require.text(field, "actionField");
      return this;
    }

    /**
     * Adds rules that apply when the action field has this value. Another letter case does not get
     * round them: it is blocked as a wrong value. An action that came through {@link
     * ToolSchema#toBuilder()} is extended.
     */
    public Builder action(String value, Consumer<Builder> rules) {
      Require.text(value, "action");
      String key =
          actions.keySet().stream().filter(value::equalsIgnoreCase).findFirst().orElse(value);
      ToolRules known = actions.get(key);
      Builder action = known == null ? named(name + " " + value) : from(name + " " + value, known);
      rules.accept(action);
      Require.that(action.actions.isEmpty(), action.name + ": an action cannot have actions");
      Require.that(
          known == null || inheritedActions.remove(key),
          action.name + ": the action already has rules");
      actions.put(key, action.rules());
      return this;
    }

    /**
     * Says that the tool carries other calls, each of which then goes through the whole guard.
     *
     * @param calls where they are: {@code tools[]} for a batch, {@code next} for a single one, or
     *     empty if the arguments themselves hold the name and arguments
     * @param nameField the field of each that names the tool
     * @param argumentsField the field of each that holds the arguments
     */
    public Builder carriesCalls(String calls, String nameField, String argumentsField) {
      FieldPath path = calls.isEmpty() ? new FieldPath(List.of()) : FieldPath.parse(calls);
      carrier =
          new ToolRules.Carrier(
              path,
              Require.text(nameField, "nameField"),
              Require.text(argumentsField, "argumentsField"));
      FieldRules call = arguments.at(path.steps());
      call.required().add(nameField);
      call.at(List.of(new FieldPath.Step(nameField, false)))
          .keywords()
          .putArray("type")
          .add("string");
      call.at(List.of(new FieldPath.Step(argumentsField, false)))
          .keywords()
          .putArray("type")
          .add("object");
      // Markup in a carried call is for that call's own rules to judge.
      call.at(List.of(new FieldPath.Step(argumentsField, false))).allowMarkup();
      return this;
    }

    /**
     * Returns the rules.
     *
     * @throws IllegalArgumentException if two of them contradict each other
     */
    public ToolSchema build() {
      ToolRules rules = rules();
      Contradictions.reject(name, rules);
      return new ToolSchema(name, rules);
    }

    private ToolRules rules() {
      FieldRules copy = arguments.copy();
      if (!actions.isEmpty()) {
        copy.at(List.of(new FieldPath.Step(actionField, false)));
      }
      List<String> secrets = new ArrayList<>(sensitiveFields);
      aliases.keySet().stream()
          .filter(alias -> sensitiveFields.contains(aliases.get(alias)))
          .forEach(secrets::add);
      return new ToolRules(
          copy,
          List.copyOf(checks),
          new LinkedHashMap<>(aliases),
          List.copyOf(secrets),
          example,
          documentation,
          carrier,
          actionField,
          new LinkedHashMap<>(actions));
    }

    private Builder group(String[] fields, boolean exclusive) {
      Require.that(
          Stream.of(fields).distinct().count() == fields.length && fields.length > 1,
          name + ": a group needs two or more different fields");
      arguments.group(Stream.of(fields).map(FieldPath::parse).toList(), exclusive);
      return this;
    }

    private Builder bound(String field, String keyword, Number value) {
      Require.that(
          !Double.isNaN(value.doubleValue()) && !value.toString().endsWith("Infinity"),
          name + ": the " + keyword + " of " + field + " must be finite, but is " + value);
      rulesOf(field).keywords().set(keyword, Json.parse(value.toString()));
      return this;
    }

    private String topLevel(String field) {
      FieldPath path = FieldPath.parse(field);
      Require.that(path.steps().size() == 1, name + ": " + field + " is not a top-level field");
      return path.leaf();
    }

    /** Says whose fault it is when a reader refuses something. */
    private <T> T read(String what, Supplier<T> reader) {
      try {
        return reader.get();
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            name + ": cannot read " + what + ": " + e.getMessage(), e);
      }
    }

    private Builder count(String field, String keyword, int value) {
      rulesOf(field).keywords().put(keyword, Require.atLeast(value, 0, keyword));
      return this;
    }

    private FieldRules rulesOf(String field) {
      return arguments.at(FieldPath.parse(field).steps());
    }
  }
}
