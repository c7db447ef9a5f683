package dev.toolguardrails.langchain4j;

import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes an exchange through an asynchronous model. Cancelling it cancels the turn under way. */
final class GuardedFuture {
  private final Exchange exchange;
  private final Function<ChatRequest, CompletableFuture<ChatResponse>> model;
  private final CompletableFuture<ChatResponse> result = new CompletableFuture<>();

  private GuardedFuture(
      Exchange exchange, Function<ChatRequest, CompletableFuture<ChatResponse>> model) {
    this.exchange = exchange;
    this.model = model;
  }

  static CompletableFuture<ChatResponse> start(
      Exchange exchange, Function<ChatRequest, CompletableFuture<ChatResponse>> model) {
    GuardedFuture future = new GuardedFuture(exchange, model);
    future.ask();
    return future.result;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Every failure ends up in the result.
  private void ask() {
    CompletableFuture<ChatResponse> turn = model.apply(exchange.request());
    result.whenComplete((response, failure) -> turn.cancel(true));
    turn.thenAccept(this::review).exceptionally(this::fail);
  }

  private void review(ChatResponse response) {
    if (!result.isDone()) {
      exchange.review(response).ifPresentOrElse(result::complete, this::ask);
    }
  }

  private @Nullable Void fail(Throwable failure) {
    result.completeExceptionally(
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure);
    return null;
  }
}
