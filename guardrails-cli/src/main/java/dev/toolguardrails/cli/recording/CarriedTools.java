package dev.toolguardrails.cli.recording;

import dev.toolguardrails.cli.json.RawJson;
import dev.toolguardrails.schema.ToolCatalog;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The definitions in a recording. A request's list is all that its own calls may use. As a
 * catalogue, the latest definition of each name also serves calls that were recorded apart from it.
 */
final class CarriedTools implements ToolCatalog {
  static final List<String> LIST_KEYS =
      List.of(
          "tools",
          "functions",
          "toolSpecifications",
          "toolDefinitions",
          "toolCallbacks",
          "gen_ai.tool.definitions",
          "llm.request.functions",
          "llm.tools");

  /** Where a record keeps its request, and a request its list. */
  private static final List<String> HOLDER_KEYS =
      List.of(
          "toolConfig",
          "config",
          "options",
          "parameters",
          "modelParameters",
          "invocation_params",
          "body",
          "request",
          "params",
          "prompt",
          "modelInput",
          "inputBodyJson",
          "input",
          "inputs",
          "extra",
          "attributes",
          "span_data",
          "input.value",
          "langfuse.observation.input");

  private static final String NO_SCHEMA = "{}";
  private static final int MOST_HOLDERS = 6;
  private static final int MOST_CACHED = 64;

  private final Map<String, ToolSet> parsed = new HashMap<>();
  private final Map<String, ToolDefinition> latest = new LinkedHashMap<>();

  /** The list that an object, or the request inside it, offers; a JSON null if there is none. */
  static RawJson in(RawJson object) {
    return in(object, MOST_HOLDERS);
  }

  private static RawJson in(RawJson object, int holders) {
    List<RawJson> entries = new ArrayList<>();
    for (String key : LIST_KEYS) {
      object.get(key).decoded().items().forEach(entry -> entries.add(definition(entry)));
    }
    // Langfuse's LangChain handler appends the tools to the messages.
    object.get("input").decoded().items().stream()
        .filter(message -> "tool".equals(message.get("role").text()))
        .map(message -> message.get("content"))
        .filter(content -> !content.at("function/name|input_schema").isNull())
        .forEach(entries::add);
    // Some lists hold only names.
    entries.removeIf(entry -> !entry.isObject());
    if (!entries.isEmpty()) {
      return RawJson.array(entries);
    }
    return HOLDER_KEYS.stream()
        .map(key -> object.get(key).decoded())
        .filter(holder -> holder.isObject() && holders > 0)
        .map(holder -> in(holder, holders - 1))
        .filter(list -> !list.isNull())
        .findFirst()
        .orElse(RawJson.ABSENT);
  }

  /** OpenInference wraps each definition once more. */
  private static RawJson definition(RawJson entry) {
    RawJson wrapped = entry.at("tool/json_schema");
    return (wrapped.isNull() ? entry : wrapped).decoded();
  }

  /**
   * The tools that a call in this scope may use; empty if the recording does not say.
   *
   * @throws IllegalArgumentException if the list cannot be read
   */
  Optional<ToolSet> offered(Scope scope) {
    if (scope.tools().isNull()) {
      return Optional.empty();
    }
    if (!scope.inTrace()) {
      return Optional.of(parse(scope.tools()));
    }
    // A tracer leaves the schemas out by default, and such a list would let everything pass.
    return tryParse(scope.tools())
        .filter(tools -> !tools.definitions().stream().allMatch(CarriedTools::lacksSchema));
  }

  /** Keeps a list's definitions. One that cannot be read is reported if a call needs it. */
  void learn(RawJson list) {
    tryParse(list).stream()
        .flatMap(tools -> tools.definitions().stream())
        .filter(tool -> !lacksSchema(tool))
        .forEach(tool -> latest.put(tool.name(), tool));
  }

  /** Spring AI's span of a tool may have its schema. */
  void learnFromSpan(String name, Node span) {
    RawJson schema = span.at("attributes/spring.ai.tool.definition.schema");
    if (!schema.isNull()) {
      learn(RawJson.of(Map.of("name", name)).with("inputSchema", schema));
    }
  }

  /** Without a definition, the guard would expect JSON. */
  void learnCustom(String name) {
    if (!latest.containsKey(name)) {
      learn(RawJson.of(Map.of("type", "custom", "name", name)));
    }
  }

  @Override
  public Optional<ToolDefinition> find(String name) {
    return Optional.ofNullable(latest.get(name));
  }

  ToolSet all() {
    return ToolSet.of(latest.values());
  }

  /** An application's own state may have other things under the same keys. */
  private Optional<ToolSet> tryParse(RawJson list) {
    try {
      return Optional.of(parse(list));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private ToolSet parse(RawJson list) {
    if (parsed.size() == MOST_CACHED) {
      parsed.clear();
    }
    try {
      return parsed.computeIfAbsent(list.json(), ToolSet::parse);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("in \"tools\": " + e.getMessage(), e);
    }
  }

  private static boolean lacksSchema(ToolDefinition tool) {
    return tool.inputSchema().equals(NO_SCHEMA);
  }
}
