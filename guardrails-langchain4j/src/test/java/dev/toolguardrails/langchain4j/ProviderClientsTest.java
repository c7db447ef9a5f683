package dev.toolguardrails.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.memory.ChatMemory;
import dev.langchain4j.memory.chat.MessageWindowChatMemory;
import dev.langchain4j.model.anthropic.AnthropicChatModel;
import dev.langchain4j.model.anthropic.AnthropicStreamingChatModel;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.openai.OpenAiChatModel;
import dev.langchain4j.model.openai.OpenAiStreamingChatModel;
import dev.langchain4j.service.AiServices;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import java.util.EnumSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * LangChain4j's real OpenAI and Anthropic clients, against a local server with scripted replies.
 */
class ProviderClientsTest {
  private static final String CUT_OFF = "{\"item\":\"te";
  private static final String ANTHROPIC_DONE =
      """
      {"id":"m","type":"message","role":"assistant","model":"scripted","stop_reason":"end_turn",\
      "content":[{"type":"text","text":"Done"}],"usage":{"input_tokens":1,"output_tokens":1}}""";

  private final LocalServer server = new LocalServer();
  private final Shop shop = new Shop();
  private final GuardedAiServices<Assistant> builder =
      GuardedAiServices.builder(
          Assistant.class, Guardrails.builder().stopAfterFailedRounds(2).build());

  static Stream<String> malformed() {
    return Stream.of(CUT_OFF, "{\"qty\":2,}", Shop.GOOD + Shop.GOOD, Json.write(Shop.GOOD), "");
  }

  @AfterEach
  void stopServer() {
    server.close();
  }

  @ParameterizedTest
  @MethodSource("malformed")
  void openAiGetsAnObjectInPlaceOfMalformedArguments(String arguments) {
    server.reply(
        openAi(Mode.SYNC, arguments), openAi(Mode.SYNC, Shop.GOOD), openAi(Mode.SYNC, null));

    assertThat(Mode.SYNC.ask(openAiAssistant(Mode.SYNC))).isEqualTo("Done");

    JsonNode messages = server.request(1).path("messages");
    assertThat(messages.at("/1/tool_calls/0/function/arguments").asText()).isEqualTo("{}");
    assertThat(messages.at("/2/tool_call_id").asText()).isEqualTo("call_1");
    assertThat(messages.at("/2/content").asText()).startsWith("⚠️ Invalid order call.");
    assertThat(shop.ran).containsExactly("order tea 2");
  }

  @ParameterizedTest
  @EnumSource
  void aLoopEndsThroughTheOpenAiClientAndTheConversationGoesOn(Mode mode) {
    server.reply(
        openAi(mode, CUT_OFF), openAi(mode, CUT_OFF), openAi(mode, Shop.GOOD), openAi(mode, null));
    builder.chatMemory(MessageWindowChatMemory.withMaxMessages(20));
    Assistant assistant = openAiAssistant(mode);

    assertThatThrownBy(() -> mode.ask(assistant)).isInstanceOf(ToolLoopException.class);

    assertThat(mode.ask(assistant)).isEqualTo("Done");
    assertThat(server.request(2).path("messages").findValuesAsText("role"))
        .containsExactly("user", "assistant", "tool", "assistant", "tool", "user");
    assertThat(server.request(2).path("messages").findValuesAsText("arguments"))
        .containsExactly("{}", "{}");
    assertThat(shop.ran).containsExactly("order tea 2");
  }

  @ParameterizedTest
  @MethodSource("malformed")
  void anthropicGetsValidJsonAfterStreamingMalformedArguments(String arguments) {
    server.reply(anthropicStream(arguments), anthropicStream(Shop.GOOD), anthropicStream(null));

    assertThat(
            Mode.TOKEN_STREAM.ask(
                builder.streamingChatModel(streamingAnthropic()).tools(shop).build()))
        .isEqualTo("Done");

    JsonNode messages = server.request(1).path("messages");
    assertThat(messages.at("/1/content/0/input")).isEqualTo(Json.object());
    assertThat(messages.at("/2/content/0/is_error").asBoolean()).isTrue();
    assertThat(shop.ran).containsExactly("order tea 2");
  }

  @Test
  void aLoopEndsThroughTheAnthropicClient() {
    server.reply(anthropicStream(CUT_OFF), anthropicStream(CUT_OFF));
    Assistant assistant = builder.streamingChatModel(streamingAnthropic()).tools(shop).build();

    assertThatThrownBy(() -> Mode.TOKEN_STREAM.ask(assistant))
        .isInstanceOf(ToolLoopException.class);
  }

  @Test
  void withoutTheGuardTheSameHistoryBreaksAnthropicsRequest() {
    server.reply(ANTHROPIC_DONE, ANTHROPIC_DONE);

    Mode.SYNC.ask(
        AiServices.builder(Assistant.class)
            .chatModel(anthropic())
            .chatMemory(cutOffHistory())
            .build());
    Mode.SYNC.ask(builder.chatModel(anthropic()).chatMemory(cutOffHistory()).build());

    assertThatThrownBy(() -> server.request(0)).isInstanceOf(JsonSyntaxException.class);
    assertThat(server.request(1).at("/messages/1/content/0/input")).isEqualTo(Json.object());
  }

  @Test
  void anthropicKeepsTheSystemPromptBesideTheSystemMessage() {
    server.reply(
        ANTHROPIC_DONE.replace(
            "{\"type\":\"text\",\"text\":\"Done\"}",
            "{\"type\":\"tool_use\",\"id\":\"call_1\",\"name\":\"order\",\"input\":{}}"),
        ANTHROPIC_DONE);

    Mode.SYNC.ask(
        builder
            .systemMessageOnBlock()
            .chatModel(anthropic())
            .systemMessage("Be brief")
            .tools(shop)
            .build());

    assertThat(server.request(1).path("system").findValuesAsText("text"))
        .hasSize(2)
        .startsWith("Be brief");
  }

  private StreamingChatModel streamingAnthropic() {
    return AnthropicStreamingChatModel.builder()
        .baseUrl(server.url())
        .apiKey("none")
        .modelName("scripted")
        .build();
  }

  private ChatModel anthropic() {
    return AnthropicChatModel.builder()
        .baseUrl(server.url())
        .apiKey("none")
        .modelName("scripted")
        .build();
  }

  private static ChatMemory cutOffHistory() {
    ToolExecutionRequest call = ScriptedModel.request("call_1", "order", CUT_OFF);
    ChatMemory memory = MessageWindowChatMemory.withMaxMessages(10);
    memory.add(
        UserMessage.from("Go"),
        AiMessage.from(call),
        ToolExecutionResultMessage.from(call, "Blocked"));
    return memory;
  }

  private Assistant openAiAssistant(Mode mode) {
    return mode.build(
        builder
            .chatModel(
                OpenAiChatModel.builder().baseUrl(server.url()).modelName("scripted").build())
            .streamingChatModel(
                OpenAiStreamingChatModel.builder()
                    .baseUrl(server.url())
                    .modelName("scripted")
                    .build())
            .tools(shop));
  }

  /** A reply that calls the order tool, or says "Done" for null. */
  private static String openAi(Mode mode, String arguments) {
    String message =
        arguments == null
            ? "{\"role\":\"assistant\",\"content\":\"Done\"}"
            : """
              {"role":"assistant","tool_calls":[{"index":0,"id":"call_1","type":"function",\
              "function":{"name":"order","arguments":%s}}]}"""
                .formatted(Json.write(arguments));
    String reply =
        "{\"id\":\"c\",\"model\":\"scripted\",\"choices\":[{\"index\":0,\"%s\":%s,\"finish_reason\":\"stop\"}]}";
    return EnumSet.of(Mode.SYNC, Mode.CONCURRENT, Mode.FUTURE).contains(mode)
        ? reply.formatted("message", message)
        : "data: " + reply.formatted("delta", message) + "\n\ndata: [DONE]\n\n";
  }

  private static String anthropicStream(String arguments) {
    String block =
        arguments == null
            ? "{\"type\":\"text\",\"text\":\"\"}"
            : "{\"type\":\"tool_use\",\"id\":\"call_1\",\"name\":\"order\",\"input\":{}}";
    String delta =
        arguments == null
            ? "{\"type\":\"text_delta\",\"text\":\"Done\"}"
            : "{\"type\":\"input_json_delta\",\"partial_json\":" + Json.write(arguments) + "}";
    return event("message_start", ",\"message\":" + ANTHROPIC_DONE)
        + event("content_block_start", ",\"index\":0,\"content_block\":" + block)
        + event("content_block_delta", ",\"index\":0,\"delta\":" + delta)
        + event("content_block_stop", ",\"index\":0")
        + event("message_delta", ",\"delta\":{\"stop_reason\":\"end_turn\"}")
        + event("message_stop", "");
  }

  private static String event(String type, String fields) {
    return "event: %s\ndata: {\"type\":\"%s\"%s}\n\n".formatted(type, type, fields);
  }
}
