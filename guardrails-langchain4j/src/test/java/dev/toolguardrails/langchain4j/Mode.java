package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNullElse;

import dev.langchain4j.invocation.InvocationParameters;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.TokenStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;

/** LangChain4j's six tool loops. */
enum Mode {
  SYNC,
  CONCURRENT,
  TOKEN_STREAM,
  CONCURRENT_TOKEN_STREAM,
  FUTURE,
  PUBLISHER;

  Assistant build(AiServices<Assistant> builder, ScriptedModel model) {
    return build(builder.chatModel(model).streamingChatModel(model.streaming()));
  }

  Assistant build(AiServices<Assistant> builder) {
    if (this == CONCURRENT || this == CONCURRENT_TOKEN_STREAM) {
      builder.executeToolsConcurrently();
    }
    return builder.build();
  }

  String run(AiServices<Assistant> builder, ScriptedModel model) {
    return ask(build(builder, model));
  }

  String ask(Assistant assistant) {
    return ask(assistant, new InvocationParameters());
  }

  /** Waits for the answer, and throws what the application would be given. */
  String ask(Assistant assistant, InvocationParameters parameters) {
    try {
      return start(assistant, parameters).orTimeout(2, TimeUnit.MINUTES).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  CompletableFuture<String> start(Assistant assistant, InvocationParameters parameters) {
    return switch (this) {
      case SYNC, CONCURRENT -> CompletableFuture.completedFuture(assistant.chat("Go", parameters));
      case TOKEN_STREAM, CONCURRENT_TOKEN_STREAM -> collect(assistant.stream("Go", parameters));
      case FUTURE -> assistant.future("Go", parameters);
      case PUBLISHER -> collect(assistant.publisher("Go", parameters));
    };
  }

  static CompletableFuture<String> collect(TokenStream stream) {
    CompletableFuture<String> answer = new CompletableFuture<>();
    stream
        .onCompleteResponse(
            response -> answer.complete(requireNonNullElse(response.aiMessage().text(), "")))
        .onError(answer::completeExceptionally)
        .start();
    return answer;
  }

  private static CompletableFuture<String> collect(Flow.Publisher<String> publisher) {
    CompletableFuture<String> answer = new CompletableFuture<>();
    StringBuffer text = new StringBuffer();
    publisher.subscribe(
        new Flow.Subscriber<>() {
          @Override
          public void onSubscribe(Flow.Subscription subscription) {
            subscription.request(Long.MAX_VALUE);
          }

          @Override
          public void onNext(String part) {
            text.append(part);
          }

          @Override
          public void onError(Throwable error) {
            answer.completeExceptionally(error);
          }

          @Override
          public void onComplete() {
            answer.complete(text.toString());
          }
        });
    return answer;
  }
}
