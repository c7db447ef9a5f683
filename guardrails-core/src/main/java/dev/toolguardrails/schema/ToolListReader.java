package dev.toolguardrails.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.JsonReader;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import java.util.ArrayList;
import java.util.List;

/** Reads tool lists as the providers spell them. */
final class ToolListReader {
  private static final List<String> LIST_KEYS =
      List.of(
          "tools", "items", "functions", "functionDeclarations", "function_declarations", "result");
  private static final List<String> INPUT_KEYS =
      List.of(
          "inputSchema",
          "input_schema",
          "parameters",
          "input_parameters",
          "inputParameters",
          "parametersJsonSchema");
  private static final List<String> OUTPUT_KEYS =
      List.of("outputSchema", "output_schema", "output_parameters", "outputParameters");

  private final List<ToolDefinition> tools = new ArrayList<>();

  private ToolListReader() {}

  static List<ToolDefinition> read(String text) {
    Require.that(!text.isBlank(), "expected a list of tools, but there is no text");
    ToolListReader reader = new ToolListReader();
    int start = text.startsWith("\uFEFF") ? 1 : 0;
    while (start < text.length()) {
      start = reader.readValue(text, start);
    }
    return reader.tools;
  }

  /** Reads one of the values that follow each other in the text, and returns where it ends. */
  private int readValue(String text, int start) {
    try {
      JsonReader.Prefix prefix = JsonReader.readPrefix(text, start, JsonLimits.DOCUMENT);
      add(prefix.value());
      return prefix.end();
    } catch (JsonSyntaxException e) {
      throw new IllegalArgumentException(
          "line " + e.lineIn(text) + ": not JSON: " + e.getMessage(), e);
    }
  }

  private void add(JsonNode node) {
    if (node.isArray()) {
      node.forEach(this::add);
      return;
    }
    JsonNode list = first(node, LIST_KEYS);
    if (list.isContainerNode()) {
      add(list);
    } else if (node.path("function").isObject()) {
      add(node.path("function"));
    } else if (!isHosted(node)) {
      tools.add(definition(node));
    }
  }

  /** A tool that the provider runs itself, such as web search, has a type and no name. */
  private static boolean isHosted(JsonNode node) {
    String type = node.path("type").asText("function");
    return !node.has("name")
        && !node.has("slug")
        && !type.equals("function")
        && !type.equals("object");
  }

  private ToolDefinition definition(JsonNode node) {
    // Composio's "name" is a title for people.
    JsonNode name = first(node, List.of("slug", "name"));
    String position = "tool " + (tools.size() + 1);
    Require.that(
        name.isTextual() && !name.textValue().isBlank(),
        position + ": expected an object with a \"name\"");
    ToolDefinition.Builder tool =
        ToolDefinition.named(name.textValue()).description(node.path("description").asText(""));
    JsonNode input = first(node, INPUT_KEYS);
    if (!input.isMissingNode()) {
      Require.that(
          input.isObject() || input.isBoolean(),
          position + " (" + Text.name(name.textValue()) + "): its schema is not a JSON object");
      tool.inputSchema(Json.write(input));
    }
    JsonNode output = first(node, OUTPUT_KEYS);
    if (output.isObject()) {
      tool.outputSchema(Json.write(output));
    }
    if (node.has("slug")) {
      tool.server("composio");
    }
    if (hasHint(node, "destructiveHint") || hasHint(node, "readOnlyHint")) {
      tool.riskHint(riskHint(node));
    }
    return tool.deprecated(isDeprecated(node)).build();
  }

  /**
   * MCP gives destructiveHint no meaning on a read-only tool; two tags that clash read as worst.
   */
  private static Risk riskHint(JsonNode node) {
    boolean readOnlyByMcp = node.path("annotations").path("readOnlyHint").booleanValue();
    return readOnlyByMcp || !hasHint(node, "destructiveHint") ? Risk.READ : Risk.ADMIN;
  }

  private static boolean hasHint(JsonNode node, String hint) {
    return node.path("annotations").path(hint).booleanValue()
        || Json.strings(node.path("tags")).contains(hint);
  }

  /** Composio's "deprecated" is an object on every tool, so only a true inside it counts. */
  private static boolean isDeprecated(JsonNode node) {
    JsonNode flag = first(node, List.of("is_deprecated", "isDeprecated", "deprecated"));
    return flag.booleanValue() || flag.path("is_deprecated").booleanValue();
  }

  private static JsonNode first(JsonNode node, List<String> keys) {
    return keys.stream()
        .filter(node::hasNonNull)
        .findFirst()
        .map(node::get)
        .orElse(MissingNode.getInstance());
  }
}
