package dev.toolguardrails.benchmarks;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The calls and definitions to measure on: those in a data folder, or a small built-in set. */
final class Corpus {
  /** Names the data folder, to JMH's forks too. Unset or empty means the built-in set. */
  static final String PROPERTY = "benchmark.data";

  /** A call as the model wrote it, and the tools it was offered. */
  record Sample(String name, String arguments, ToolSet tools) {
    ToolCall.Builder toCall() {
      return ToolCall.named(name).arguments(arguments).tools(tools);
    }

    String schema() {
      return tools.get(name).orElseThrow().inputSchema();
    }
  }

  private final ObjectMapper mapper =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY);
  private final String folder = System.getProperty(PROPERTY, "");
  private final Map<String, ToolSet> toolSets = new LinkedHashMap<>();
  private final List<Sample> valid = new ArrayList<>();
  private final List<Sample> invalid = new ArrayList<>();

  Corpus() {
    for (JsonNode line : lines("toolsets.jsonl")) {
      toolSets.put(line.path("id").asText(), ToolSet.parse(line.path("tools").toString()));
    }
    lines("calls.jsonl").forEach(this::add);
    if (valid.isEmpty() || invalid.isEmpty()) {
      throw new IllegalArgumentException("calls.jsonl needs both valid and invalid calls");
    }
  }

  /** The calls that are valid both by JSON Schema and by the default rules. */
  List<Sample> valid() {
    return valid;
  }

  /** The calls that are invalid by both. */
  List<Sample> invalid() {
    return invalid;
  }

  /** Every distinct definition, those of MCP servers and Composio first. */
  List<ToolDefinition> definitions() {
    Set<ToolDefinition> all = new LinkedHashSet<>();
    for (String name : List.of("mcp-tools.jsonl", "composio-tools.json")) {
      if (!folder.isEmpty() && Files.exists(Path.of(folder, name))) {
        lines(name).forEach(line -> all.addAll(ToolSet.parse(line.toString()).definitions()));
      }
    }
    toolSets.values().forEach(tools -> all.addAll(tools.definitions()));
    return List.copyOf(all);
  }

  /** A note or a faulty schema marks a call on which JSON Schema and the defaults may differ. */
  private void add(JsonNode line) {
    Sample sample =
        new Sample(
            line.at("/call/name").asText(),
            line.at("/call/arguments").asText(),
            requireNonNull(toolSets.get(line.path("toolset").asText()), "a call's toolset"));
    if (!line.path("notes").isEmpty() || line.path("schema_defect").asBoolean()) {
      return;
    }
    if (!line.path("expect").asText().equals("allow")) {
      invalid.add(sample);
    } else if (hasUniqueKeys(sample.arguments())) {
      valid.add(sample);
    }
  }

  private boolean hasUniqueKeys(String json) {
    try {
      return mapper.readTree(json).isObject();
    } catch (JsonProcessingException e) {
      return false;
    }
  }

  private List<JsonNode> lines(String name) {
    try (InputStream in =
            folder.isEmpty()
                ? Corpus.class.getResourceAsStream(name)
                : Files.newInputStream(Path.of(folder, name));
        MappingIterator<JsonNode> lines =
            new ObjectMapper().readerFor(JsonNode.class).readValues(in)) {
      return lines.readAll();
    } catch (IOException e) {
      throw new IllegalArgumentException("cannot read " + Path.of(folder, name) + ": " + e, e);
    }
  }
}
