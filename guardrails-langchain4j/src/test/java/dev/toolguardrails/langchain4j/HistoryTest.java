package dev.toolguardrails.langchain4j;

import static dev.toolguardrails.langchain4j.ScriptedModel.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.ChatMessageDeserializer;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.memory.ChatMemory;
import dev.langchain4j.memory.chat.MessageWindowChatMemory;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.toolguardrails.Guardrails;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullAndEmptySource;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryTest {
  @Test
  void leavesAFitRequestAlone() {
    ChatRequest request = conversation("shop.order", Shop.GOOD);

    assertThat(GuardedTools.sanitize(request)).isSameAs(request);
  }

  @ParameterizedTest
  @NullAndEmptySource
  @ValueSource(
      strings = {" ", "{\"a\":", "{\"a\":1,}", "{}{}", "\"{}\"", "[]", "null", "{\"a\":1,\"a\":2}"})
  void replacesArgumentsThatAreNoObjectAndNothingElse(String arguments) {
    assertThat(GuardedTools.sanitize(conversation("shop.order", arguments)))
        .isEqualTo(conversation("shop.order", "{}"));
  }

  @ParameterizedTest
  @CsvSource({"order<|call|>,order__call__", "'',unnamed", "functions.order,functions_order"})
  void renamesACallAndItsResultAlike(String name, String plain) {
    assertThat(GuardedTools.sanitize(conversation(name, "{}")))
        .isEqualTo(conversation(plain, "{}"));
  }

  @Test
  void clipsALongName() {
    assertThat(GuardedTools.sanitize(conversation("a".repeat(999), "{}")))
        .isEqualTo(conversation("a".repeat(64), "{}"));
  }

  @Test
  void showsTheRepairedArgumentsOfACallThatRanAndLeavesMemoryAsProposed() {
    String proposed = "{'item':'tea','qty':2}";
    ScriptedModel model = new ScriptedModel().calls("order", "{\"it", "order", proposed);
    ChatMemory memory = MessageWindowChatMemory.withMaxMessages(10);

    Mode.SYNC.run(
        GuardedAiServices.builder(Assistant.class, Guardrails.builder().repair().build())
            .tools(new Shop())
            .chatMemory(memory),
        model);

    assertThat(argumentsIn(model.lastMessages())).containsExactly("{}", Shop.GOOD);
    assertThat(argumentsIn(memory.messages())).containsExactly("{\"it", proposed);
  }

  @Test
  void readsRepairedArgumentsFromStoredMemoryOfVersionOne() {
    List<ChatMessage> stored =
        ChatMessageDeserializer.messagesFromJson(
            """
            [{"type":"AI","toolExecutionRequests":[{"id":"1","name":"order","arguments":"{'qty':2}"}]},
             {"type":"TOOL_EXECUTION_RESULT","id":"1","toolName":"order","text":"ok",
              "attributes":{"toolguardrails.v1.repairedArguments":"{\\"qty\\":2}"}}]
            """);

    ChatRequest fit = GuardedTools.sanitize(ChatRequest.builder().messages(stored).build());

    assertThat(argumentsIn(fit.messages())).containsExactly("{\"qty\":2}");
  }

  private static List<String> argumentsIn(List<ChatMessage> messages) {
    return ScriptedModel.only(AiMessage.class, messages).get(0).toolExecutionRequests().stream()
        .map(ToolExecutionRequest::arguments)
        .toList();
  }

  private static ChatRequest conversation(String name, String arguments) {
    ToolExecutionRequest call = request("1", name, arguments);
    return ChatRequest.builder()
        .messages(
            UserMessage.from("Go"),
            AiMessage.builder()
                .text("Ordering")
                .thinking("Tea")
                .attributes(Map.of("signature", "s"))
                .toolExecutionRequests(List.of(call))
                .build(),
            ToolExecutionResultMessage.builder()
                .id("1")
                .toolName(name)
                .text("Blocked")
                .isError(true)
                .build())
        .toolSpecifications(Shop.orderSpecification("shop.order"))
        .temperature(0.25)
        .build();
  }
}
