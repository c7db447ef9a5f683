package dev.toolguardrails.langchain4j;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.invocation.InvocationParameters;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolSet;
import dev.toolguardrails.signatures.internal.Signature;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Puts a request to the hook, with the tools on offer and all else that is known about it.
 *
 * @param round names the round of a call to a tool, or is null if each call is a round of its own
 */
record Checkpoint(
    PreToolUseHook hook,
    BiConsumer<InvocationContext, ToolCall.Builder> callContext,
    Supplier<ToolSet> offered,
    @Nullable UnaryOperator<String> round) {

  private static final String CONVERSATION = "conversationId";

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
    ToolCall proposed = Handover.proposed(hook, request);
    Decision decision;
    try {
      InvocationContext context = invocation == null ? outsideInvocation(null) : invocation;
      ToolCall call = withContext(proposed, context);
      decision =
          Handover.take(hook, request, call)
              .orElseGet(() -> BlockingCheck.ask(() -> hook.check(placed(call, context))));
    } catch (RuntimeException e) {
      return Blocks.unchecked(proposed, e);
    }
    String name = decision.call().name();
    if (!decision.isAllowed()) {
      return decision;
    }
    return name.equals(proposed.name()) ? withTools(decision) : Blocks.renamed(proposed, name);
  }

  /** A hook may make a call of its own, and only the tools on offer lead to its signature. */
  private Decision withTools(Decision allowed) {
    return allowed.call().tools().isPresent()
        ? allowed
        : Decision.builder(Outcome.ALLOW, allowed.call().toBuilder().tools(offered.get()).build())
            .violations(allowed.violations())
            .warnings(allowed.warnings())
            .repairs(allowed.repairs())
            .build();
  }

  /** Decides on a request that has no executor, and so cannot run even if the hook allows it. */
  Decision checkUnknown(ToolExecutionRequest request, @Nullable InvocationContext invocation) {
    Decision decision = check(request, invocation);
    return decision.isAllowed() ? Blocks.unknown(decision.call()) : decision;
  }

  /** Decides on an allowed request whose arguments the tool's executor has refused after all. */
  Decision refusedByTool(
      ToolExecutionRequest request, InvocationContext invocation, Throwable failure) {
    ToolCall proposed = Handover.proposed(hook, request);
    try {
      ToolCall call = placed(withContext(proposed, invocation), invocation);
      return hook.refusedByTool(call, Signature.reasonOf(failure, call.argumentsJson()));
    } catch (RuntimeException e) {
      return Blocks.unchecked(proposed, e);
    }
  }

  private ToolCall withContext(ToolCall proposed, InvocationContext invocation) {
    ToolCall.Builder call = proposed.toBuilder().tools(offered.get()).rewritable(true);
    callContext.accept(invocation, call);
    return call.name(proposed.name()).arguments(proposed.argumentsJson()).reroutable(false).build();
  }

  /** The call with the conversation, the run and the round that the user's context left open. */
  private ToolCall placed(ToolCall call, InvocationContext context) {
    ToolCall.Builder placed = call.toBuilder();
    Object memoryId = context.chatMemoryId();
    // An approval is then of no use in another conversation.
    if (memoryId != null
        && !memoryId.equals("default")
        && !call.attributes().containsKey(CONVERSATION)) {
      placed.attribute(CONVERSATION, memoryId.toString());
    }
    UUID invocation = context.invocationId();
    if (call.runId().isEmpty() && invocation != null) {
      placed.runId(invocation.toString());
    }
    if (call.roundId().isEmpty() && round != null) {
      // With the invocation in it, a round stays distinct if the user's run spans several.
      placed.roundId(invocation + "/" + round.apply(call.name()));
    }
    return placed.build();
  }
}
