package dev.toolguardrails.examples.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.FieldChecks;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RulesPageTest {
  @Test
  void checksAgainstADefinition() {
    ToolSet tools =
        ToolSet.parse(
            """
        [{"name": "get_tide",
          "inputSchema": {"required": ["port"], "properties": {"port": {"type": "string"}}}}]
        """);
    Guardrails guard = Guardrails.builder().tools(tools).build();

    assertThat(guard.check(ToolCall.of("get_tide", "{}")).missingFields()).containsExactly("port");
  }

  @Test
  void blocksLeakedMarkup() {
    ToolSet tools =
        ToolSet.of(ToolDefinition.of("purge", "{\"properties\":{\"folder\":{},\"dry_run\":{}}}"));
    String leaked =
        """
        {"folder": "cache</parameter><parameter name=\\"dry_run\\">true"}""";

    assertThat(
            Guardrails.builder()
                .tools(tools)
                .build()
                .check(ToolCall.of("purge", leaked))
                .invalidFields())
        .containsExactly("folder");
  }

  @Test
  void checksCuratedRules() {
    ToolSchema ticket =
        ToolSchema.named("create_ticket")
            .required("title", "items[].sku")
            .exactlyOne("customer_id", "customer.email")
            .maxLength("title", 80)
            .allowedValues("priority", "low", "normal", "high")
            .check("title", FieldChecks.noFiller())
            .hint("title", "Name the product and the symptom.")
            .build();
    Guardrails guard = Guardrails.builder().schema(ticket).build();

    Map<String, Object> urgent = Map.of("title", "TODO", "customer_id", 7, "priority", "urgent");
    assertThat(guard.check(ToolCall.of("create_ticket", urgent)).violations())
        .extracting(Violation::path)
        .containsExactly("/priority", "/title");
    assertThat(guard.check(ToolCall.of("create_ticket", "{\"items\":[{}]}")).missingFields())
        .containsExactly("title", "customer_id or customer.email", "items[0].sku");
  }

  @Test
  void redirectsAnOldName() {
    Guardrails guard =
        Guardrails.builder()
            .deprecated(Deprecation.of("fetch_page", "http_get").renaming("link", "url"))
            .build();

    assertThat(
            guard
                .check(ToolCall.of("fetch_page", Map.of("link", "a")))
                .correction()
                .orElseThrow()
                .argumentsJson())
        .isEqualTo("{\"url\":\"a\"}");
  }

  @Test
  void changesAPack() {
    ToolPack pack = ToolPack.nativeTools();
    Guardrails guard =
        Guardrails.builder()
            .pack(pack.without("list_directory"))
            .schema(pack.schema("write").toBuilder().minLength("content", 0).build())
            .build();

    Guardrails stock = Guardrails.builder().pack(pack).build();
    assertThat(List.of("", "20"))
        .map(content -> ToolCall.of("write", Map.of("file_path", "a", "content", content)))
        .allMatch(call -> guard.check(call).isAllowed())
        .noneMatch(call -> stock.check(call).isAllowed());
    assertThat(guard.check(ToolCall.of("list_directory", "{}")).isAllowed()).isTrue();
    assertThat(guard.check(ToolCall.of("read", "{}")).isAllowed()).isFalse();
  }

  @Test
  void checksInsideABatch() {
    ToolSet innerTools = ToolSet.of(ToolDefinition.of("get_tide", "{\"required\":[\"port\"]}"));
    Guardrails guard =
        Guardrails.builder()
            .schema(ToolSchema.named("batch").carriesCalls("calls[]", "tool", "input").build())
            .catalog(innerTools)
            .build();

    assertThat(
            guard
                .check(ToolCall.of("batch", Map.of("calls", List.of(Map.of("tool", "get_tide")))))
                .missingFields())
        .containsExactly("calls[0].input.port");
  }
}
