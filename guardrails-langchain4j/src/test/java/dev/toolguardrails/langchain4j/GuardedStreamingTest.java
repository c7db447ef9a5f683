package dev.toolguardrails.langchain4j;

import static dev.toolguardrails.langchain4j.ScriptedModel.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatModelStreamingEvent;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.model.chat.response.CompleteResponse;
import dev.langchain4j.model.chat.response.CompleteToolCall;
import dev.langchain4j.model.chat.response.PartialResponse;
import dev.langchain4j.model.chat.response.PartialResponseContext;
import dev.langchain4j.model.chat.response.PartialThinking;
import dev.langchain4j.model.chat.response.PartialToolCall;
import dev.langchain4j.model.chat.response.StreamingChatResponseHandler;
import dev.langchain4j.model.chat.response.StreamingHandle;
import dev.langchain4j.model.output.TokenUsage;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import org.junit.jupiter.api.Test;

/** The events that a guarded streaming model shows. The test plays the model, step by step. */
class GuardedStreamingTest {
  private static final ChatRequest REQUEST =
      ChatRequest.builder()
          .messages(UserMessage.from("Go"))
          .toolSpecifications(Shop.orderSpecification("order"))
          .build();

  private final List<String> shown = new ArrayList<>();
  private final List<StreamingChatResponseHandler> turns = new ArrayList<>();
  private final List<SubmissionPublisher<ChatModelStreamingEvent>> published = new ArrayList<>();
  private final List<StreamingHandle> handles = new ArrayList<>();
  private final RecordingHook guard = new RecordingHook(Guardrails.builder().repair().build());
  private RuntimeException failure;
  private Flow.Subscription subscription;

  private final StreamingChatModel guarded =
      GuardedStreamingChatModel.of(
          new StreamingChatModel() {
            @Override
            public void doChat(ChatRequest request, StreamingChatResponseHandler turn) {
              if (failure != null) {
                throw failure;
              }
              turns.add(turn);
            }

            @Override
            public Flow.Publisher<ChatModelStreamingEvent> doChat(ChatRequest request) {
              published.add(new SubmissionPublisher<>(Runnable::run, 16));
              return published.get(published.size() - 1);
            }
          },
          guard);

  private final StreamingChatResponseHandler handler =
      new StreamingChatResponseHandler() {
        @Override
        public void onPartialResponse(PartialResponse part, PartialResponseContext context) {
          handles.add(context.streamingHandle());
          show(part);
        }

        @Override
        public void onPartialThinking(PartialThinking part) {
          shown.add("thinking " + part.text());
        }

        @Override
        public void onPartialToolCall(PartialToolCall part) {
          show(part);
        }

        @Override
        public void onCompleteToolCall(CompleteToolCall call) {
          show(call);
        }

        @Override
        public void onUnmappedRawEvent(Object event) {
          shown.add("raw " + event);
        }

        @Override
        public void onCompleteResponse(ChatResponse response) {
          show(new CompleteResponse(response));
        }

        @Override
        public void onError(Throwable error) {
          shown.add("error " + error.getMessage());
        }
      };

  @Test
  void showsTextAtOnceAndCallsOnlyOnceTheyPass() {
    guarded.chat(REQUEST, handler);

    turns.get(0).onPartialThinking(new PartialThinking("Hm"));
    turns
        .get(0)
        .onPartialResponse(new PartialResponse("Sure"), new PartialResponseContext(new Handle()));
    turns.get(0).onUnmappedRawEvent("ping");
    play(0, "{\"qty\"", ":2}");
    assertThat(shown).containsExactly("thinking Hm", "text Sure", "raw ping");
    shown.clear();
    play(1, "{\"item\":\"tea\",", "\"qty\":2}");

    assertThat(shown)
        .containsExactly(
            "part {\"item\":\"tea\",",
            "part \"qty\":2}",
            "call " + Shop.GOOD,
            "response of 6 tokens");
  }

  @Test
  void showsARepairedCallOnlyAsRepaired() {
    guarded.chat(REQUEST, handler);

    play(0, "{'item':'tea',", "'qty':'2'}");

    assertThat(shown)
        .containsExactly("part " + Shop.GOOD, "call " + Shop.GOOD, "response of 3 tokens");
  }

  @Test
  void reportsAFailureToAskAgain() {
    guarded.chat(REQUEST, handler);
    failure = new IllegalStateException("closed");

    play(0, Shop.BAD);

    assertThat(shown).containsExactly("error closed");
  }

  @Test
  void theHandleOfAnEarlierTurnCancelsTheNext() {
    Handle second = new Handle();
    guarded.chat(REQUEST, handler);
    turns
        .get(0)
        .onPartialResponse(new PartialResponse("One"), new PartialResponseContext(new Handle()));
    play(0, Shop.BAD);

    handles.get(0).cancel();
    turns.get(1).onPartialResponse(new PartialResponse("Two"), new PartialResponseContext(second));
    play(1, Shop.GOOD);

    assertThat(second.isCancelled()).isTrue();
    assertThat(shown).containsExactly("text One");
    assertThat(guard.outcomes()).containsExactly(Outcome.RETRY);
  }

  @Test
  void aPublisherKeepsToTheDemandAcrossTurns() {
    subscribe(guarded.chat(REQUEST));
    subscription.request(2);

    published.get(0).submit(new PartialResponse("Sure"));
    publish(0, Shop.BAD);
    publish(1, Shop.GOOD);
    assertThat(shown).containsExactly("text Sure", "part " + Shop.GOOD);
    subscription.request(2);

    assertThat(shown).endsWith("call " + Shop.GOOD, "response of 6 tokens", "end").hasSize(5);
  }

  @Test
  void cancellingASubscriptionCancelsTheTurnUnderWay() {
    subscribe(guarded.chat(REQUEST));
    publish(0, Shop.BAD);
    assertThat(published.get(1).hasSubscribers()).isTrue();

    subscription.cancel();

    assertThat(published.get(1).hasSubscribers()).isFalse();
  }

  @Test
  void eachSubscriberHasItsOwnExchange() {
    Flow.Publisher<ChatModelStreamingEvent> publisher = guarded.chat(REQUEST);
    subscribe(publisher);
    publish(0, Shop.BAD);
    subscribe(publisher);
    subscription.request(Long.MAX_VALUE);

    publish(2, Shop.GOOD);

    assertThat(shown).endsWith("response of 3 tokens", "end");
  }

  @Test
  void aPublisherPassesOnTheModelsError() {
    subscribe(guarded.chat(REQUEST));
    publish(0, Shop.BAD);

    published.get(1).closeExceptionally(new IllegalStateException("lost"));

    assertThat(shown).containsExactly("error lost");
  }

  private void play(int turn, String... parts) {
    for (String part : parts) {
      turns.get(turn).onPartialToolCall(part(part));
    }
    ToolExecutionRequest call = request("1", "order", String.join("", parts));
    turns.get(turn).onCompleteToolCall(new CompleteToolCall(0, call));
    turns.get(turn).onCompleteResponse(response(call));
  }

  private void publish(int turn, String arguments) {
    ToolExecutionRequest call = request("1", "order", arguments);
    try (SubmissionPublisher<ChatModelStreamingEvent> events = published.get(turn)) {
      events.submit(part(arguments));
      events.submit(new CompleteToolCall(0, call));
      events.submit(new CompleteResponse(response(call)));
    }
  }

  private void subscribe(Flow.Publisher<ChatModelStreamingEvent> publisher) {
    publisher.subscribe(
        new Flow.Subscriber<>() {
          @Override
          public void onSubscribe(Flow.Subscription given) {
            subscription = given;
          }

          @Override
          public void onNext(ChatModelStreamingEvent event) {
            show(event);
          }

          @Override
          public void onError(Throwable error) {
            handler.onError(error);
          }

          @Override
          public void onComplete() {
            shown.add("end");
          }
        });
  }

  private void show(ChatModelStreamingEvent event) {
    if (event instanceof PartialResponse part) {
      shown.add("text " + part.text());
    } else if (event instanceof PartialToolCall part) {
      shown.add("part " + part.partialArguments());
    } else if (event instanceof CompleteToolCall call) {
      shown.add("call " + call.toolExecutionRequest().arguments());
    } else {
      shown.add(
          "response of "
              + ((CompleteResponse) event).chatResponse().tokenUsage().totalTokenCount()
              + " tokens");
    }
  }

  private static PartialToolCall part(String arguments) {
    return PartialToolCall.builder()
        .index(0)
        .id("1")
        .name("order")
        .partialArguments(arguments)
        .build();
  }

  private static ChatResponse response(ToolExecutionRequest call) {
    return ChatResponse.builder()
        .aiMessage(AiMessage.from(call))
        .tokenUsage(new TokenUsage(2, 1))
        .build();
  }

  private static final class Handle implements StreamingHandle {
    private boolean cancelled;

    @Override
    public void cancel() {
      cancelled = true;
    }

    @Override
    public boolean isCancelled() {
      return cancelled;
    }
  }
}
