package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNullElse;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.exception.ToolArgumentsException;
import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.service.tool.ToolExecutionResult;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A guarded executor in a service, where no argument may end the conversation. What the binder
 * refuses goes to the application's handler of argument errors if it has one, and is otherwise a
 * blocked call like any other.
 */
record ServiceExecutor(ToolExecutor guarded, Checkpoint checkpoint, boolean hasHandler)
    implements ToolExecutor {

  /** Judges arguments without charging or recording anything. */
  private static final class Trial {
    static final PreToolUseHook GUARD = Guardrails.builder().repair().build();
  }

  @Override
  public String execute(ToolExecutionRequest request, @Nullable Object memoryId) {
    return guarded.execute(request, memoryId);
  }

  @Override
  public ToolExecutionResult executeWithContext(
      ToolExecutionRequest request, InvocationContext context) {
    try {
      return passedOn(guarded.executeWithContext(request, context));
    } catch (ToolArgumentsException e) {
      return answer(e, request, context);
    }
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // That stage only passes a cancellation on.
  public CompletableFuture<ToolExecutionResult> executeAsync(
      ToolExecutionRequest request, InvocationContext context) {
    CompletableFuture<ToolExecutionResult> running;
    try {
      running = guarded.executeAsync(request, context);
    } catch (ToolArgumentsException e) {
      return CompletableFuture.completedFuture(answer(e, request, context));
    }
    CompletableFuture<ToolExecutionResult> answered =
        running
            .thenApply(this::passedOn)
            .exceptionallyCompose(
                error ->
                    error.getCause() instanceof ToolArgumentsException e
                        ? CompletableFuture.completedFuture(answer(e, request, context))
                        : running);
    answered.whenComplete(
        (result, error) -> {
          if (answered.isCancelled()) {
            running.cancel(true);
          }
        });
    return answered;
  }

  private ToolExecutionResult answer(
      ToolArgumentsException failure, ToolExecutionRequest request, InvocationContext context) {
    if (hasHandler) {
      throw failure;
    }
    return new Refusal(checkpoint.refusedByTool(request, context, failure));
  }

  /** The guard has counted the call by now; the handler still gets what the binder would throw. */
  private ToolExecutionResult passedOn(ToolExecutionResult result) {
    if (hasHandler
        && result instanceof Refusal refusal
        && refusal.decision().outcome() == Outcome.RETRY) {
      Optional<RuntimeException> failure = bindingFailure(refusal.decision().call());
      if (failure.isPresent()) {
        RuntimeException thrown = failure.get();
        throw new ToolArgumentsException(
            thrown.getClass() == RuntimeException.class
                ? requireNonNullElse(thrown.getCause(), thrown)
                : thrown);
      }
    }
    return result;
  }

  /** Empty for a call that breaks its schema, which the guard explains better than any binder. */
  private static Optional<RuntimeException> bindingFailure(ToolCall call) {
    return JavaTools.signatureOf(call)
        .flatMap(
            signature -> {
              ToolSet schemaOnly = ToolSet.of(ToolDefinition.of(call.name(), signature.schema()));
              Decision trial =
                  Trial.GUARD.check(
                      ToolCall.named(call.name())
                          .arguments(call.argumentsJson())
                          .tools(schemaOnly)
                          .build());
              return trial.isAllowed()
                  ? signature.bindingFailure(trial.call().arguments())
                  : Optional.empty();
            });
  }
}
