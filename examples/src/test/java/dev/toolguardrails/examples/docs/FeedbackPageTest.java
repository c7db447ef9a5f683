package dev.toolguardrails.examples.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FeedbackPageTest {
  private final ToolSet tools =
      ToolSet.of(
          ToolDefinition.of(
              "book_room",
              """
      {"required":["room","seats"],"properties":{"room":{"type":"string"},
       "seats":{"type":"integer"},"layout":{"enum":["theatre","boardroom"]}}}"""));

  @Test
  void showsARealMessage() throws IOException {
    ToolCall call =
        ToolCall.of("book_room", "{\"room\":\"Elm\",\"seats\":\"8\",\"layuot\":\"theatre\"}");

    ToolDefinition byTheHour =
        ToolDefinition.of(
            "book_room",
            """
        {"required":["room","hours"],"properties":{"room":{"type":"string"},"seats":{"type":"integer"},
         "layout":{"enum":["theatre","boardroom"]},"hours":{"type":"number"}}}""");
    Guardrails guard = Guardrails.builder().tools(ToolSet.of(byTheHour)).build();

    assertThat(Manual.blocks(Path.of("../docs/feedback.md"), "text"))
        .containsExactly(guard.check(call).systemMessage());
  }

  @Test
  void replacesTheWording() {
    Guardrails guard =
        Guardrails.builder()
            .pack(ToolPack.nativeTools())
            .formatter(
                block ->
                    block.missingFields().isEmpty()
                        ? block.systemMessage()
                        : "Nicht ausgeführt. Es fehlt: " + String.join(", ", block.missingFields()))
            .build();

    assertThat(guard.check(ToolCall.of("read", "{}")).systemMessage())
        .isEqualTo("Nicht ausgeführt. Es fehlt: file_path");
  }

  @Test
  void repairs() {
    Guardrails guard = Guardrails.builder().tools(tools).repair().build();

    Decision decision = guard.check(ToolCall.of("Book_Room", "{'room': 'Elm', 'seats': '8'}"));
    ToolCall toRun = decision.call(); // book_room {"room":"Elm","seats":8}

    assertThat(toRun.name() + " " + toRun.argumentsJson())
        .isEqualTo("book_room {\"room\":\"Elm\",\"seats\":8}");
  }

  @Test
  void stopsInTheFifthFailedRound() {
    Guardrails guard = Guardrails.builder().tools(tools).build();

    assertThat(
            Stream.of("1", "2", "3", "4", "4", "5")
                .map(
                    turn ->
                        guard.check(call("book_room", "{}", "c", turn)).outcome() == Outcome.STOP))
        .containsExactly(false, false, false, false, false, true);
  }

  private static ToolCall call(
      String name, String argumentsJson, String conversationId, String turnId) {
    ToolCall call =
        ToolCall.named(name).arguments(argumentsJson).runId(conversationId).roundId(turnId).build();
    return call;
  }
}
