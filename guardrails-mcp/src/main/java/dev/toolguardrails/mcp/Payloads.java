package dev.toolguardrails.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.execute.ToolException;
import dev.toolguardrails.execute.ToolOutput;
import dev.toolguardrails.internal.json.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Translates a call's arguments and its result, with no type of either Jackson in between. */
final class Payloads {
  private Payloads() {}

  /** Maps, lists and scalars, which every mapper writes alike, and numbers exactly. */
  static @Nullable Object plain(JsonNode value) {
    if (value.isObject()) {
      Map<String, @Nullable Object> map = new LinkedHashMap<>();
      value.properties().forEach(field -> map.put(field.getKey(), plain(field.getValue())));
      return map;
    }
    if (value.isArray()) {
      List<@Nullable Object> list = new ArrayList<>();
      value.forEach(item -> list.add(plain(item)));
      return list;
    }
    if (value.isBoolean()) {
      return value.booleanValue();
    }
    return value.isNumber() ? value.numberValue() : value.textValue();
  }

  /**
   * The output in a {@code tools/call} result.
   *
   * @throws ToolException if the result is an error
   */
  static ToolOutput output(JsonNode result) {
    List<JsonNode> attachments =
        Json.values(result.path("content"))
            .filter(block -> block.isObject() && !block.path("type").asText().equals("text"))
            .toList();
    ToolOutput output =
        result.hasNonNull("structuredContent")
            ? ToolOutput.ofJson(result.get("structuredContent"))
            : ToolOutput.ofText("");
    output = output.withText(ResultText.of(result.path("content"), output.text()));
    if (result.path("isError").booleanValue()) {
      throw ToolException.failed(output.text());
    }
    for (JsonNode block : attachments) {
      output = output.withAttachment(block);
    }
    return output;
  }
}
