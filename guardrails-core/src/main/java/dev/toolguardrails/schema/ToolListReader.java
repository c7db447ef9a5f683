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
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads tool lists as the providers spell them. */
final class ToolListReader {
  private static final List<String> LIST_KEYS =
      List.of(
          "tools",
          "items",
          "functions",
          "functionDeclarations",
          "function_declarations",
          "toolSpecifications",
          "toolDefinitions",
          "toolCallbacks");

  /** Where a request, a response or a traced run keeps the object that holds the list. */
  private static final List<String> HOLDER_KEYS =
      List.of(
          "result",
          "toolConfig",
          "config",
          "options",
          "parameters",
          "body",
          "request",
          "params",
          "modelInput",
          "inputBodyJson",
          "input",
          "inputs",
          "extra",
          "invocation_params");

  /** The keys under which an entry of a list wraps its tool. */
  private static final List<String> WRAPPER_KEYS =
      List.of("function", "custom", "toolSpec", "toolDefinition");

  /** Entries that define nothing for the application to run, and have no type to say so. */
  private static final Pattern HOSTED_KEY =
      Pattern.compile(
          "cachePoint|systemTool|google\\w+|code_?execution|url_?context|computer_?use"
              + "|file_?search|enterprise_?web_?search|retrieval|mcp_?servers",
          Pattern.CASE_INSENSITIVE);

  private static final List<String> INPUT_KEYS =
      List.of(
          "inputSchema",
          "input_schema",
          "parametersJsonSchema",
          "parameters_json_schema",
          "params_json_schema",
          "parameters",
          "input_parameters",
          "inputParameters");
  private static final List<String> OUTPUT_KEYS =
      List.of("outputSchema", "output_schema", "output_parameters", "outputParameters");

  /** The input of OpenAI's custom tools, which is any text. */
  private static final String FREE_TEXT =
      "{\"type\":\"string\",\"contentMediaType\":\"text/plain\"}";

  private final Set<ToolDefinition> inEarlierLists = new HashSet<>();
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
      JsonNode value = prefix.value();
      (value.isArray() ? value : List.of(value)).forEach(this::addRecord);
      return prefix.end();
    } catch (JsonSyntaxException e) {
      throw new IllegalArgumentException(
          "line " + e.lineIn(text) + ": not JSON: " + e.getMessage(), e);
    }
  }

  /** Each request in a log repeats its tools, which does not define them twice. */
  private void addRecord(JsonNode record) {
    int start = tools.size();
    add(record);
    if (!listsIn(record).isEmpty()) {
      List<ToolDefinition> added = tools.subList(start, tools.size());
      added.removeIf(inEarlierLists::contains);
      inEarlierLists.addAll(added);
    }
  }

  private void add(JsonNode node) {
    if (node.isArray()) {
      node.forEach(this::add);
      return;
    }
    JsonNode wrapped = first(node, WRAPPER_KEYS);
    List<JsonNode> lists = listsIn(node);
    if (!lists.isEmpty()) {
      lists.forEach(this::add);
    } else if (wrapped.isObject()) {
      tools.add(definition(wrapped, node.has("custom")));
    } else if (node.path("result").isContainerNode()) {
      add(node.get("result"));
    } else if (!isHosted(node)) {
      tools.add(definition(node, node.path("type").asText().equals("custom")));
    }
  }

  private static List<JsonNode> listsIn(JsonNode node) {
    if (!node.isObject() || (node.has("name") && !first(node, INPUT_KEYS).isMissingNode())) {
      return List.of();
    }
    List<JsonNode> own =
        LIST_KEYS.stream().map(node::path).filter(JsonNode::isContainerNode).toList();
    return !own.isEmpty()
        ? own
        : HOLDER_KEYS.stream()
            .map(key -> listsIn(node.path(key)))
            .filter(lists -> !lists.isEmpty())
            .findFirst()
            .orElse(List.of());
  }

  /** A tool that the provider runs itself, such as web search, has no name. */
  private static boolean isHosted(JsonNode node) {
    String type = node.path("type").asText("function");
    return !node.has("name")
        && !node.has("slug")
        && (!Set.of("function", "custom", "object").contains(type)
            || Json.keys(node).stream().anyMatch(HOSTED_KEY.asMatchPredicate()));
  }

  private ToolDefinition definition(JsonNode node, boolean custom) {
    // Composio's "name" is a title for people.
    JsonNode name = first(node, List.of("slug", "name"));
    String position = "tool " + (tools.size() + 1);
    Require.that(
        name.isTextual() && !name.textValue().isBlank(),
        position + ": expected an object with a \"name\"");
    ToolDefinition.Builder tool =
        ToolDefinition.named(name.textValue())
            .description(node.path("description").asText(""))
            .idempotentHint(hasHint(node, "idempotentHint"));
    JsonNode input = unwrapped(first(node, INPUT_KEYS));
    if (!input.isMissingNode()) {
      Require.that(
          input.isObject() || input.isBoolean(),
          position + " (" + Text.name(name.textValue()) + "): its schema is not a JSON object");
      tool.inputSchema(Json.write(input));
      StatedAliases.addTo(tool, input);
    } else if (custom) {
      tool.inputSchema(FREE_TEXT);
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

  /** Bedrock puts a schema under "json", and Spring AI keeps it as text. */
  private static JsonNode unwrapped(JsonNode schema) {
    JsonNode inner = schema.size() == 1 && schema.has("json") ? schema.get("json") : schema;
    try {
      return inner.isTextual() ? Json.parse(inner.textValue()) : inner;
    } catch (JsonSyntaxException e) {
      return inner;
    }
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
