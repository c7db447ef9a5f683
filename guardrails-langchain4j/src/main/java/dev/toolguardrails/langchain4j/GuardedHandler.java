package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNull;

import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.model.chat.response.CompleteToolCall;
import dev.langchain4j.model.chat.response.PartialResponse;
import dev.langchain4j.model.chat.response.PartialResponseContext;
import dev.langchain4j.model.chat.response.PartialThinking;
import dev.langchain4j.model.chat.response.PartialThinkingContext;
import dev.langchain4j.model.chat.response.PartialToolCall;
import dev.langchain4j.model.chat.response.PartialToolCallContext;
import dev.langchain4j.model.chat.response.StreamingChatResponseHandler;
import dev.langchain4j.model.chat.response.StreamingHandle;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Handles one streamed turn of an exchange, and starts the next if that one is blocked. */
final class GuardedHandler implements StreamingChatResponseHandler {
  private final Exchange exchange;
  private final BiConsumer<ChatRequest, StreamingChatResponseHandler> model;
  private final StreamingChatResponseHandler caller;
  private final Cancellation cancellation;
  private final HeldCalls held = new HeldCalls();
  private @Nullable PartialToolCallContext partContext;
  private boolean hasCallEvents;

  private GuardedHandler(
      Exchange exchange,
      BiConsumer<ChatRequest, StreamingChatResponseHandler> model,
      StreamingChatResponseHandler caller,
      Cancellation cancellation) {
    this.exchange = exchange;
    this.model = model;
    this.caller = caller;
    this.cancellation = cancellation;
  }

  static void start(
      Exchange exchange,
      BiConsumer<ChatRequest, StreamingChatResponseHandler> model,
      StreamingChatResponseHandler caller) {
    requireNonNull(caller, "handler");
    model.accept(
        exchange.request(), new GuardedHandler(exchange, model, caller, new Cancellation()));
  }

  @Override
  public void onPartialResponse(String text) {
    caller.onPartialResponse(text);
  }

  @Override
  public void onPartialResponse(PartialResponse part, PartialResponseContext context) {
    StreamingHandle handle = cancellation.follow(context.streamingHandle());
    if (!cancellation.isCancelled()) {
      caller.onPartialResponse(part, new PartialResponseContext(handle));
    }
  }

  @Override
  public void onPartialThinking(PartialThinking part) {
    caller.onPartialThinking(part);
  }

  @Override
  public void onPartialThinking(PartialThinking part, PartialThinkingContext context) {
    StreamingHandle handle = cancellation.follow(context.streamingHandle());
    if (!cancellation.isCancelled()) {
      caller.onPartialThinking(part, new PartialThinkingContext(handle));
    }
  }

  @Override
  public void onPartialToolCall(PartialToolCall part) {
    hasCallEvents = true;
    held.hold(part);
  }

  @Override
  public void onPartialToolCall(PartialToolCall part, PartialToolCallContext context) {
    partContext = new PartialToolCallContext(cancellation.follow(context.streamingHandle()));
    onPartialToolCall(part);
  }

  @Override
  public void onCompleteToolCall(CompleteToolCall call) {
    hasCallEvents = true;
    held.holdComplete();
  }

  @Override
  public void onUnmappedRawEvent(Object event) {
    caller.onUnmappedRawEvent(event);
  }

  @Override
  public void onCompleteResponse(ChatResponse response) {
    if (cancellation.isCancelled()) {
      return;
    }
    Optional<ChatResponse> passed;
    try {
      passed = exchange.review(response);
      if (passed.isEmpty()) {
        model.accept(exchange.request(), new GuardedHandler(exchange, model, caller, cancellation));
        return;
      }
    } catch (RuntimeException e) {
      // Thrown on the model's thread, it might reach nobody, and the stream would hang.
      caller.onError(e);
      return;
    }
    if (hasCallEvents) {
      held.release(passed.get().aiMessage(), this::showPart, this::showComplete);
    }
    if (!cancellation.isCancelled()) {
      caller.onCompleteResponse(passed.get());
    }
  }

  @Override
  public void onError(Throwable error) {
    caller.onError(error);
  }

  private void showPart(PartialToolCall part) {
    PartialToolCallContext context = partContext;
    show(
        context == null
            ? () -> caller.onPartialToolCall(part)
            : () -> caller.onPartialToolCall(part, context));
  }

  private void showComplete(CompleteToolCall call) {
    show(() -> caller.onCompleteToolCall(call));
  }

  /** As the providers' clients do, it reports what the handler throws and goes on. */
  private void show(Runnable event) {
    try {
      if (!cancellation.isCancelled()) {
        event.run();
      }
    } catch (RuntimeException e) {
      caller.onError(e);
    }
  }
}
