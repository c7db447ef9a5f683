package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNullElse;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatModelStreamingEvent;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.model.chat.response.CompleteResponse;
import dev.langchain4j.model.chat.response.CompleteToolCall;
import dev.langchain4j.model.chat.response.PartialResponse;
import dev.langchain4j.model.chat.response.StreamingChatResponseHandler;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.SubmissionPublisher;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Proposes the calls it was given, a turn for each request, and then says "Done". */
final class ScriptedModel implements ChatModel {
  /** Like the common pool of a small machine, where HTTP clients deliver their responses. */
  private static final Executor CALLBACKS = new ForkJoinPool(1);

  final List<ChatRequest> requests = new CopyOnWriteArrayList<>();
  private final Queue<AiMessage> turns = new ConcurrentLinkedQueue<>();
  private int ids;

  /** Adds a turn with one call for each pair of a name and arguments. */
  ScriptedModel calls(String... namesAndArguments) {
    List<ToolExecutionRequest> calls = new ArrayList<>();
    for (int i = 0; i < namesAndArguments.length; i += 2) {
      calls.add(request("call_" + ++ids, namesAndArguments[i], namesAndArguments[i + 1]));
    }
    turns.add(AiMessage.from(calls));
    return this;
  }

  /** Adds a turn as it is. */
  ScriptedModel says(AiMessage turn) {
    turns.add(turn);
    return this;
  }

  static ToolExecutionRequest request(String id, String name, String arguments) {
    return ToolExecutionRequest.builder().id(id).name(name).arguments(arguments).build();
  }

  List<ChatMessage> lastMessages() {
    return requests.get(requests.size() - 1).messages();
  }

  /** The tool results in the last request. */
  List<ToolExecutionResultMessage> results() {
    return only(ToolExecutionResultMessage.class, lastMessages());
  }

  List<String> texts() {
    return results().stream().map(ToolExecutionResultMessage::text).toList();
  }

  static <M> List<M> only(Class<M> type, List<ChatMessage> messages) {
    return messages.stream().filter(type::isInstance).map(type::cast).toList();
  }

  @Override
  public ChatResponse doChat(ChatRequest request) {
    requests.add(request);
    return ChatResponse.builder()
        .aiMessage(requireNonNullElse(turns.poll(), AiMessage.from("Done")))
        .build();
  }

  @Override
  public CompletableFuture<ChatResponse> doChatAsync(ChatRequest request) {
    return CompletableFuture.supplyAsync(() -> doChat(request), CALLBACKS);
  }

  StreamingChatModel streaming() {
    return new StreamingChatModel() {
      @Override
      public void doChat(ChatRequest request, StreamingChatResponseHandler handler) {
        doChatAsync(request)
            .thenAcceptAsync(
                response -> {
                  toolCalls(response).forEach(handler::onCompleteToolCall);
                  handler.onCompleteResponse(response);
                },
                CALLBACKS)
            .exceptionally(
                error -> {
                  // As providers' clients do, except that a stop must not need their help.
                  if (!(error.getCause() instanceof ToolLoopException)) {
                    handler.onError(error.getCause());
                  }
                  return null;
                });
      }

      @Override
      public Flow.Publisher<ChatModelStreamingEvent> doChat(ChatRequest request) {
        return subscriber -> {
          ChatResponse response = ScriptedModel.this.doChat(request);
          try (SubmissionPublisher<ChatModelStreamingEvent> events = new SubmissionPublisher<>()) {
            events.subscribe(subscriber);
            toolCalls(response).forEach(events::submit);
            if (response.aiMessage().text() != null) {
              events.submit(new PartialResponse(response.aiMessage().text()));
            }
            events.submit(new CompleteResponse(response));
          }
        };
      }
    };
  }

  private static Stream<CompleteToolCall> toolCalls(ChatResponse response) {
    List<ToolExecutionRequest> calls = response.aiMessage().toolExecutionRequests();
    return IntStream.range(0, calls.size()).mapToObj(i -> new CompleteToolCall(i, calls.get(i)));
  }
}
