package dev.toolguardrails.langchain4j;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.Content;
import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.service.tool.ToolExecutionResult;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Runs a tool only if the hook allows the call. It forwards each of the three methods to its
 * namesake, since the defaults would lose the invocation context and asynchronous execution.
 */
record GuardedToolExecutor(ToolExecutor delegate, Checkpoint checkpoint) implements ToolExecutor {
  @Override
  public String execute(ToolExecutionRequest request, @Nullable Object memoryId) {
    Decision decision = checkpoint.check(request, Checkpoint.outsideInvocation(memoryId));
    return decision.isAllowed()
        ? decision.withWarnings(delegate.execute(toRun(request, decision), memoryId))
        : decision.systemMessage();
  }

  @Override
  public ToolExecutionResult executeWithContext(
      ToolExecutionRequest request, @Nullable InvocationContext context) {
    Decision decision = checkpoint.check(request, context);
    return decision.isAllowed()
        ? annotate(
            delegate.executeWithContext(toRun(request, decision), context), request, decision)
        : new Refusal(decision);
  }

  /** LangChain4j calls this on a tool thread, where an approver may block just as a tool may. */
  @Override
  public CompletableFuture<ToolExecutionResult> executeAsync(
      ToolExecutionRequest request, @Nullable InvocationContext context) {
    Decision decision = checkpoint.check(request, context);
    if (!decision.isAllowed()) {
      return CompletableFuture.completedFuture(new Refusal(decision));
    }
    CompletableFuture<ToolExecutionResult> running =
        delegate.executeAsync(toRun(request, decision), context);
    return isRepaired(request, decision) || !decision.warnings().isEmpty()
        ? running.thenApply(result -> annotate(result, request, decision))
        : running;
  }

  /** The very same request, unless it is to run with other argument text. */
  private static ToolExecutionRequest toRun(ToolExecutionRequest request, Decision decision) {
    String arguments = JavaTools.argumentsToRun(decision);
    return arguments.equals(request.arguments())
        ? request
        : request.toBuilder().arguments(arguments).build();
  }

  private static boolean isRepaired(ToolExecutionRequest request, Decision decision) {
    String proposed = ToolCall.of(request.name(), request.arguments()).argumentsJson();
    return !JavaTools.argumentsToRun(decision).equals(proposed);
  }

  private static ToolExecutionResult annotate(
      ToolExecutionResult result, ToolExecutionRequest request, Decision decision) {
    ToolExecutionResult advised =
        decision.warnings().isEmpty() ? result : withWarnings(result, decision);
    return isRepaired(request, decision)
        ? RepairedArguments.note(advised, JavaTools.argumentsToRun(decision))
        : advised;
  }

  private static ToolExecutionResult withWarnings(ToolExecutionResult result, Decision decision) {
    List<Content> contents = Messages.withWarnings(result.resultContents(), decision.warnings());
    return result.toBuilder().resultTextSupplier(null).resultContents(contents).build();
  }
}
