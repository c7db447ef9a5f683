package check;

import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.langchain4j.GuardedChatModel;
import dev.toolguardrails.langchain4j.GuardedStreamingChatModel;
import io.quarkiverse.langchain4j.RegisterAiService;
import io.quarkus.arc.Unremovable;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import io.quarkus.runtime.annotations.QuarkusMain;
import io.smallrye.mutiny.Multi;
import jakarta.enterprise.context.control.ActivateRequestContext;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.function.Supplier;

/** The manual's recipe for Quarkus, in a packaged application with the extension's own client. */
@QuarkusMain
public class InQuarkus {
  private static Stage stage;

  @Singleton @Unremovable
  public static class Guarded implements Supplier<ChatModel> {
    @Inject ChatModel model;
    @Inject PreToolUseHook guard;

    public ChatModel get() {
      return GuardedChatModel.of(model, guard).withTools(MailTools.class);
    }
  }

  @RegisterAiService(chatLanguageModelSupplier = Guarded.class, tools = MailTools.class)
  public interface Assistant {
    String chat(String message);
  }

  @Singleton
  @Unremovable
  public static class GuardedStreaming implements Supplier<StreamingChatModel> {
    @Inject StreamingChatModel model;
    @Inject PreToolUseHook guard;

    @Override
    public StreamingChatModel get() {
      return GuardedStreamingChatModel.of(model, guard).withTools(MailTools.class);
    }
  }

  @RegisterAiService(
      streamingChatLanguageModelSupplier = GuardedStreaming.class,
      tools = MailTools.class)
  public interface StreamingAssistant {
    Multi<String> chat(String message);
  }

  public static class Beans {
    @Produces
    @Singleton
    PreToolUseHook guard() {
      return Stage.guard();
    }

    @Produces
    @Singleton
    @Unremovable
    MailTools tools() {
      return new MailTools();
    }
  }

  public static class Scenes implements QuarkusApplication {
    @Inject Assistant assistant;
    @Inject StreamingAssistant streaming;

    @Override
    @ActivateRequestContext
    public int run(String... args) throws Exception {
      stage.play(assistant::chat);
      stage.play(
          message ->
              String.join(
                  "",
                  streaming.chat(message).collect().asList().await().atMost(Duration.ofMinutes(2))));
      return 0;
    }
  }

  public static void main(String[] args) throws Exception {
    stage = new Stage();
    System.setProperty("quarkus.langchain4j.openai.base-url", stage.url());
    Quarkus.run(Scenes.class, args);
  }
}
