package dev.toolguardrails.internal.repair;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.internal.validate.Shape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Moves values that stand under the wrong key. */
public final class KeyFixes {
  /** Any other lone key, such as "exclude", may carry a meaning that unwrapping would lose. */
  private static final Set<String> WRAPPERS =
      Set.of(
          "arguments",
          "argument",
          "args",
          "arg",
          "arg0",
          "kwargs",
          "parameters",
          "parameter",
          "params",
          "input",
          "inputs",
          "toolinput",
          "toolargs",
          "actioninput");

  /** These may as well be real fields of a tool whose fields are not all known. */
  private static final Set<String> LIKELY_WRAPPERS =
      Set.of(
          "properties",
          "request",
          "payload",
          "body",
          "data",
          "json",
          "fields",
          "options",
          "value",
          "values");

  private KeyFixes() {}

  /** The object under the arguments' only key, if the tool has no such field. */
  public static Optional<ObjectNode> wrapped(JsonNode arguments, Shape shape, JsonLimits limits) {
    if (arguments.size() != 1) {
      return Optional.empty();
    }
    String key = Json.keys(arguments).get(0);
    JsonNode inside = ValueFixes.unquoted(arguments.get(key), limits).orElse(arguments.get(key));
    return inside instanceof ObjectNode object && sameButForCase(key, shape.fieldNames()).isEmpty()
        ? Optional.of(object)
        : Optional.empty();
  }

  /** Whether a key says no more than "these are the arguments". */
  static boolean isWrapper(String key, String tool, boolean knownToBeNoField) {
    String squashed = Spelling.squash(key);
    return WRAPPERS.contains(squashed)
        || (knownToBeNoField && LIKELY_WRAPPERS.contains(squashed))
        || squashed.equals(Spelling.squash(ToolNames.withoutServer(tool)));
  }

  /** The declared field for each undeclared key that is its only other spelling in the object. */
  static Map<String, String> recased(JsonNode object, Set<String> declared) {
    Map<String, List<String>> strangers = new HashMap<>();
    for (String key : Json.keys(object)) {
      if (!declared.contains(key)) {
        strangers.computeIfAbsent(caseless(key), same -> new ArrayList<>(1)).add(key);
      }
    }
    Map<String, String> renamed = new LinkedHashMap<>();
    for (String field : declared) {
      List<String> keys = strangers.getOrDefault(caseless(field), List.of());
      if (keys.size() == 1 && !object.has(field) && sameButForCase(field, declared).size() == 1) {
        renamed.put(keys.get(0), field);
      }
    }
    return renamed;
  }

  /** Renames keys in place and keeps their order. A key whose new name is taken stays. */
  public static void rename(ObjectNode object, Map<String, String> names) {
    Map<String, JsonNode> fields = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      String name = names.getOrDefault(field.getKey(), field.getKey());
      fields.put(
          object.has(name) || fields.containsKey(name) ? field.getKey() : name, field.getValue());
    }
    object.removeAll().setAll(fields);
  }

  private static List<String> sameButForCase(String key, Set<String> declared) {
    String wanted = caseless(key);
    return declared.stream().filter(field -> caseless(field).equals(wanted)).toList();
  }

  /** Other signs stay, since "price>" is not "price". */
  private static String caseless(String key) {
    return ToolNames.fold(key).replace("_", "").replace("-", "").replace(" ", "");
  }
}
