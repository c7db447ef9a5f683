package dev.toolguardrails.internal.rules;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything a curated schema says about a tool.
 *
 * @param aliases the field that each alias stands for
 * @param actions the further rules for each value of {@code actionField}
 */
public record ToolRules(
    FieldRules arguments,
    List<Function<JsonNode, Optional<String>>> checks,
    Map<String, String> aliases,
    List<String> sensitiveFields,
    @Nullable JsonNode example,
    @Nullable URI documentation,
    @Nullable Carrier carrier,
    String actionField,
    Map<String, ToolRules> actions) {

  /** The argument that chooses the action, unless a rule names another. */
  public static final String DEFAULT_ACTION_FIELD = "action";

  /** Where a tool holds other calls; an empty {@code calls} path means its arguments are one. */
  public record Carrier(FieldPath calls, String nameField, String argumentsField) {}

  public static ToolRules of(RulesHolder schema) {
    return schema.rules;
  }

  /** These rules with those of one of the {@link #actions} added. */
  public ToolRules forAction(String action) {
    ToolRules more = requireNonNull(actions.get(action));
    FieldRules sum = arguments.plus(more.arguments);
    sum.at(List.of(new FieldPath.Step(actionField, false))).keywords().putArray("enum").add(action);
    sum.required().add(actionField);
    Map<String, String> allAliases = new LinkedHashMap<>(aliases);
    allAliases.putAll(more.aliases);
    return new ToolRules(
        sum,
        Stream.concat(checks.stream(), more.checks.stream()).toList(),
        allAliases,
        Stream.concat(sensitiveFields.stream(), more.sensitiveFields.stream()).toList(),
        more.example == null ? example : more.example,
        more.documentation == null ? documentation : more.documentation,
        more.carrier == null ? carrier : more.carrier,
        actionField,
        Map.of());
  }
}
