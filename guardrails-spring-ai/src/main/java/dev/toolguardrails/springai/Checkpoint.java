package dev.toolguardrails.springai;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.springai.internal.Binding;
import java.util.List;
import java.util.function.BiConsumer;
import org.springframework.ai.chat.messages.AssistantMessage;
import org.springframework.ai.chat.model.ToolContext;

/** Puts a call to the hook, with the tools on offer and all else that is known about it. */
record Checkpoint(PreToolUseHook hook, BiConsumer<ToolContext, ToolCall.Builder> identify) {

  Verdict check(AssistantMessage.ToolCall proposed, Offer offer, Origin origin) {
    ToolCall bare = ToolCall.of(proposed.name(), proposed.arguments());
    Binding likely = offer.likelyBinding(bare.name());
    ToolCall.Builder call = bare.toBuilder();
    origin.describe(call);
    identify.accept(origin.context(), call);
    call.name(bare.name())
        .arguments(likely.toCheck(bare.argumentsJson()))
        .id(proposed.id() == null || proposed.id().isEmpty() ? null : proposed.id())
        .tools(offer.tools())
        .rewritable(true)
        .dropsAbsentNulls(!likely.isJava());

    Decision decision = hook.check(call.build());
    if (!decision.isAllowed()) {
      return new Verdict(proposed, decision, null);
    }
    ToolCall allowed = decision.call();
    Binding binding = offer.bindings().get(allowed.name());
    if (binding == null) {
      // The delegate would throw, or in 1.1 run a bean of that name that nothing has checked.
      return new Verdict(proposed, unknown(allowed), null);
    }
    String arguments = binding.toRun(allowed.argumentsJson());
    return new Verdict(
        proposed,
        decision,
        new AssistantMessage.ToolCall(proposed.id(), proposed.type(), allowed.name(), arguments));
  }

  private static Decision unknown(ToolCall call) {
    String cause = "No tool named " + Text.name(call.name()) + " is on offer.";
    return Decision.builder(Outcome.RETRY, call)
        .violations(List.of(Violation.of(Violation.Code.UNKNOWN_TOOL, "", cause)))
        .systemMessage("⚠️ " + cause + "\nThe call did not run. Use a tool that is.")
        .build();
  }
}
