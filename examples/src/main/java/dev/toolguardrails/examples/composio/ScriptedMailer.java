package dev.toolguardrails.examples.composio;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import java.util.List;
import java.util.function.Consumer;

/** A scripted model that forgets one email's body, and adds it only if the batch is refused. */
final class ScriptedMailer implements ChatModel {
  private static final String BODY = ",\"body\":\"The release is out.\"";
  private static final String EMAIL =
      """
      {"tool_slug":"GMAIL_SEND_EMAIL","arguments":{"to":"%s@example.com","subject":"Release"%s}}\
      """;

  private final Consumer<String> transcript;

  ScriptedMailer(Consumer<String> transcript) {
    this.transcript = transcript;
  }

  @Override
  public ChatResponse doChat(ChatRequest request) {
    List<ChatMessage> messages = request.messages();
    AiMessage answer;
    if (messages.get(messages.size() - 1) instanceof ToolExecutionResultMessage result) {
      transcript.accept("Tool result: " + result.text());
      boolean refused = Boolean.TRUE.equals(result.isError());
      answer = refused ? batch("call_2", BODY) : AiMessage.from("Both teams have been told.");
    } else {
      answer = batch("call_1", "");
    }
    return ChatResponse.builder().aiMessage(answer).build();
  }

  private AiMessage batch(String id, String secondBody) {
    String arguments =
        "{\"tools\":[%s,%s]}"
            .formatted(EMAIL.formatted("sales", BODY), EMAIL.formatted("support", secondBody));
    transcript.accept("Scripted model: " + arguments);
    return AiMessage.from(
        ToolExecutionRequest.builder()
            .id(id)
            .name("COMPOSIO_MULTI_EXECUTE_TOOL")
            .arguments(arguments)
            .build());
  }
}
