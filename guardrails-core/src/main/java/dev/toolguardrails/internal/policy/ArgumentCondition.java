package dev.toolguardrails.internal.policy;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.rules.Doubt;
import dev.toolguardrails.internal.rules.FieldNames;
import dev.toolguardrails.internal.rules.FieldRules;
import dev.toolguardrails.internal.rules.ToolRules;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.validate.Conventions;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.Validator;
import dev.toolguardrails.schema.ToolSchema;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Curated rules used as a condition. The validator says what is wrong; this class tells a value
 * that plainly does not fit from one that cannot be judged. Immutable and thread-safe.
 */
public final class ArgumentCondition {
  private final ToolRules rules;
  private final Validator validator;

  private ArgumentCondition(ToolRules rules) {
    this.rules = rules;
    this.validator = Validator.ofAnything(Conventions.PLAIN).plus(rules);
  }

  /**
   * The condition that the arguments fit these rules.
   *
   * @throws IllegalArgumentException if the rules say nothing, or what only a tool's rules can
   */
  public static ArgumentCondition of(Consumer<ToolSchema.Builder> written) {
    ToolRules asWritten = build(List.of(), written);
    Require.that(
        asWritten.actions().isEmpty() && asWritten.carrier() == null,
        "a condition cannot have actions or carry calls; give the action's field allowed values");
    Require.that(
        constrains(asWritten.arguments()) || !asWritten.checks().isEmpty(),
        "a condition on arguments must say something of a field");
    // Fields start out required, so that optional() has something to lift.
    return new ArgumentCondition(build(constrained("", asWritten.arguments()).toList(), written));
  }

  FieldRules fields() {
    return rules.arguments();
  }

  /** Whether the arguments fit, and nothing in them can be read in a second way. */
  boolean surelyHolds(SentArguments arguments) {
    SentArguments sent = normalised(arguments);
    if (!sent.tree().isObject() || isAmbiguous(fields(), Location.ROOT, sent)) {
      return false;
    }
    Validator.Result result = validator.validate(sent.tree());
    return result.isValid() && result.checkFailure() == null;
  }

  /** Whether nothing in the arguments rules out that they fit. */
  boolean mayHold(SentArguments arguments) {
    SentArguments sent = normalised(arguments);
    if (!sent.tree().isObject()) {
      return true;
    }
    Set<Location> misfits =
        validator.validate(sent.tree()).faults().stream()
            .filter(ArgumentCondition::isPlainMisfit)
            .map(Fault::at)
            .collect(toSet());
    return !isRuledOut(fields(), Location.ROOT, sent, misfits);
  }

  private static boolean isRuledOut(
      FieldRules rules, Location at, SentArguments sent, Set<Location> misfits) {
    JsonNode value = at.in(sent.tree());
    FieldRules items = rules.items();
    if (misfits.contains(at)) {
      return true;
    }
    if (items != null && constrains(items) && value.isArray()) {
      return IntStream.range(0, value.size())
          .allMatch(i -> isRuledOut(items, at.item(i), sent, misfits));
    }
    return value.isObject()
        && judged(rules)
            .filter(field -> !sent.isAmbiguous(value, at.isRoot(), field.getKey()))
            .anyMatch(
                field ->
                    value.has(field.getKey())
                        ? isRuledOut(field.getValue(), at.field(field.getKey()), sent, misfits)
                        : !rules.required().contains(field.getKey()));
  }

  private static boolean isAmbiguous(FieldRules rules, Location at, SentArguments sent) {
    JsonNode value = at.in(sent.tree());
    FieldRules items = rules.items();
    if (items != null && value.isArray()) {
      return IntStream.range(0, value.size()).anyMatch(i -> isAmbiguous(items, at.item(i), sent));
    }
    return judged(rules)
        .anyMatch(
            field ->
                sent.isAmbiguous(value, at.isRoot(), field.getKey())
                    || isAmbiguous(field.getValue(), at.field(field.getKey()), sent));
  }

  /** Whether the value has the right type, and no lenient tool could read it as one that fits. */
  private static boolean isPlainMisfit(Fault fault) {
    JsonNode value = fault.value();
    return switch (fault.kind()) {
      case VALUE ->
          fault.allowed().isEmpty()
              || (fault.allowed().stream()
                      .anyMatch(listed -> listed.getNodeType() == value.getNodeType())
                  && fault.allowed().stream()
                      .noneMatch(
                          listed -> listed.asText().equalsIgnoreCase(value.asText().strip())));
      case CHECK -> value.isTextual() && !Doubt.isIn(fault.expected());
      case RULE -> fault.at().isRoot();
      default -> false;
    };
  }

  /** The arguments without nulls, which count as absent, and with the condition's own aliases. */
  private SentArguments normalised(SentArguments sent) {
    Map<String, String> aliases = new HashMap<>(sent.aliases());
    aliases.putAll(rules.aliases());
    return new SentArguments(withoutNulls(fields(), sent.tree()), aliases);
  }

  private static JsonNode withoutNulls(@Nullable FieldRules rules, JsonNode value) {
    if (rules == null || !value.isContainerNode()) {
      return value;
    }
    if (value.isArray()) {
      return Json.array()
          .addAll(Json.values(value).map(item -> withoutNulls(rules.items(), item)).toList());
    }
    ObjectNode copy = Json.object();
    for (Map.Entry<String, JsonNode> field : value.properties()) {
      if (!field.getValue().isNull()) {
        copy.set(
            field.getKey(), withoutNulls(rules.fields().get(field.getKey()), field.getValue()));
      }
    }
    return copy;
  }

  private static ToolRules build(List<String> required, Consumer<ToolSchema.Builder> written) {
    ToolSchema.Builder builder =
        ToolSchema.named("condition").required(required.toArray(String[]::new));
    written.accept(builder);
    return ToolRules.of(builder.build());
  }

  /**
   * The paths of the fields that the rules say something of, each step short of the last optional.
   */
  private static Stream<String> constrained(String path, FieldRules rules) {
    FieldRules items = rules.items();
    Stream<String> inItems = items == null ? Stream.empty() : constrained(path + "[]", items);
    String parent = path.isEmpty() ? "" : path + (path.endsWith("[]") ? "." : "?.");
    return Stream.concat(
        inItems,
        judged(rules)
            .flatMap(
                field -> {
                  String child = parent + FieldNames.asPath(field.getKey());
                  return Stream.concat(Stream.of(child), constrained(child, field.getValue()));
                }));
  }

  private static Stream<Map.Entry<String, FieldRules>> judged(FieldRules rules) {
    return rules.fields().entrySet().stream()
        .filter(field -> constrains(field.getValue()) || rules.required().contains(field.getKey()));
  }

  private static boolean constrains(FieldRules rules) {
    FieldRules items = rules.items();
    return !rules.keywords().isEmpty()
        || !rules.checks().isEmpty()
        || !rules.groups().isEmpty()
        || Boolean.TRUE.equals(rules.closed())
        || (items != null && constrains(items))
        || judged(rules).findAny().isPresent();
  }
}
