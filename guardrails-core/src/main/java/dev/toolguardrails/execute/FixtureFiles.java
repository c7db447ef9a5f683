package dev.toolguardrails.execute;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.TextFiles;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** The files of a recording: the list of tools, and one file for each distinct call. */
final class FixtureFiles {
  private static final int VERSION = 1;
  private static final String TOOLS = "tools.json";
  private static final String CALL = ".call.json";
  private static final int NAME_LENGTH = 60;
  private static final int HASH_LENGTH = 16;

  private FixtureFiles() {}

  static boolean hasTools(Path directory) {
    return Files.exists(directory.resolve(TOOLS));
  }

  static void writeTools(Path directory, Collection<ToolDefinition> tools) throws IOException {
    ObjectNode document = Json.object().put("version", VERSION);
    ArrayNode list = document.putArray("tools");
    for (ToolDefinition tool : tools) {
      ObjectNode entry =
          list.addObject().put("name", tool.name()).put("description", tool.description());
      entry.set("inputSchema", schema(tool.inputSchema()));
      tool.outputSchema().ifPresent(schema -> entry.set("outputSchema", schema(schema)));
      tool.server().ifPresent(server -> entry.put("server", server));
      tool.riskHint().ifPresent(risk -> entry.put("riskHint", risk.name()));
      entry.put("deprecated", tool.isDeprecated());
      if (tool.hasIdempotentHint()) {
        entry.put("idempotentHint", true);
      }
      tool.aliases()
          .forEach((alias, field) -> entry.withObjectProperty("aliases").put(alias, field));
    }
    write(directory.resolve(TOOLS), document);
  }

  static ToolSet readTools(Path directory) throws IOException {
    return read(
        directory.resolve(TOOLS),
        document -> ToolSet.of(items(document, "tools").map(FixtureFiles::tool).toList()));
  }

  static void writeCall(Path directory, Fixture fixture) throws IOException {
    Fixture.Key key = fixture.key();
    ObjectNode document =
        Json.object()
            .put("version", VERSION)
            .put("tool", key.tool())
            .put("toolVersion", key.version());
    document.set("arguments", fixture.arguments());
    ArrayNode answers = document.putArray("answers");
    fixture
        .answers()
        .forEach(
            answer ->
                answers
                    .addObject()
                    .put("status", answer.status().name())
                    .setAll(answer.output().toStored()));

    // A tool's name comes from its server, and must not choose the directory.
    String name = Text.clip(key.tool(), NAME_LENGTH).replaceAll("[^\\w-]", "_");
    String hash =
        Json.hash(Json.array().add(key.tool()).add(key.version()).add(key.argumentsHash()));
    write(directory.resolve(name + "-" + hash.substring(0, HASH_LENGTH) + CALL), document);
  }

  static Map<Fixture.Key, Fixture> readCalls(Path directory) throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.list(directory)) {
      files =
          all.filter(
                  file ->
                      file.toString().endsWith(CALL)
                          && !file.getFileName().toString().startsWith("."))
              .sorted()
              .toList();
    }
    Map<Fixture.Key, Fixture> fixtures = new HashMap<>();
    for (Path file : files) {
      Fixture fixture = read(file, FixtureFiles::fixture);
      if (fixtures.put(fixture.key(), fixture) != null) {
        throw new IOException(file + ": another file records the same call");
      }
    }
    return fixtures;
  }

  private static ToolDefinition tool(JsonNode entry) {
    ToolDefinition.Builder tool =
        ToolDefinition.named(text(entry, "name"))
            .description(entry.path("description").asText(""))
            .idempotentHint(entry.path("idempotentHint").booleanValue())
            .deprecated(entry.path("deprecated").booleanValue());
    entry
        .path("aliases")
        .properties()
        .forEach(alias -> tool.alias(alias.getValue().asText(), alias.getKey()));
    Optional.ofNullable(entry.get("inputSchema"))
        .map(FixtureFiles::schema)
        .ifPresent(tool::inputSchema);
    Optional.ofNullable(entry.get("outputSchema"))
        .map(FixtureFiles::schema)
        .ifPresent(tool::outputSchema);
    if (entry.has("server")) {
      tool.server(text(entry, "server"));
    }
    if (entry.has("riskHint")) {
      tool.riskHint(choice(entry, "riskHint", List.of(Risk.values())));
    }
    return tool.build();
  }

  private static Fixture fixture(JsonNode document) {
    List<Status> statuses =
        List.of(
            Status.OK,
            Status.TOOL_ERROR,
            Status.INVALID_OUTPUT,
            Status.UNAVAILABLE,
            Status.OUTCOME_UNKNOWN,
            Status.REPLAY_MISS);
    List<Fixture.Answer> answers =
        items(document, "answers")
            .map(
                answer ->
                    new Fixture.Answer(
                        choice(answer, "status", statuses), ToolOutput.fromStored(answer)))
            .toList();
    Require.that(!answers.isEmpty(), "\"answers\" must not be empty");
    Require.that(document.path("arguments").isObject(), "\"arguments\" must be an object");
    return Fixture.of(
        text(document, "tool"),
        document.path("toolVersion").asText(""),
        document.get("arguments"),
        answers);
  }

  /** A schema that is not JSON is kept as the text it is. */
  private static JsonNode schema(String text) {
    try {
      return Json.parse(text);
    } catch (JsonSyntaxException e) {
      return TextNode.valueOf(text);
    }
  }

  private static String schema(JsonNode stored) {
    return stored.isTextual() ? stored.textValue() : Json.write(stored);
  }

  private static String text(JsonNode object, String key) {
    Require.that(object.path(key).isTextual(), "\"" + key + "\" must be a string");
    return object.get(key).textValue();
  }

  private static Stream<JsonNode> items(JsonNode object, String key) {
    Require.that(object.path(key).isArray(), "\"" + key + "\" must be an array");
    return StreamSupport.stream(object.get(key).spliterator(), false);
  }

  private static <E extends Enum<E>> E choice(JsonNode object, String key, List<E> choices) {
    return choices.stream()
        .filter(choice -> choice.name().equals(object.path(key).textValue()))
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException("\"" + key + "\" must be one of " + choices));
  }

  private static <T> T read(Path file, Function<JsonNode, T> reader) throws IOException {
    String text = TextFiles.read(file);
    try {
      JsonNode document = Json.parse(text);
      Require.that(
          Json.canonical(document.path("version")).equals(String.valueOf(VERSION)),
          "\"version\" must be " + VERSION + ", the only format that this release reads");
      return reader.apply(document);
    } catch (JsonSyntaxException e) {
      throw new IOException(file + ": line " + e.lineIn(text) + ": not JSON: " + e.getMessage(), e);
    } catch (IllegalArgumentException e) {
      throw new IOException(file + ": " + e.getMessage(), e);
    }
  }

  /** Writes beside the file and then moves, so that a crash leaves the earlier recording whole. */
  private static void write(Path file, JsonNode document) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + ".tmp");
    try {
      Files.createDirectories(file.toAbsolutePath().getParent());
      Files.writeString(draft, indented(document));
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new IOException(file + ": cannot be written: " + TextFiles.cause(e), e);
    }
  }

  /** A line for each field, tool and answer, which keeps diffs readable. */
  private static String indented(JsonNode document) {
    StringJoiner lines = new StringJoiner(",\n", "{\n", "\n}\n");
    for (String key : Json.keys(document)) {
      String value =
          document.get(key).isArray()
              ? items(document, key)
                  .map(item -> "\n    " + Json.write(item))
                  .collect(joining(",", "[", "\n  ]"))
              : Json.write(document.get(key));
      lines.add("  " + Json.write(key) + ": " + value);
    }
    return lines.toString();
  }
}
