package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNull;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.service.tool.AiServiceTool;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.langchain4j.service.tool.ToolProvider;
import dev.langchain4j.service.tool.ToolProviderRequest;
import dev.langchain4j.service.tool.ToolProviderResult;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.schema.ToolSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The guard's parts for a hand-written loop, or for a service that a framework builds. They use
 * only LangChain4j's public API. Immutable and thread-safe.
 *
 * <p>A wrapped executor answers a call that is not allowed with an error result, gives the tool the
 * repaired arguments, and adds warnings to its result. It cannot end a loop, and so counts no
 * failed rounds: for that use {@link GuardedChatModel} or {@link GuardedAiServices}.
 */
public final class GuardedTools {
  private final PreToolUseHook guard;
  private final BiConsumer<InvocationContext, ToolCall.Builder> callContext;

  private GuardedTools(
      PreToolUseHook guard, BiConsumer<InvocationContext, ToolCall.Builder> callContext) {
    this.guard = guard;
    this.callContext = callContext;
  }

  /** The parts for this guard. */
  public static GuardedTools of(PreToolUseHook guard) {
    return new GuardedTools(requireNonNull(guard, "guard"), (invocation, call) -> {});
  }

  /**
   * A copy that also adds this context to each call, as {@link GuardedAiServices#callContext} does.
   * Where LangChain4j gives no invocation, it gets one with no id and empty parameters.
   */
  public GuardedTools withCallContext(BiConsumer<InvocationContext, ToolCall.Builder> context) {
    return new GuardedTools(guard, callContext.andThen(requireNonNull(context, "context")));
  }

  /**
   * Decides on a request. If it is allowed, run {@link #toRun}; if not, send {@link #answer}. A
   * name that is not among the tools on offer is never allowed.
   *
   * @see ToolDefinitions#toolSet(Map)
   */
  public Decision check(ToolExecutionRequest request, ToolSet offered) {
    requireNonNull(request, "request");
    requireNonNull(offered, "offered");
    Checkpoint checkpoint = new Checkpoint(guard, callContext, () -> offered, null);
    return request.name() != null && offered.get(request.name()).isPresent()
        ? checkpoint.check(request, null)
        : checkpoint.checkUnknown(request, null);
  }

  /**
   * Wraps one executor. The guard then knows of no other tool on offer, so a deprecated name only
   * gets a warning; prefer {@link #executors}.
   */
  public ToolExecutor executor(ToolSpecification specification, ToolExecutor executor) {
    requireNonNull(executor, "executor");
    return new GuardedToolExecutor(
        executor, checkpoint(ToolSet.of(ToolDefinitions.from(specification, executor))));
  }

  /** Wraps the executors of tools that are on offer together, keeping their order. */
  public Map<ToolSpecification, ToolExecutor> executors(
      Map<ToolSpecification, ToolExecutor> tools) {
    Checkpoint checkpoint = checkpoint(ToolDefinitions.toolSet(tools));
    Map<ToolSpecification, ToolExecutor> guarded = new LinkedHashMap<>();
    tools.forEach(
        (specification, executor) ->
            guarded.put(specification, new GuardedToolExecutor(executor, checkpoint)));
    return Collections.unmodifiableMap(guarded);
  }

  /** Wraps every tool that a provider provides. A dynamic provider stays dynamic. */
  public ToolProvider provider(ToolProvider provider) {
    requireNonNull(provider, "provider");
    return new ToolProvider() {
      @Override
      public @Nullable ToolProviderResult provideTools(ToolProviderRequest request) {
        ToolProviderResult provided = provider.provideTools(request);
        return provided == null ? null : guard(provided.aiServiceTools());
      }

      @Override
      public boolean isDynamic() {
        return provider.isDynamic();
      }
    };
  }

  /** A {@code hallucinatedToolNameStrategy} that answers with suggestions or the replacement. */
  public Function<ToolExecutionRequest, ToolExecutionResultMessage> unknownNameStrategy(
      ToolSet offered) {
    Checkpoint checkpoint = checkpoint(offered);
    return request -> answer(checkpoint.checkUnknown(request, null));
  }

  /**
   * The request to run for an allowed call, with any repairs.
   *
   * @throws IllegalArgumentException if the call is not allowed
   */
  public static ToolExecutionRequest toRun(Decision decision) {
    Require.that(decision.isAllowed(), "the call is not allowed; send its answer instead");
    ToolCall call = decision.call();
    return Messages.call(call.id().orElse(null), call.name(), JavaTools.argumentsToRun(decision));
  }

  /**
   * The error-flagged tool result that answers a blocked call.
   *
   * @throws IllegalArgumentException if the call is allowed
   */
  public static ToolExecutionResultMessage answer(Decision decision) {
    Require.that(!decision.isAllowed(), "the call is allowed; answer it with the tool's result");
    return Messages.refusal(decision.call().id().orElse(null), decision.call().name(), decision);
  }

  /**
   * The request with its past tool calls made fit to send: arguments that are no JSON object become
   * the repaired ones or {@code {}}, and a name that no tool could have becomes a plain one. It
   * fits {@code chatRequestTransformer}.
   */
  public static ChatRequest sanitize(ChatRequest request) {
    return History.sanitize(requireNonNull(request, "request"));
  }

  Checkpoint checkpoint(Supplier<ToolSet> offered, long round) {
    return new Checkpoint(guard, callContext, offered, tool -> Long.toString(round));
  }

  /**
   * A wrapper sees no turns and cannot end a loop, so all of an invocation's calls to one tool are
   * one round. Otherwise the loop breaker would announce a stop that does not come.
   */
  private Checkpoint checkpoint(ToolSet offered) {
    requireNonNull(offered, "offered");
    return new Checkpoint(
        guard, callContext, () -> offered, tool -> offered.get(tool).isPresent() ? tool : "");
  }

  private ToolProviderResult guard(List<AiServiceTool> tools) {
    Map<ToolSpecification, ToolExecutor> executors = new LinkedHashMap<>();
    tools.forEach(tool -> executors.put(tool.toolSpecification(), tool.toolExecutor()));
    Checkpoint checkpoint = checkpoint(ToolDefinitions.toolSet(executors));
    return new ToolProviderResult(
        tools.stream()
            .map(
                tool ->
                    tool.toBuilder()
                        .toolSpecification(
                            JavaTools.none()
                                .advertise(tool.toolSpecification(), tool.toolExecutor()))
                        .toolExecutor(new GuardedToolExecutor(tool.toolExecutor(), checkpoint))
                        .build())
            .toList());
  }
}
