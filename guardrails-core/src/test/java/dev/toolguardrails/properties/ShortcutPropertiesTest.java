package dev.toolguardrails.properties;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.GuardStats;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Progression;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** A guard with a listener inspects every call, so it shows what the shortcut must not change. */
class ShortcutPropertiesTest {
  private static final List<UnaryOperator<Guardrails.Builder>> SETTINGS =
      List.of(
          guard -> guard,
          Guardrails.Builder::repair,
          Guardrails.Builder::plainJsonSchema,
          Guardrails.Builder::rejectBrokenSchemas,
          guard -> guard.deprecated("tool", "other"),
          guard -> guard.schema(ToolSchema.named("tool").required("b").build()),
          guard -> guard.override(ToolDefinition.of("tool", "{\"required\":[\"b\"]}")),
          guard ->
              guard.enforcement(
                  Enforcement.builder()
                      .level(Level.SOFT)
                      .progression(Progression.builder().build())
                      .build()));

  @Property(seed = "9", tries = 40, edgeCases = EdgeCasesMode.NONE)
  void changesNoDecisionOnGeneratedCalls(
      @ForAll("schemas") JsonNode schema, @ForAll("texts") List<String> texts) {
    assertSame(ToolDefinition.of("tool", schema.toString()), texts);
  }

  @Example
  void changesNoDecisionWhereAValidCallNeedsMoreThanItsSchema() {
    ToolDefinition tool =
        ToolDefinition.of("tool", "{\"properties\":{\"a\":{\"type\":\"string\"}}}");
    List<String> texts = new ArrayList<>();
    for (String value : List.of("\"x\"", "1", "\"x\"", "null", "\"<BLANK>\"", "\"<FILL IN>\"")) {
      texts.addAll(Stream.generate(() -> "{\"a\":" + value + "}").limit(8).toList());
    }

    assertSame(tool, texts);
    assertSame(tool.toBuilder().deprecated(true).build(), texts);
    assertSame(tool.toBuilder().check(any -> Map.of("/a", "no value")).build(), texts);
    assertSame(tool.toBuilder().inputSchema("{\"$ref\":\"#/none\"}").build(), texts);
    assertSame(tool.toBuilder().inputSchema("{\"type\":\"string\"}").build(), texts);
  }

  @Provide
  Arbitrary<JsonNode> schemas() {
    return Values.arbitrary(values -> new Schemas(values).sound());
  }

  @Provide
  Arbitrary<List<String>> texts() {
    return Texts.any().list().ofSize(8);
  }

  private static void assertSame(ToolDefinition tool, List<String> texts) {
    for (UnaryOperator<Guardrails.Builder> setting : SETTINGS) {
      assertThat(story(setting.apply(Guardrails.builder()), tool, texts))
          .isEqualTo(story(setting.apply(Guardrails.builder()).listener(event -> {}), tool, texts));
    }
  }

  private static List<Object> story(
      Guardrails.Builder builder, ToolDefinition tool, List<String> texts) {
    Guardrails guard = builder.build();
    ToolSet tools = ToolSet.of(tool, ToolDefinition.of("other", "{}"));
    List<Object> story = new ArrayList<>();
    for (String text : texts) {
      Decision decision =
          guard.check(
              ToolCall.named("tool")
                  .arguments(text)
                  .tools(tools)
                  .runId("run")
                  .agentId("agent")
                  .rewritable(true)
                  .dropsAbsentNulls(true)
                  .build());
      story.add(
          List.of(
              decision.outcome(),
              decision.call().argumentsJson(),
              decision.systemMessage(),
              decision.warnings(),
              decision.repairs()));
    }
    Stream.of(GuardStats.Count.values()).map(guard.stats()::count).forEach(story::add);
    return story;
  }
}
