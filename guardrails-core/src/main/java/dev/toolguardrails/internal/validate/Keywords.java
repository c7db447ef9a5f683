package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.pattern.Dialects;
import dev.toolguardrails.internal.pattern.EcmaPattern;
import dev.toolguardrails.internal.text.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads one schema object's keywords, and reports those that are broken instead of failing. */
final class Keywords {
  private static final Set<String> SINCE_2019 =
      Set.of(
          "prefixItems",
          "unevaluatedItems",
          "unevaluatedProperties",
          "dependentRequired",
          "dependentSchemas",
          "minContains",
          "maxContains");

  private final JsonNode node;
  private final Location at;
  private final SchemaCompiler compiler;

  Keywords(JsonNode node, Location at, SchemaCompiler compiler) {
    this.node = node;
    this.at = at;
    this.compiler = compiler;
  }

  JsonNode get(String keyword) {
    JsonNode value = node.path(keyword);
    return !value.isMissingNode() && compiler.isLegacy() && SINCE_2019.contains(keyword)
        ? MissingNode.getInstance()
        : value;
  }

  boolean has(String keyword) {
    return !get(keyword).isMissingNode();
  }

  /** Whether the keyword is there and usable. Serialisers write null for one that is not set. */
  boolean is(String keyword, Predicate<JsonNode> usable, String expected) {
    JsonNode value = get(keyword);
    if (value.isMissingNode() || value.isNull()) {
      return false;
    }
    if (!usable.test(value)) {
      problem(keyword, "must be " + expected);
      return false;
    }
    return true;
  }

  int count(String keyword, int otherwise) {
    if (!is(
        keyword,
        value -> Types.of(value) == Types.INTEGER && value.decimalValue().signum() >= 0,
        "a whole number, 0 or more")) {
      return otherwise;
    }
    return get(keyword).decimalValue().min(BigDecimal.valueOf(Integer.MAX_VALUE)).intValue();
  }

  @Nullable EcmaPattern pattern(String keyword, String source) {
    try {
      EcmaPattern pattern = EcmaPattern.compile(source);
      Optional<String> foreign =
          compiler.readsAsWritten() ? Optional.empty() : Dialects.foreignPart(pattern);
      foreign.ifPresent(
          part ->
              problem(
                  keyword,
                  Text.quote(source, 80)
                      + " is written in another dialect than ECMA-262: it has "
                      + part));
      return foreign.isPresent() ? null : pattern;
    } catch (IllegalArgumentException e) {
      problem(
          keyword,
          Text.quote(source, 80)
              + " is not an ECMA-262 pattern: "
              + Text.line(String.valueOf(e.getMessage()), 200));
      return null;
    }
  }

  @Nullable Schema schema(String keyword) {
    return has(keyword) && !get(keyword).isNull()
        ? compiler.compile(get(keyword), at.field(keyword))
        : null;
  }

  List<Schema> schemas(String keyword) {
    if (!is(keyword, JsonNode::isArray, "an array of schemas")) {
      return List.of();
    }
    List<Schema> schemas = new ArrayList<>();
    get(keyword)
        .forEach(
            item -> schemas.add(compiler.compile(item, at.field(keyword).item(schemas.size()))));
    return List.copyOf(schemas);
  }

  Map<String, Schema> schemasByName(String keyword) {
    if (!is(keyword, JsonNode::isObject, "an object")) {
      return Map.of();
    }
    Map<String, Schema> schemas = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> entry : get(keyword).properties()) {
      if (!keyword.equals("dependencies") || !entry.getValue().isArray()) {
        schemas.put(
            entry.getKey(),
            compiler.compile(entry.getValue(), at.field(keyword).field(entry.getKey())));
      }
    }
    return schemas;
  }

  Composition.@Nullable Reference reference() {
    for (String dynamic : List.of("$dynamicRef", "$recursiveRef")) {
      if (has(dynamic)) {
        problem(dynamic, "dynamic references are not supported");
        return new Composition.Reference();
      }
    }
    return is("$ref", JsonNode::isTextual, "a string")
        ? compiler.reference(node, at.field("$ref"))
        : null;
  }

  /** Whether this schema is a test, where accepting more may block more. */
  boolean isCondition() {
    return at.steps().stream()
        .anyMatch(
            step ->
                ("if".equals(step.key()) || "not".equals(step.key()))
                    && !"properties".equals(step.up().key()));
  }

  /** Whether nothing was left out of the subschemas under a keyword. */
  boolean isWhole(String keyword) {
    return !has(keyword) || !compiler.hasProblemWithin(at.field(keyword));
  }

  void problem(String keyword, String what) {
    compiler.problem(at.field(keyword), what);
  }
}
