package dev.toolguardrails.mcp;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.BindingCheck;
import io.modelcontextprotocol.modern.McpSchema.Tool;
import io.modelcontextprotocol.modern.ToolParamHeaderAnnotations;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Keeps repair from changing a field marked {@code x-mcp-header}. A gateway has already routed the
 * request by its header, so the call must come again with the right value in both places.
 *
 * @param sent the header's text for each such field, by JSON Pointer
 */
record MirroredFields(Map<String, Optional<String>> sent) implements BindingCheck {
  static MirroredFields of(Tool tool, @Nullable Map<String, Object> arguments) {
    Map<String, Optional<String>> sent = new LinkedHashMap<>();
    for (var field : ToolParamHeaderAnnotations.parse(tool).valid()) {
      JsonPointer pointer = JsonPointer.empty();
      Object value = arguments;
      for (String key : field.path()) {
        pointer = pointer.appendProperty(key);
        value = value instanceof Map<?, ?> object ? object.get(key) : null;
      }
      boolean scalar =
          value instanceof String || value instanceof Number || value instanceof Boolean;
      sent.put(pointer.toString(), scalar ? text(Json.parse(Json.write(value))) : Optional.empty());
    }
    return new MirroredFields(sent);
  }

  @Override
  public Map<String, String> expectations(JsonNode arguments) {
    // A fault of the field itself would quote the repaired value as the wrong one.
    String changed =
        sent.entrySet().stream()
            .filter(field -> !text(arguments.at(field.getKey())).equals(field.getValue()))
            .map(field -> Text.name(field.getKey().substring(1)))
            .collect(Collectors.joining(", "));
    return changed.isEmpty()
        ? Map.of()
        : Map.of(
            "",
            "Send "
                + changed
                + " exactly as the schema spells it, since an HTTP header repeats it.");
  }

  private static Optional<String> text(JsonNode value) {
    if (!value.isValueNode() || value.isNull()) {
      return Optional.empty();
    }
    return Optional.of(value.isNumber() ? Json.canonical(value) : value.asText());
  }

  /** Leaves the values out, since they may be secret. */
  @Override
  public String toString() {
    return "MirroredFields" + sent.keySet();
  }
}
