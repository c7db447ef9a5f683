package dev.toolguardrails.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.execute.ToolException;
import dev.toolguardrails.execute.ToolOutput;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
    List<String> texts = new ArrayList<>();
    List<JsonNode> attachments = new ArrayList<>();
    for (JsonNode block : result.path("content")) {
      if (block.path("type").asText().equals("text")) {
        texts.add(block.path("text").asText(""));
      } else if (block.isObject()) {
        attachments.add(block);
        Optional.ofNullable(block.at("/resource/text").textValue()).ifPresent(texts::add);
      }
    }
    ToolOutput output =
        result.hasNonNull("structuredContent")
            ? ToolOutput.ofJson(result.get("structuredContent"))
            : ToolOutput.ofText("");
    output = texts.isEmpty() ? output : output.withText(String.join("\n", texts));
    if (result.path("isError").booleanValue()) {
      throw ToolException.failed(output.text());
    }
    for (JsonNode block : attachments) {
      output = output.withAttachment(block);
    }
    return output;
  }
}
