package dev.toolguardrails.springai.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Small changes to the schemas that Spring AI gives. A broken one is left for the guard to name.
 */
final class Schemas {
  private static final String PROPERTIES = "properties";

  private Schemas() {}

  static boolean areSame(String one, String other) {
    return one.equals(other) || parse(one).equals(parse(other));
  }

  /**
   * Spring AI's MCP client gives a free-form tool an empty list of fields, which would read as a
   * tool that takes none.
   */
  static String open(String schema) {
    return parse(schema) instanceof ObjectNode root
            && root.has(PROPERTIES)
            && root.get(PROPERTIES).isEmpty()
            && !root.has("additionalProperties")
        ? Json.write(root.without(PROPERTIES))
        : schema;
  }

  static String withAnyField(String schema) {
    return parse(schema) instanceof ObjectNode root
        ? Json.write(root.put("additionalProperties", true))
        : schema;
  }

  /**
   * The schema of a decorated tool, with the fields that its decorator adds.
   *
   * @return null if the decorator changes more than that, and so may convert the arguments
   */
  static @Nullable String extend(String enforced, String inner, String outer) {
    if (areSame(inner, outer)) {
      return enforced;
    }
    JsonNode own = parse(inner).path(PROPERTIES);
    JsonNode all = parse(outer).path(PROPERTIES);
    if (all.size() <= own.size()
        || !Json.keys(own).stream().allMatch(name -> own.get(name).equals(all.get(name)))
        || !(parse(enforced) instanceof ObjectNode extended)) {
      return null;
    }
    List<String> required = Json.strings(parse(outer).path("required"));
    for (Map.Entry<String, JsonNode> field : all.properties()) {
      if (!own.has(field.getKey())) {
        extended.withObjectProperty(PROPERTIES).set(field.getKey(), field.getValue());
        if (required.contains(field.getKey())) {
          extended.withArrayProperty("required").add(field.getKey());
        }
      }
    }
    return Json.write(extended);
  }

  /** The value, or the missing node for text that is not JSON. */
  static JsonNode parse(String json) {
    try {
      return Json.parse(json);
    } catch (JsonSyntaxException e) {
      return MissingNode.getInstance();
    }
  }
}
