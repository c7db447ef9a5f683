package dev.toolguardrails.langchain4j;

import dev.langchain4j.invocation.InvocationParameters;
import dev.langchain4j.service.TokenStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;

/** One method for each way in which LangChain4j runs its tool loop. */
interface Assistant {
  String chat(@dev.langchain4j.service.UserMessage String message, InvocationParameters parameters);

  TokenStream stream(
      @dev.langchain4j.service.UserMessage String message, InvocationParameters parameters);

  CompletableFuture<String> future(
      @dev.langchain4j.service.UserMessage String message, InvocationParameters parameters);

  Flow.Publisher<String> publisher(
      @dev.langchain4j.service.UserMessage String message, InvocationParameters parameters);
}
