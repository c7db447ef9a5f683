package dev.toolguardrails.springai;

import dev.toolguardrails.hook.Decision;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.chat.messages.AssistantMessage;

/**
 * What becomes of a proposed call.
 *
 * @param toRun the call in the form for Spring AI's binder; null if it is blocked
 */
record Verdict(
    AssistantMessage.ToolCall proposed,
    Decision decision,
    AssistantMessage.@Nullable ToolCall toRun) {}
