package check;

import dev.langchain4j.agent.tool.ToolSpecifications;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.ChatMessageDeserializer;
import dev.langchain4j.data.message.ChatMessageSerializer;
import dev.langchain4j.memory.chat.MessageWindowChatMemory;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.Result;
import dev.langchain4j.service.TokenStream;
import dev.langchain4j.store.memory.chat.InMemoryChatMemoryStore;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.langchain4j.GuardedChatModel;
import dev.toolguardrails.langchain4j.GuardedStreamingChatModel;
import dev.toolguardrails.langchain4j.ToolDefinitions;
import dev.toolguardrails.schema.ToolSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The guarded models and {@code ToolDefinitions} with a stock AI service, on any version. */
public final class InAiServices {
  public interface Assistant {
    Result<String> chat(String message);

    TokenStream stream(String message);
  }

  /** Like a database, it gives back copies. */
  static final class CopyingStore extends InMemoryChatMemoryStore {
    @Override
    public List<ChatMessage> getMessages(Object id) {
      return ChatMessageDeserializer.messagesFromJson(
          ChatMessageSerializer.messagesToJson(super.getMessages(id)));
    }
  }

  public static void main(String[] args) throws Exception {
    PreToolUseHook guard = Stage.guard();
    try (Stage stage = new Stage()) {
      ChatModel model =
          GuardedChatModel.of(Clients.blocking(stage), guard).withTools(MailTools.class);
      StreamingChatModel streaming =
          GuardedStreamingChatModel.of(Clients.streaming(stage), guard)
              .withTools(new MailTools())
              .withSystemMessageOnBlock();
      Assistant assistant = service(model).streamingChatModel(streaming).build();
      stage.play(message -> assistant.chat(message).content());
      stage.play(message -> collect(assistant.stream(message)));

      List<String> good = List.of("send", "{\"to\":\"team\",\"copies\":2}");
      stage.script(List.of("send", "{}"), good);
      Stage.expect("usage adds up", assistant.chat("Go").tokenUsage().totalTokenCount(), 33);

      stage.script(good, good, good);
      service(model)
          .chatMemory(
              MessageWindowChatMemory.builder()
                  .maxMessages(20)
                  .chatMemoryStore(new CopyingStore())
                  .build())
          .build()
          .chat("Go");
      Stage.expect("a run is followed through copies", MailTools.RAN.size(), 2);

      // Containers reflect on their beans, which fails if a method names a missing type.
      model.getClass().getMethods();
      streaming.getClass().getMethods();
    }
    ToolSet tools =
        ToolDefinitions.toolSet(ToolSpecifications.toolSpecificationsFrom(MailTools.class));
    Stage.expect(
        "ToolDefinitions reads specifications",
        guard.check(ToolCall.named("send").tools(tools).build()).missingFields(),
        List.of("to", "copies"));
    InGuardedService.play();
  }

  private static AiServices<Assistant> service(ChatModel model) {
    return AiServices.builder(Assistant.class).chatModel(model).tools(new MailTools());
  }

  private static String collect(TokenStream stream) throws Exception {
    CompletableFuture<String> answer = new CompletableFuture<>();
    stream
        .onPartialResponse(text -> {})
        .onCompleteResponse(response -> answer.complete(response.aiMessage().text()))
        .onError(answer::completeExceptionally)
        .start();
    return answer.get(2, TimeUnit.MINUTES);
  }
}
