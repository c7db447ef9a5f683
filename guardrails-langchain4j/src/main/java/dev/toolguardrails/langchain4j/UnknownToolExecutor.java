package dev.toolguardrails.langchain4j;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.service.tool.ToolExecutionResult;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.Violation;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Answers a call to a name that has no tool. */
record UnknownToolExecutor(
    Checkpoint checkpoint,
    @Nullable Function<ToolExecutionRequest, ToolExecutionResultMessage> usersStrategy)
    implements ToolExecutor {

  @Override
  public String execute(ToolExecutionRequest request, @Nullable Object memoryId) {
    return executeWithContext(request, Checkpoint.outsideInvocation(memoryId)).resultText();
  }

  @Override
  public ToolExecutionResult executeWithContext(
      ToolExecutionRequest request, InvocationContext context) {
    Decision decision = checkpoint.checkUnknown(request, context);
    if (usersStrategy == null || !isMerelyUnknown(decision)) {
      return new Refusal(decision);
    }
    try {
      ToolExecutionResultMessage answer = usersStrategy.apply(request);
      return ToolExecutionResult.builder()
          .isError(Boolean.TRUE.equals(answer.isError()))
          .resultText(answer.text())
          .build();
    } catch (RuntimeException e) {
      // A strategy throws to end the invocation; from here the tool error handler would swallow it.
      return new Refusal(decision, e);
    }
  }

  @Override
  public CompletableFuture<ToolExecutionResult> executeAsync(
      ToolExecutionRequest request, InvocationContext context) {
    return CompletableFuture.completedFuture(executeWithContext(request, context));
  }

  private static boolean isMerelyUnknown(Decision decision) {
    return decision.outcome() == Outcome.RETRY
        && decision.violations().stream()
            .anyMatch(violation -> violation.code() == Violation.Code.UNKNOWN_TOOL);
  }
}
