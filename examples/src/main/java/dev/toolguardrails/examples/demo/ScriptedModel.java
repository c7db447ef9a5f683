package dev.toolguardrails.examples.demo;

import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import java.util.List;

/**
 * Answers a task with its mistake, an error result with its correction, and a success with "Done".
 */
final class ScriptedModel implements ChatModel {
  @Override
  public ChatResponse doChat(ChatRequest request) {
    List<ChatMessage> messages = request.messages();
    String asked = UserMessage.findLast(messages).orElseThrow().singleText();
    Task task =
        Task.ALL.stream().filter(known -> known.message().equals(asked)).findFirst().orElseThrow();
    String id = "call_" + messages.size();

    AiMessage answer;
    if (!(messages.get(messages.size() - 1) instanceof ToolExecutionResultMessage result)) {
      answer = AiMessage.from(task.mistake().toBuilder().id(id).build());
    } else if (Boolean.TRUE.equals(result.isError())) {
      answer = AiMessage.from(task.correction().toBuilder().id(id).build());
    } else {
      answer = AiMessage.from("Done.");
    }
    return ChatResponse.builder().aiMessage(answer).build();
  }
}
