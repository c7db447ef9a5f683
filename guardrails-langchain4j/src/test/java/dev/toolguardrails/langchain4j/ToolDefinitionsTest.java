package dev.toolguardrails.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.model.chat.request.json.JsonObjectSchema;
import dev.langchain4j.model.chat.request.json.JsonRawSchema;
import dev.langchain4j.model.chat.request.json.JsonStringSchema;
import dev.langchain4j.service.tool.DefaultToolExecutor;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ToolDefinitionsTest {
  @Test
  void keepsConstraintsAndClosure() {
    String schema =
        "{\"type\":\"object\",\"properties\":{\"a\":{\"type\":\"string\",\"minLength\":3}},\"required\":[\"a\"],\"additionalProperties\":false}";

    ToolDefinition definition =
        ToolDefinitions.from(
            ToolSpecification.fromJson(
                "{\"name\":\"t\",\"description\":\"d\",\"parameters\":" + schema + "}"));

    assertThat(definition)
        .isEqualTo(ToolDefinition.named("t").description("d").inputSchema(schema).build());
  }

  @Test
  void writesEveryKindOfElementAsLangChain4jDoes() {
    ToolSpecification specification =
        ToolSpecification.fromJson(
            """
            {"name":"t","parameters":{"type":"object","description":"d","required":["a"],"properties":{
              "a":{"type":"array","description":"d","items":{"$ref":"#/$defs/x"}},
              "b":{"description":"d","anyOf":[{"type":"null"},{"type":"number"},{"type":"array"}]},
              "c":{"type":"string","description":"d","enum":["x"]},
              "d":{"type":"object"},
              "e":{"type":"object","additionalProperties":false},
              "f":{"type":"integer","minimum":1},
              "g":{"type":"boolean","description":"d"}},
              "$defs":{"x":{"type":"string"}}}}""");

    assertThat(
            Json.parse(
                ToolDefinitions.from(specification, (request, memoryId) -> "ok").inputSchema()))
        .isEqualTo(Json.parse(specification.toJson()).get("parameters"));
  }

  @Test
  void readsTheAliasesThatADescriptionStates() {
    JsonObjectSchema parameters =
        JsonObjectSchema.builder()
            .addStringProperty("subject", "Also accepts 'title' as an alias.")
            .build();

    assertThat(definition(parameters).aliases()).isEqualTo(Map.of("title", "subject"));
  }

  @Test
  void convertsEqualSpecificationsOnce() {
    ToolSet first = ToolDefinitions.toolSet(List.of(Shop.orderSpecification("a")));

    assertThat(ToolDefinitions.toolSet(List.of(Shop.orderSpecification("a")))).isSameAs(first);
    assertThat(ToolDefinitions.from(Shop.orderSpecification("a")))
        .isSameAs(first.definitions().get(0));
  }

  @Test
  void seesAChangeUnderTheSameName() {
    JsonObjectSchema open = JsonObjectSchema.builder().addStringProperty("a").build();
    List<JsonObjectSchema> variants =
        List.of(
            open,
            open.toBuilder().additionalProperties(true).build(),
            open.toBuilder().required("a").build(),
            open.toBuilder().definitions(Map.of("b", new JsonStringSchema())).build());

    assertThat(variants)
        .map(parameters -> definition(parameters).inputSchema())
        .doesNotHaveDuplicates();
  }

  @Test
  void leavesAHandWrittenSchemaForAToolMethodAsItIs() throws Exception {
    ToolSpecification written =
        ToolSpecification.builder()
            .name("add")
            .parameters(
                JsonObjectSchema.builder()
                    .addProperty(
                        "line", JsonObjectSchema.builder().addStringProperty("sku").build())
                    .build())
            .build();
    ToolExecutor executor =
        new DefaultToolExecutor(new Shop(), Shop.class.getDeclaredMethod("add", Shop.Line.class));

    assertThat(ToolDefinitions.from(written, executor).inputSchema())
        .isEqualTo(ToolDefinitions.from(written).inputSchema());
  }

  @Test
  void passesAnUnreadableSchemaOnForTheGuardToJudge() {
    ToolSet tools =
        ToolSet.of(
            definition(
                JsonObjectSchema.builder()
                    .addProperty("a", JsonRawSchema.from("{broken"))
                    .build()));
    ToolCall call = ToolCall.named("t").tools(tools).build();

    assertThat(Guardrails.builder().build().check(call).isAllowed()).isTrue();
    assertThat(Guardrails.builder().rejectBrokenSchemas().build().check(call).isAllowed())
        .isFalse();
  }

  private static ToolDefinition definition(JsonObjectSchema parameters) {
    return ToolDefinitions.from(
        ToolSpecification.builder().name("t").parameters(parameters).build());
  }
}
