package dev.toolguardrails.langchain4j;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.Content;
import dev.langchain4j.data.message.TextContent;
import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.service.tool.ToolExecutionResult;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import java.util.ArrayList;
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

  /** The very same request, unless its arguments were repaired or blank. */
  private static ToolExecutionRequest toRun(ToolExecutionRequest request, Decision decision) {
    String arguments = decision.call().argumentsJson();
    return arguments.equals(request.arguments())
        ? request
        : request.toBuilder().arguments(arguments).build();
  }

  private static boolean isRepaired(ToolExecutionRequest request, Decision decision) {
    String proposed = ToolCall.of(request.name(), request.arguments()).argumentsJson();
    return !decision.call().argumentsJson().equals(proposed);
  }

  private static ToolExecutionResult annotate(
      ToolExecutionResult result, ToolExecutionRequest request, Decision decision) {
    ToolExecutionResult advised =
        decision.warnings().isEmpty() ? result : withWarnings(result, decision);
    return isRepaired(request, decision)
        ? RepairedArguments.note(advised, decision.call().argumentsJson())
        : advised;
  }

  /** The advice joins the last text, since some providers take only one in a tool result. */
  private static ToolExecutionResult withWarnings(ToolExecutionResult result, Decision decision) {
    List<Content> contents = new ArrayList<>(result.resultContents());
    int last = contents.size() - 1;
    if (last >= 0 && contents.get(last) instanceof TextContent text) {
      contents.set(last, TextContent.from(decision.withWarnings(text.text())));
    } else {
      contents.add(TextContent.from(decision.withWarnings("").strip()));
    }
    return result.toBuilder().resultTextSupplier(null).resultContents(contents).build();
  }
}
