package dev.toolguardrails.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.toolguardrails.internal.json.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the published JSON Schema and the reader to the same keys, by way of the sample. */
class ConfigSchemaTest {
  private static final String UNKNOWN_KEY = "zzzzzz";

  private final JsonNode schema;
  private final JsonNode sample;

  /** Each mapping of the sample whose keys are fixed, with the part of the schema that says so. */
  private final Map<ObjectNode, JsonNode> mappings = new IdentityHashMap<>();

  ConfigSchemaTest() throws IOException {
    try (InputStream in =
        GuardrailsConfig.class.getResourceAsStream("guardrails-config.schema.json")) {
      schema = Json.parse(new String(in.readAllBytes(), UTF_8));
    }
    sample = yaml(Configs.SAMPLE);
    pair(sample, schema);
  }

  @Test
  void theReaderKnowsExactlyTheKeysOfTheSchema() {
    assertThat(mappings).hasSizeGreaterThan(30);
    mappings.forEach(
        (mapping, part) -> {
          mapping.put(UNKNOWN_KEY, true);
          String message = faultOfSample();
          mapping.remove(UNKNOWN_KEY);

          assertThat(message).contains("unknown key \"" + UNKNOWN_KEY + "\"; use one of: ");
          assertThat(message.split("use one of: ")[1].split(", "))
              .containsExactlyInAnyOrderElementsOf(Json.keys(part.get("properties")));
        });
  }

  @Test
  void theReaderNeedsEachKeyThatTheSchemaRequires() {
    mappings.forEach(
        (mapping, part) -> {
          for (String key : Json.strings(part.path("required"))) {
            JsonNode value = mapping.remove(key);
            assertThat(faultOfSample()).contains(key);
            mapping.set(key, value);
          }
        });
  }

  @Test
  void theSampleUsesEveryKeyOfTheSchema() {
    List<JsonNode> parts = new ArrayList<>();
    collectClosed(schema, parts);

    assertThat(parts).hasSizeGreaterThan(15);
    for (JsonNode part : parts) {
      Set<String> used = new HashSet<>();
      mappings.forEach((mapping, its) -> used.addAll(its == part ? Json.keys(mapping) : List.of()));
      assertThat(used).containsExactlyInAnyOrderElementsOf(Json.keys(part.get("properties")));
    }
  }

  @Test
  void anotherValidatorAcceptsTheShippedFilesAndNotATypo() throws IOException {
    var reference =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12).getSchema(schema);

    assertThat(reference.validate(sample)).isEmpty();
    try (Stream<Path> examples = Files.list(Path.of("../examples/config"))) {
      for (Path file : examples.filter(path -> path.toString().endsWith(".yaml")).toList()) {
        assertThat(reference.validate(yaml(file))).as("%s", file).isEmpty();
      }
    }
    ((ObjectNode) sample.at("/tools/order/fields/sku")).put("minLenght", 1);
    assertThat(reference.validate(sample)).hasSize(1);
  }

  private String faultOfSample() {
    try {
      ConfigReader.read(Json.write(sample), Sources.beside(Configs.SAMPLE, Map.of()));
      return "no fault";
    } catch (ConfigException e) {
      return e.getMessage();
    }
  }

  private void pair(JsonNode value, JsonNode part) {
    if (part.has("$ref")) {
      pair(value, schema.at(part.get("$ref").textValue().substring(1)));
    }
    part.path("anyOf").forEach(branch -> pair(value, branch));
    if (value.isArray() && part.has("items")) {
      value.forEach(item -> pair(item, part.get("items")));
    }
    if (value instanceof ObjectNode mapping && part.has("additionalProperties")) {
      boolean closed = part.has("properties");
      if (closed) {
        mappings.put(mapping, part);
      }
      for (String key : Json.keys(mapping)) {
        pair(
            mapping.get(key),
            closed ? part.get("properties").path(key) : part.get("additionalProperties"));
      }
    }
  }

  private static void collectClosed(JsonNode part, List<JsonNode> closed) {
    if (part.has("properties")) {
      closed.add(part);
    }
    part.forEach(child -> collectClosed(child, closed));
  }

  private static JsonNode yaml(Path file) throws IOException {
    return YamlReader.read(Files.readString(file)).root().json();
  }
}
