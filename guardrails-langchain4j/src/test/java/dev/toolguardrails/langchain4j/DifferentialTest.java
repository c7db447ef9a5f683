package dev.toolguardrails.langchain4j;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.service.tool.AiServiceTool;
import dev.langchain4j.service.tool.ToolService;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.langchain4j.Shapes.Sample;
import dev.toolguardrails.langchain4j.Shapes.Shape;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Generated signatures, compiled and run by LangChain4j's real binder. The system properties {@code
 * seed} and {@code signatures} vary them.
 */
class DifferentialTest {
  private static final long SEED = Long.getLong("seed", 12);
  private static final int SIGNATURES = Integer.getInteger("signatures", 120);
  private static final int CALLS = 8;
  private static final Random RANDOM = new Random(SEED);
  private static final List<Shape> SHAPES = new ArrayList<>();
  private static final Map<String, AiServiceTool> TOOLS = new HashMap<>();
  private static final List<String> ODD_VALUES =
      List.of(
          "null",
          "\"\"",
          "\" \"",
          "\"x\"",
          "0",
          "-1.5",
          "1e30",
          "true",
          "[]",
          "[null]",
          "[[]]",
          "{}",
          "{\"k\":null}",
          "\"[]\"",
          "\"{}\"",
          "\"\\\"x\\\"\"");

  private static URLClassLoader loader;

  @BeforeAll
  static void compile(@TempDir Path folder) throws Exception {
    Shapes shapes = new Shapes(RANDOM);
    StringBuilder methods = new StringBuilder();
    for (int i = 0; i < SIGNATURES; i++) {
      SHAPES.add(shapes.parameter());
      methods.append(
          "@Tool public String t%d(%s v) { return \"ran \" + v; }\n"
              .formatted(i, SHAPES.get(i).java()));
    }
    String imports =
        Stream.of(
                "java.util.*",
                "java.math.*",
                "java.time.*",
                "java.net.URI",
                "com.fasterxml.jackson.annotation.*",
                Tool.class.getName(),
                "org.jetbrains.annotations.Nullable")
            .map(name -> "import " + name + ";\n")
            .collect(joining());
    Path source =
        Files.writeString(
            folder.resolve("Generated.java"),
            imports + "public class Generated {\n" + shapes.declarations() + methods + "}");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-parameters", "-proc:none", source.toString()))
        .isZero();
    loader =
        new URLClassLoader(
            new URL[] {folder.toUri().toURL()}, DifferentialTest.class.getClassLoader());
    ToolService.findTools(loader.loadClass("Generated").getConstructor().newInstance())
        .forEach(tool -> TOOLS.put(tool.name(), tool));
  }

  @AfterAll
  static void close() throws IOException {
    loader.close();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aValidCallRunsWithExactlyItsValues(boolean repair) {
    Guardrails guard = Guardrails.builder().repair(repair).build();
    forEachCall(
        (tool, shape) -> {
          Sample sample = shape.good().get();
          assertThat(guarded(guard, tool, sample.json()))
              .as("%s from %s", shape.java(), sample.json())
              .isEqualTo("ran " + sample.shown());
        });
  }

  @Test
  void anInvalidCallIsAnswered() {
    Guardrails guard = Guardrails.builder().build();
    forEachCall(
        (tool, shape) -> {
          String json = shape.bad().get();
          assertThat(guarded(guard, tool, json))
              .as("%s from %s", shape.java(), json)
              .startsWith("⚠️ Invalid");
        });
  }

  /** The wrapped executor catches nothing, so whatever the binder throws fails the test. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whateverIsAllowedBinds(boolean repair) {
    Guardrails guard = Guardrails.builder().repair(repair).build();
    Set<Boolean> outcomes = new HashSet<>();
    forEachCall(
        (tool, shape) -> {
          String json = Json.write(mutated(Json.parse(shape.good().get().json())));
          String result = guarded(guard, tool, json);
          assertThat(result)
              .as("%s from %s", shape.java(), json)
              .containsPattern("^(ran |⚠️ Invalid)");
          outcomes.add(result.startsWith("ran "));
        });
    assertThat(outcomes).hasSize(2);
  }

  /** Dates and decimals have a second spelling, which is not advertised. */
  @Test
  void theAdvertisedSchemaAsksForWhatBinds() {
    Guardrails guard = Guardrails.builder().rejectBrokenSchemas().build();
    forEachCall(
        (tool, shape) -> {
          String json = shape.good().get().json();
          if (!Pattern.compile("\"\\d+[-:.]\\d|\"hour\"").matcher(json).find()) {
            ToolSpecification shown =
                JavaTools.none().advertise(tool.toolSpecification(), tool.toolExecutor());
            ToolCall call =
                ToolCall.named(tool.name())
                    .arguments("{\"v\":" + json + "}")
                    .tools(ToolDefinitions.toolSet(List.of(shown)))
                    .build();
            assertThat(guard.check(call).systemMessage())
                .as("%s from %s", shape.java(), json)
                .isEmpty();
            assertThat(JavaTools.none().advertise(shown, tool.toolExecutor())).isSameAs(shown);
          }
        });
  }

  private static void forEachCall(BiConsumer<AiServiceTool, Shape> test) {
    RANDOM.setSeed(SEED);
    for (int i = 0; i < SIGNATURES * CALLS; i++) {
      test.accept(TOOLS.get("t" + i / CALLS), SHAPES.get(i / CALLS));
    }
  }

  private static String guarded(Guardrails guard, AiServiceTool tool, String value) {
    return GuardedTools.of(guard)
        .executor(tool.toolSpecification(), tool.toolExecutor())
        .execute(ScriptedModel.request("call", tool.name(), "{\"v\":" + value + "}"), "memory");
  }

  /** The value with one part of it, at any depth, replaced by something odd. */
  private static JsonNode mutated(JsonNode value) {
    if (value.isEmpty() || RANDOM.nextInt(4) == 0) {
      return Json.parse(ODD_VALUES.get(RANDOM.nextInt(ODD_VALUES.size())));
    }
    int index = RANDOM.nextInt(value.size());
    if (value instanceof ArrayNode array) {
      array.set(index, mutated(array.get(index)));
    } else {
      String key = Json.keys(value).get(index);
      ((ObjectNode) value).set(key, mutated(value.get(key)));
    }
    return value;
  }
}
