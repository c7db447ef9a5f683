package dev.toolguardrails.langchain4j;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.invocation.InvocationParameters;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.ToolSet;
import java.util.List;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts a request to the hook, with the tools on offer and all else that is known about it. */
record Checkpoint(
    PreToolUseHook hook,
    BiConsumer<InvocationContext, ToolCall.Builder> callContext,
    Supplier<ToolSet> offered,
    @Nullable Long round) {
  private static final Logger LOG = LoggerFactory.getLogger(Checkpoint.class);

  /** Stands in where LangChain4j gives no invocation context. */
  static InvocationContext outsideInvocation(@Nullable Object memoryId) {
    return InvocationContext.builder()
        .chatMemoryId(memoryId)
        .invocationParameters(new InvocationParameters())
        .build();
  }

  /**
   * Decides on a request. It never allows another name: LangChain4j picks the executor, return
   * behaviour and compensation by the proposed one, and shows that one to listeners.
   */
  Decision check(ToolExecutionRequest request, @Nullable InvocationContext invocation) {
    ToolCall proposed =
        ToolCall.named(request.name()).arguments(request.arguments()).id(request.id()).build();
    Decision decision;
    try {
      ToolCall call =
          withContext(proposed, invocation == null ? outsideInvocation(null) : invocation);
      decision = BlockingCheck.ask(hook, call);
    } catch (RuntimeException e) {
      // Thrown on, it would reach the tool error handler, which may show it to the model.
      LOG.error("Blocked a call to {}: it could not be checked", Text.name(proposed.name()), e);
      return block(
              Outcome.DENY,
              Violation.Code.INTERNAL_ERROR,
              proposed,
              "It could not be checked.",
              "Do not resend it; tell the user.")
          .build();
    }
    String name = decision.call().name();
    if (decision.isAllowed() && !name.equals(proposed.name())) {
      return block(
              Outcome.RETRY,
              Violation.Code.UNKNOWN_TOOL,
              proposed,
              "Use the tool " + Text.name(name) + " instead.",
              "Send it again under that name.")
          .suggestions(List.of(name))
          .build();
    }
    return decision;
  }

  /** Decides on a request that has no executor, and so cannot run even if the hook allows it. */
  Decision checkUnknown(ToolExecutionRequest request, @Nullable InvocationContext invocation) {
    Decision decision = check(request, invocation);
    return decision.isAllowed()
        ? block(
                Outcome.RETRY,
                Violation.Code.UNKNOWN_TOOL,
                decision.call(),
                "There is no such tool.",
                "Use one of the tools on offer.")
            .build()
        : decision;
  }

  private ToolCall withContext(ToolCall proposed, InvocationContext invocation) {
    ToolCall.Builder call = proposed.toBuilder().tools(offered.get());
    UUID run = invocation.invocationId();
    if (run != null) {
      // With the invocation in it, a round stays distinct if the user's run spans several.
      call.runId(run.toString()).roundId(round == null ? null : run + "/" + round);
    }
    callContext.accept(invocation, call);
    return call.name(proposed.name()).arguments(proposed.argumentsJson()).reroutable(false).build();
  }

  private static Decision.Builder block(
      Outcome outcome, Violation.Code code, ToolCall call, String cause, String next) {
    return Decision.builder(outcome, call)
        .violations(List.of(Violation.of(code, "", cause)))
        .systemMessage(
            "⚠️ Blocked %s call. %s\nThe call did not run. %s"
                .formatted(Text.name(call.name()), cause, next));
  }
}
