package dev.toolguardrails.boot;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.model.chat.response.StreamingChatResponseHandler;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.TokenStream;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.langchain4j.GuardedAiServices;
import dev.toolguardrails.policy.Budget;
import jakarta.validation.constraints.Max;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.context.annotation.Bean;

class LangChain4jBeansTest extends StarterTest {
  interface Assistant {
    String chat(String message);
  }

  interface StreamingAssistant {
    TokenStream chat(String message);
  }

  static class Seats {
    final List<Integer> booked = new ArrayList<>();

    @Tool
    void book(@Max(10) int seats) {
      booked.add(seats);
    }
  }

  /** Books 99 seats, then 2, and stops. */
  static class Booker implements ChatModel {
    private final String name;

    Booker(String name) {
      this.name = name;
    }

    String name() {
      return name;
    }

    @Override
    public ChatResponse doChat(ChatRequest request) {
      long turn =
          request.messages().stream().filter(ToolExecutionResultMessage.class::isInstance).count();
      var call = ToolExecutionRequest.builder().id("call_" + turn).name("book");
      AiMessage reply =
          turn < 2 && !request.messages().toString().contains("Success")
              ? AiMessage.from(
                  call.arguments(turn == 0 ? "{\"seats\":99}" : "{\"seats\":2}").build())
              : AiMessage.from("done");
      return ChatResponse.builder().aiMessage(reply).build();
    }
  }

  static final class FinalBooker extends Booker {
    FinalBooker() {
      super("final");
    }
  }

  static class Models {
    @Bean
    Seats seats() {
      return new Seats();
    }

    @Bean
    Booker byClass() {
      return new Booker("by class");
    }

    @Bean
    ChatModel byInterface() {
      return new FinalBooker();
    }

    @Bean
    FinalBooker closed() {
      return new FinalBooker();
    }

    @Bean
    StreamingChatModel streaming() {
      return new StreamingChatModel() {
        @Override
        public void doChat(ChatRequest request, StreamingChatResponseHandler handler) {
          handler.onCompleteResponse(new FinalBooker().doChat(request));
        }
      };
    }

    @Bean
    GuardrailsCustomizer oneCallARun() {
      return guard -> guard.adjustPolicy(policy -> policy.budget(Budget.callsPerRun(1)));
    }
  }

  @Test
  void modelBeansAreGuardedWithTheSignaturesOfToolBeans() {
    application
        .withUserConfiguration(Models.class)
        .run(
            context -> {
              Seats seats = context.getBean(Seats.class);
              for (String name : List.of("byClass", "byInterface")) {
                ChatModel chat = context.getBean(name, ChatModel.class);
                AiServices.builder(Assistant.class)
                    .chatModel(chat)
                    .tools(seats)
                    .build()
                    .chat("Go.");
              }
              CompletableFuture<ChatResponse> streamed = new CompletableFuture<>();
              AiServices.builder(StreamingAssistant.class)
                  .streamingChatModel(context.getBean(StreamingChatModel.class))
                  .tools(seats)
                  .build()
                  .chat("Go.")
                  .onCompleteResponse(streamed::complete)
                  .onError(streamed::completeExceptionally)
                  .start();
              streamed.get(1, TimeUnit.MINUTES);

              assertThat(seats.booked).containsExactly(2, 2, 2);
              assertThat(context.getBean("byClass", Booker.class).name()).isEqualTo("by class");
              assertThat(logged(Level.WARN))
                  .containsExactly(
                      "Not guarded: LangChain4j model 'closed', whose class is final. Declare the"
                          + " bean by its interface.");
            });
  }

  @Test
  void withLangChain4jsCoreAloneAModelIsLeftAsItIs() {
    ChatModel own = new FinalBooker();

    application
        .withClassLoader(new FilteredClassLoader("dev.langchain4j.service"))
        .withBean("own", ChatModel.class, () -> own)
        .run(context -> assertThat(context.getBean(ChatModel.class)).isSameAs(own));

    assertThat(logged(Level.WARN))
        .containsExactly(
            "Not guarded: LangChain4j model 'own'. Add the dependency dev.langchain4j:langchain4j.");
  }

  @Test
  void aServiceWithTheSameGuardChecksEachCallOnce() {
    List<Object> events = new ArrayList<>();
    application
        .withUserConfiguration(Models.class)
        .withBean("listen", GuardrailsCustomizer.class, () -> guard -> guard.listener(events::add))
        .run(
            context -> {
              GuardedAiServices.builder(Assistant.class, context.getBean(Guardrails.class))
                  .chatModel(context.getBean("byClass", Booker.class))
                  .tools(context.getBean(Seats.class))
                  .build()
                  .chat("Go.");

              assertThat(context.getBean(Seats.class).booked).containsExactly(2);
              assertThat(events).hasSize(2);
            });
  }
}
