package dev.toolguardrails.langchain4j;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.langchain4j.internal.StandIn;
import dev.toolguardrails.schema.ToolDefinition;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a guarded model knows of a call that it let through, for the same guard further on, so that
 * the call is charged, approved and recorded once. It goes by the very request object, which no
 * model can forge. Thread-safe.
 *
 * @param proposed the arguments as the model wrote them, and the context that the user gave
 * @param decision null if the check is left to the guard further on, or the decision is used up
 */
record Handover(PreToolUseHook hook, ToolCall proposed, @Nullable Decision decision) {
  private static final Cache<ToolExecutionRequest, Handover> BY_REQUEST =
      Caffeine.newBuilder().weakKeys().build();

  /** Judges arguments without charging or recording anything. */
  private static final class Trial {
    static final PreToolUseHook GUARD = Guardrails.builder().repair().build();
  }

  void attachTo(ToolExecutionRequest request) {
    BY_REQUEST.put(request, this);
  }

  /** The call to put to the hook for this request, before the caller's own context is added. */
  static ToolCall proposed(PreToolUseHook hook, ToolExecutionRequest request) {
    Handover earlier = find(hook, request);
    ToolCall.Builder call =
        earlier == null
            ? ToolCall.named(null).arguments(request.arguments())
            : earlier.proposed.toBuilder();
    return call.name(request.name()).id(request.id()).build();
  }

  /**
   * The hook's earlier decision, once, and only if it would learn nothing from this call that could
   * change it.
   *
   * @param call the call with its tools and the user's context, and no run that an adapter made up
   */
  static Optional<Decision> take(PreToolUseHook hook, ToolExecutionRequest request, ToolCall call) {
    Handover earlier = find(hook, request);
    if (earlier == null
        || earlier.decision == null
        || !BY_REQUEST.asMap().replace(request, earlier, new Handover(hook, earlier.proposed, null))
        || !caller(earlier.proposed).equals(caller(call))) {
      return Optional.empty();
    }
    Decision decision = earlier.decision;
    if (definition(decision.call()).equals(definition(call))) {
      return Optional.of(decision);
    }
    // An executor tells the Java signature, which the model's guard may not have known.
    ToolCall decided = decision.call().toBuilder().tools(call.tools().orElseThrow()).build();
    Decision trial = Trial.GUARD.check(call.toBuilder().runId(null).build());
    return trial.isAllowed() && trial.call().argumentsJson().equals(decided.argumentsJson())
        ? Optional.of(
            Decision.builder(Outcome.ALLOW, decided)
                .violations(decision.violations())
                .warnings(decision.warnings())
                .repairs(decision.repairs())
                .build())
        : Optional.empty();
  }

  private static @Nullable Handover find(PreToolUseHook hook, ToolExecutionRequest request) {
    Handover earlier = BY_REQUEST.getIfPresent(request);
    return earlier != null && StandIn.sameHook(earlier.hook, hook) ? earlier : null;
  }

  private static List<Object> caller(ToolCall call) {
    return List.of(call.agentId(), call.scopes(), call.attributes(), call.runId());
  }

  private static Optional<ToolDefinition> definition(ToolCall call) {
    return call.tools().flatMap(tools -> tools.get(call.name()));
  }
}
