package dev.toolguardrails.examples.spring;

import java.util.List;
import org.springframework.ai.chat.messages.AssistantMessage;
import org.springframework.ai.chat.messages.AssistantMessage.ToolCall;
import org.springframework.ai.chat.messages.ToolResponseMessage;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.chat.model.ChatResponse;
import org.springframework.ai.chat.model.Generation;
import org.springframework.ai.chat.prompt.ChatOptions;
import org.springframework.ai.chat.prompt.Prompt;
import org.springframework.ai.model.tool.ToolCallingChatOptions;

/** Sends two bad calls and a good one, whatever it is told. Its last answer is the transcript. */
final class ScriptedModel implements ChatModel {
  private static final List<ToolCall> SCRIPT =
      List.of(
          new ToolCall("1", "function", "buy", "{\"item\":\"tea\",\"boxes\":5}"),
          new ToolCall("2", "function", "order", "{\"boxes\":5.7}"),
          new ToolCall("3", "function", "order", "{\"item\":\"tea\",\"boxes\":5}"));

  @Override
  public ChatOptions getOptions() {
    return ToolCallingChatOptions.builder().build();
  }

  @Override
  public ChatResponse call(Prompt prompt) {
    List<String> results =
        prompt.getInstructions().stream()
            .filter(ToolResponseMessage.class::isInstance)
            .map(message -> ((ToolResponseMessage) message).getResponses().get(0).responseData())
            .toList();
    AssistantMessage reply =
        results.size() < SCRIPT.size()
            ? AssistantMessage.builder().toolCalls(List.of(SCRIPT.get(results.size()))).build()
            : new AssistantMessage(transcript(results));
    return new ChatResponse(List.of(new Generation(reply)));
  }

  private static String transcript(List<String> results) {
    StringBuilder lines = new StringBuilder();
    for (int i = 0; i < SCRIPT.size(); i++) {
      ToolCall call = SCRIPT.get(i);
      lines.append(
          "model: %s %s%ntool:  %s%n".formatted(call.name(), call.arguments(), results.get(i)));
    }
    return lines.toString();
  }
}
