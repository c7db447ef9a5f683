package dev.toolguardrails.langchain4j;

import static dev.toolguardrails.langchain4j.ScriptedModel.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessageDeserializer;
import dev.langchain4j.data.message.ChatMessageSerializer;
import dev.langchain4j.data.message.ImageContent;
import dev.langchain4j.data.message.TextContent;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.policy.Policy;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AsideTest {
  private static final String ATTRIBUTE = "toolguardrails.v1.aside";

  /** Chat memories hold attributes in this form, so it must stay readable. */
  private static final String VERSION_1 =
      """
      {"before":"[{\\"toolExecutionRequests\\":[{\\"id\\":\\"1\\",\\"name\\":\\"refund\\",\\"arguments\\":\\"{}\\"}],\
      \\"type\\":\\"AI\\"},{\\"id\\":\\"1\\",\\"toolName\\":\\"refund\\",\\"text\\":\\"No\\",\
      \\"type\\":\\"TOOL_EXECUTION_RESULT\\"}]","warnings":[[],["Mind"]]}""";

  private final ToolExecutionRequest first = request("2", "search", "{}");
  private final ToolExecutionRequest second = request("3", "search", "{}");
  private final AiMessage turn = AiMessage.from(first, second);

  @Test
  void readsVersion1AndMatchesResultsInAnyOrder() {
    ToolExecutionRequest refund = request("1", "refund", "{}");

    assertThat(Aside.unfold(List.of(stored(VERSION_1), result(second, "b"), result(first, "a"))))
        .containsExactly(
            AiMessage.from(refund),
            result(refund, "No"),
            turn,
            result(second, "b\n\nMind"),
            result(first, "a"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "null",
        "[]",
        "{\"before\":\"[{\"}",
        "{\"before\":\"null\"}",
        "{\"before\":\"[null]\"}",
        "{\"warnings\":7}"
      })
  void ignoresAnAttributeThatItCannotRead(String text) {
    assertThat(Aside.unfold(List.of(stored(text), result(first, "a"))))
        .containsExactly(stored(text), result(first, "a"));
  }

  @Test
  void aWarningKeepsTheRestOfItsResult() {
    ImageContent image = ImageContent.from("AAAA", "image/png");
    ToolExecutionResultMessage.Builder result =
        ToolExecutionResultMessage.builder()
            .id("2")
            .toolName("search")
            .isError(true)
            .attributes(Map.of("a", 1));
    AiMessage warned = new Aside(List.of(), List.of(List.of("Mind"))).attachTo(turn);

    assertThat(Aside.unfold(List.of(warned, result.contents(List.of(image)).build())))
        .containsExactly(turn, result.contents(List.of(image, TextContent.from("Mind"))).build());
  }

  @Test
  void anotherProcessStillShowsTheModelTheCallThatAwaitsApproval() {
    ScriptedModel model = new ScriptedModel().calls("order", Shop.GOOD);
    Guardrails guard =
        Guardrails.builder().policy(Policy.builder().requireApproval("order").build()).build();
    ChatRequest.Builder request =
        ChatRequest.builder().toolSpecifications(Shop.orderSpecification("order"));
    AiMessage waiting =
        GuardedChatModel.of(model, guard)
            .chat(request.messages(UserMessage.from("Go")).build())
            .aiMessage();
    String stored =
        ChatMessageSerializer.messagesToJson(
            List.of(UserMessage.from("Go"), waiting, UserMessage.from("Approved")));

    GuardedChatModel.of(model, guard)
        .chat(request.messages(ChatMessageDeserializer.messagesFromJson(stored)).build());

    assertThat(model.lastMessages())
        .containsExactly(
            UserMessage.from("Go"),
            AiMessage.from(request("call_1", "order", Shop.GOOD)),
            model.requests.get(1).messages().get(2),
            AiMessage.from("Done"),
            UserMessage.from("Approved"));
  }

  private AiMessage stored(String attribute) {
    return turn.toBuilder().attributes(Map.of(ATTRIBUTE, attribute)).build();
  }

  private static ToolExecutionResultMessage result(ToolExecutionRequest call, String text) {
    return ToolExecutionResultMessage.from(call, text);
  }
}
