package dev.toolguardrails.boot;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.springframework.ai.chat.messages.AssistantMessage;
import org.springframework.ai.chat.messages.ToolResponseMessage;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.chat.model.ChatResponse;
import org.springframework.ai.chat.model.Generation;
import org.springframework.ai.chat.prompt.ChatOptions;
import org.springframework.ai.chat.prompt.Prompt;
import org.springframework.ai.model.tool.ToolCallingChatOptions;
import reactor.core.publisher.Flux;

/** Sends the calls it is given, and then answers with the last result. */
final class ScriptedModel implements ChatModel {
  private final Queue<AssistantMessage.ToolCall> script = new ConcurrentLinkedQueue<>();

  void willCall(String name, String arguments) {
    script.add(new AssistantMessage.ToolCall("call_1", "function", name, arguments));
  }

  @Override
  public ChatOptions getOptions() {
    return ToolCallingChatOptions.builder().build();
  }

  @Override
  public ChatResponse call(Prompt prompt) {
    AssistantMessage.ToolCall call = script.poll();
    AssistantMessage.Builder<?> reply = AssistantMessage.builder();
    if (call == null) {
      var last = prompt.getInstructions().get(prompt.getInstructions().size() - 1);
      reply.content(((ToolResponseMessage) last).getResponses().get(0).responseData());
    } else {
      reply.toolCalls(List.of(call));
    }
    return new ChatResponse(List.of(new Generation(reply.build())));
  }

  @Override
  public Flux<ChatResponse> stream(Prompt prompt) {
    return Flux.defer(() -> Flux.just(call(prompt)));
  }
}
