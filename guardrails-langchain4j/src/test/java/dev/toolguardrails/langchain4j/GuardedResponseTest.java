package dev.toolguardrails.langchain4j;

import static dev.toolguardrails.langchain4j.ScriptedModel.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.model.ModelProvider;
import dev.langchain4j.model.anthropic.AnthropicChatModel;
import dev.langchain4j.model.chat.Capability;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.ChatRequestOptions;
import dev.langchain4j.model.chat.listener.ChatModelListener;
import dev.langchain4j.model.chat.listener.ChatModelResponseContext;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.request.ChatRequestParameters;
import dev.langchain4j.model.chat.request.ToolChoice;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.model.openai.OpenAiChatModel;
import dev.langchain4j.model.openai.OpenAiChatRequestParameters;
import dev.langchain4j.model.openai.OpenAiChatResponseMetadata;
import dev.langchain4j.model.output.FinishReason;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.policy.Policy;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** What a guarded model keeps of its model, as a hand-written loop sees it. */
class GuardedResponseTest {
  private static final String OPENAI =
      """
      {"id":"%s","model":"scripted","system_fingerprint":"fp","usage":{"prompt_tokens":10,\
      "completion_tokens":2,"total_tokens":12,"prompt_tokens_details":{"cached_tokens":4}},\
      "choices":[{"index":0,"finish_reason":"tool_calls","message":{"role":"assistant",\
      "tool_calls":[{"id":"call_1","type":"function","function":{"name":"order","arguments":%s}}]}}]}""";
  private static final String ANTHROPIC =
      """
      {"id":"m","type":"message","role":"assistant","model":"scripted","stop_reason":"tool_use",\
      "usage":{"input_tokens":1,"output_tokens":1},"content":[\
      {"type":"thinking","thinking":"thought %1$d","signature":"signature %1$d"},\
      {"type":"tool_use","id":"call_%1$d","name":"order","input":%2$s}]}""";
  private static final ToolSpecification ORDER = Shop.orderSpecification("order");
  private static final ChatRequest REQUEST =
      ChatRequest.builder().messages(UserMessage.from("Go")).toolSpecifications(ORDER).build();

  private final ScriptedModel model = new ScriptedModel();
  private final PreToolUseHook guard = Guardrails.builder().repair().build();

  @Test
  void keepsTheProvidersMetadataAndParametersAndAddsUpUsage() {
    try (LocalServer server = new LocalServer()) {
      server.reply(
          OPENAI.formatted("first", Json.write(Shop.BAD)),
          OPENAI.formatted("last", Json.write(Shop.GOOD)));
      List<Object> heard = new ArrayList<>();
      ChatModelListener listener =
          new ChatModelListener() {
            @Override
            public void onResponse(ChatModelResponseContext context) {
              heard.add(context.chatResponse().id() + " " + context.attributes().get("user"));
            }
          };
      ChatModel client =
          OpenAiChatModel.builder()
              .baseUrl(server.url())
              .modelName("scripted")
              .supportedCapabilities(Capability.RESPONSE_FORMAT_JSON_SCHEMA)
              .listeners(List.of(listener))
              .build();
      ChatModel guarded = GuardedChatModel.of(client, guard);
      ChatRequestParameters parameters =
          OpenAiChatRequestParameters.builder().seed(7).toolSpecifications(ORDER).build();

      ChatResponse response =
          guarded.chat(
              Messages.request(REQUEST.messages(), parameters),
              ChatRequestOptions.builder().addListenerAttribute("user", "u").build());

      OpenAiChatResponseMetadata metadata = (OpenAiChatResponseMetadata) response.metadata();
      assertThat(List.of(metadata.id(), metadata.systemFingerprint(), metadata.finishReason()))
          .containsExactly("last", "fp", FinishReason.TOOL_EXECUTION);
      assertThat(metadata.tokenUsage().totalTokenCount()).isEqualTo(24);
      assertThat(metadata.tokenUsage().inputTokensDetails().cachedTokens()).isEqualTo(8);
      assertThat(heard).containsExactly("first u", "last u");
      assertThat(server.request(1).path("seed").asInt()).isEqualTo(7);
      assertThat(guarded.supportedCapabilities())
          .containsExactly(Capability.RESPONSE_FORMAT_JSON_SCHEMA);
      assertThat(guarded.provider()).isEqualTo(ModelProvider.OPEN_AI);
      assertThat(guarded.listeners()).containsExactly(listener);
      assertThat(guarded.defaultRequestParameters()).isSameAs(client.defaultRequestParameters());
    }
  }

  @Test
  void keepsThinkingAndItsSignatureInDeniedAndRepairedTurns() {
    try (LocalServer server = new LocalServer()) {
      server.reply(
          ANTHROPIC.formatted(1, "{\"item\":\"gin\",\"qty\":2}"),
          ANTHROPIC.formatted(2, "{\"item\":\"tea\",\"qty\":\"2\"}"),
          ANTHROPIC.formatted(3, Shop.GOOD));
      ChatModel guarded =
          GuardedChatModel.of(
              AnthropicChatModel.builder()
                  .baseUrl(server.url())
                  .apiKey("none")
                  .modelName("scripted")
                  .returnThinking(true)
                  .build(),
              guard.andThen(
                  call ->
                      call.argumentsJson().contains("gin")
                          ? Decision.deny(call, "No")
                          : Decision.allow(call)));

      AiMessage turn = guarded.chat(REQUEST).aiMessage();
      ToolExecutionRequest call = turn.toolExecutionRequests().get(0);
      guarded.chat(
          REQUEST.toBuilder()
              .messages(UserMessage.from("Go"), turn, ToolExecutionResultMessage.from(call, "ok"))
              .build());

      assertThat(List.of(turn.thinking(), call.arguments()))
          .containsExactly("thought 2", Shop.GOOD);
      assertThat(server.request(1).findValuesAsText("signature")).containsExactly("signature 1");
      assertThat(server.request(2).findValuesAsText("signature"))
          .containsExactly("signature 1", "signature 2");
      assertThat(server.bodies.get(2)).doesNotContain("toolguardrails");
    }
  }

  @Test
  void changesNothingWhenAllIsWell() {
    AiMessage turn =
        AiMessage.builder()
            .text("Sure")
            .thinking("Hm")
            .attributes(Map.of("a", 1))
            .toolExecutionRequests(
                List.of(request("1", "order", "{ \"item\": \"tea\", \"qty\": 2 }")))
            .build();

    assertThat(GuardedChatModel.of(model.says(turn), guard).chat(REQUEST).aiMessage())
        .isEqualTo(turn);
    assertThat(model.requests).containsExactly(REQUEST);
  }

  @Test
  void knowsTheToolsInTheModelsDefaults() {
    model.calls("order", Shop.BAD).calls("order", Shop.GOOD);
    ChatModel withDefaults =
        new ChatModel() {
          @Override
          public ChatResponse doChat(ChatRequest request) {
            return model.doChat(request);
          }

          @Override
          public ChatRequestParameters defaultRequestParameters() {
            return REQUEST.parameters();
          }
        };

    assertThat(GuardedChatModel.of(withDefaults, guard).chat(UserMessage.from("Go")).aiMessage())
        .isEqualTo(AiMessage.from(request("call_2", "order", Shop.GOOD)));
  }

  @Test
  void doesNotForceACallOnAModelThatMustTellTheUser() {
    model.calls("order", Shop.BAD).calls("order", Shop.GOOD);
    Guardrails asking =
        Guardrails.builder().policy(Policy.builder().requireApproval("order").build()).build();

    GuardedChatModel.of(model, asking)
        .chat(REQUEST.toBuilder().toolChoice(ToolChoice.REQUIRED).build());

    assertThat(model.requests)
        .map(ChatRequest::toolChoice)
        .containsExactly(ToolChoice.REQUIRED, ToolChoice.REQUIRED, ToolChoice.AUTO);
  }

  @Test
  void cancellingAFutureCancelsTheTurnUnderWay() {
    List<CompletableFuture<ChatResponse>> turns = new ArrayList<>();
    ChatModel slow =
        new ChatModel() {
          @Override
          public CompletableFuture<ChatResponse> doChatAsync(ChatRequest request) {
            turns.add(new CompletableFuture<>());
            return turns.get(turns.size() - 1);
          }
        };
    CompletableFuture<ChatResponse> answer = GuardedChatModel.of(slow, guard).chatAsync(REQUEST);

    turns.get(0).complete(model.calls("order", Shop.BAD).doChat(REQUEST));
    answer.cancel(true);

    assertThat(turns).map(CompletableFuture::isCancelled).containsExactly(false, true);
  }

  /** A version that adds a way to send a request must not find a way around the guard. */
  @Test
  void overridesEveryMethodThatTakesARequest() {
    assertThat(
            List.of(
                GuardedChatModel.of(model, guard),
                GuardedStreamingChatModel.of(model.streaming(), guard)))
        .flatMap(guarded -> List.of(guarded.getClass().getMethods()))
        .map(Method.class::cast)
        .filteredOn(method -> List.of(method.getParameterTypes()).contains(ChatRequest.class))
        .hasSize(11)
        .noneMatch(Method::isDefault);
  }
}
