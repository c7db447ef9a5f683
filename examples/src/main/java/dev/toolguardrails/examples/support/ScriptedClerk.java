package dev.toolguardrails.examples.support;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import java.util.List;

/** A scripted model that tries the refund on every message, and does what the answers say. */
final class ScriptedClerk implements ChatModel {
  private static final String REFUND = "{\"order_id\":\"A-17\",\"amount\":740}";

  @Override
  public ChatResponse doChat(ChatRequest request) {
    List<ChatMessage> messages = request.messages();
    String id = "call_" + messages.size();
    AiMessage answer;
    if (!(messages.get(messages.size() - 1) instanceof ToolExecutionResultMessage result)
        || result.toolName().equals("look_up_order")) {
      answer = call(id, "refund", REFUND);
    } else if (result.text().contains("Call look_up_order first")) {
      answer = call(id, "look_up_order", "{\"order_id\":\"A-17\"}");
    } else if (result.text().contains("awaits approval")) {
      answer = AiMessage.from("The refund is waiting for a supervisor's approval.");
    } else {
      answer = AiMessage.from(result.text());
    }
    return ChatResponse.builder().aiMessage(answer).build();
  }

  private static AiMessage call(String id, String tool, String arguments) {
    return AiMessage.from(
        ToolExecutionRequest.builder().id(id).name(tool).arguments(arguments).build());
  }
}
