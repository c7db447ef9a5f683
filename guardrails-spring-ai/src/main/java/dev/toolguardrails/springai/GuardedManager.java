package dev.toolguardrails.springai;

import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.springai.internal.Guarded;
import java.util.List;
import org.springframework.ai.chat.messages.AssistantMessage;
import org.springframework.ai.chat.model.ChatResponse;
import org.springframework.ai.chat.model.Generation;
import org.springframework.ai.chat.prompt.Prompt;
import org.springframework.ai.model.tool.ToolCallingChatOptions;
import org.springframework.ai.model.tool.ToolCallingManager;
import org.springframework.ai.model.tool.ToolExecutionResult;
import org.springframework.ai.tool.definition.ToolDefinition;

/** Checks the calls of each round, and gives the delegate those that pass, in one batch. */
record GuardedManager(
    Object guard, Checkpoint checkpoint, Offers offers, ToolCallingManager delegate)
    implements ToolCallingManager, Guarded {

  @Override
  public List<ToolDefinition> resolveToolDefinitions(ToolCallingChatOptions options) {
    return delegate.resolveToolDefinitions(options);
  }

  @Override
  public ToolExecutionResult executeToolCalls(Prompt prompt, ChatResponse response) {
    Generation generation =
        response.getResults().stream()
            .filter(each -> each.getOutput().hasToolCalls())
            .findFirst()
            .orElse(null);
    if (generation == null) {
      return delegate.executeToolCalls(prompt, response);
    }
    AssistantMessage turn = generation.getOutput();
    Offer offer = offers.of(prompt.getOptions(), delegate, turn.getToolCalls());
    Origin origin = Origin.of(prompt);
    List<Verdict> verdicts =
        turn.getToolCalls().stream().map(call -> checkpoint.check(call, offer, origin)).toList();

    Round round = new Round(turn, verdicts, offer, origin);
    List<AssistantMessage.ToolCall> allowed = round.allowed();
    ToolExecutionResult result =
        allowed.isEmpty()
            ? round.refused(prompt.getInstructions())
            : run(prompt, only(allowed, generation, response), round);
    for (Verdict verdict : verdicts) {
      if (verdict.decision().outcome() == Outcome.STOP) {
        throw new ToolLoopException(verdict.decision(), result.conversationHistory());
      }
    }
    return result;
  }

  private ToolExecutionResult run(Prompt prompt, ChatResponse allowed, Round round) {
    try {
      return round.completed(delegate.executeToolCalls(prompt, allowed));
    } catch (RuntimeException e) {
      throw CallLimits.isBreach(e) ? CallLimits.completed(e, round) : e;
    }
  }

  private static ChatResponse only(
      List<AssistantMessage.ToolCall> calls, Generation generation, ChatResponse response) {
    if (calls.equals(generation.getOutput().getToolCalls())) {
      return response;
    }
    AssistantMessage turn = History.withCalls(generation.getOutput(), calls);
    return new ChatResponse(
        List.of(new Generation(turn, generation.getMetadata())), response.getMetadata());
  }
}
