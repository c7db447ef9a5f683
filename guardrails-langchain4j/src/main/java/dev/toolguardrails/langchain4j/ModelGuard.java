package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNull;

import dev.langchain4j.model.chat.request.ChatRequest;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Require;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The settings that the two guarded models share.
 *
 * @param checks false if a service with the same hook checks the calls, and needs only the context
 */
record ModelGuard(
    PreToolUseHook hook,
    JavaTools javaTools,
    @Nullable BiConsumer<ChatRequest, ToolCall.Builder> callContext,
    boolean systemMessageOnBlock,
    int maxBlockedTurns,
    boolean checks) {
  private static final int DEFAULT_MAX_BLOCKED_TURNS = 10;

  static ModelGuard of(PreToolUseHook guard) {
    return new ModelGuard(
        requireNonNull(guard, "guard"),
        JavaTools.none(),
        null,
        false,
        DEFAULT_MAX_BLOCKED_TURNS,
        true);
  }

  ModelGuard withJavaTools(JavaTools tools) {
    return new ModelGuard(hook, tools, callContext, systemMessageOnBlock, maxBlockedTurns, checks);
  }

  ModelGuard withCallContext(BiConsumer<ChatRequest, ToolCall.Builder> context) {
    requireNonNull(context, "context");
    return new ModelGuard(
        hook,
        javaTools,
        callContext == null ? context : callContext.andThen(context),
        systemMessageOnBlock,
        maxBlockedTurns,
        checks);
  }

  ModelGuard withSystemMessageOnBlock() {
    return new ModelGuard(hook, javaTools, callContext, true, maxBlockedTurns, checks);
  }

  ModelGuard withMaxBlockedTurns(int turns) {
    Require.that(turns > 0, "maxBlockedTurns must be at least 1");
    return new ModelGuard(hook, javaTools, callContext, systemMessageOnBlock, turns, checks);
  }

  ModelGuard withoutChecks() {
    return new ModelGuard(
        hook, javaTools, callContext, systemMessageOnBlock, maxBlockedTurns, false);
  }
}
