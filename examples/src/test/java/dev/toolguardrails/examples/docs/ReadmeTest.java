package dev.toolguardrails.examples.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.langchain4j.GuardedAiServices;
import dev.toolguardrails.schema.ToolSchema;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReadmeTest {
  private final List<String> sent = new ArrayList<>();

  /** Scripted: it makes one bad call, and answers with what it was told. */
  private final ChatModel model =
      new ChatModel() {
        @Override
        public ChatResponse doChat(ChatRequest request) {
          ChatMessage last = request.messages().get(request.messages().size() - 1);
          ToolExecutionRequest call =
              ToolExecutionRequest.builder()
                  .id("1")
                  .name("send_email")
                  .arguments("{\"to\":\"team\",\"subject\":\"Lunch\",\"text\":\"At noon\"}")
                  .build();
          return ChatResponse.builder()
              .aiMessage(
                  last instanceof ToolExecutionResultMessage result
                      ? AiMessage.from(result.text())
                      : AiMessage.from(call))
              .build();
        }
      };

  interface Assistant {
    String chat(String message);
  }

  final class MailTools {
    @Tool(name = "send_email")
    void send(String to, String subject, String body) {
      sent.add(subject);
    }
  }

  @Test
  void theModelReadsTheMessageShown() throws IOException {
    Assistant assistant =
        GuardedAiServices.builder(Assistant.class, Guardrails.builder().build())
            .chatModel(model)
            .tools(new MailTools())
            .build();

    assertThat(Manual.blocks(Manual.README, "text"))
        .containsExactly(assistant.chat("Invite the team"));
    assertThat(sent).isEmpty();
  }

  @Test
  void guardsAnyLoop() {
    assertThat(
            reply(
                "send_email", "{\"to\":\"team\",\"subject\":\"Lunch\",\"body\":\"At noon today\"}"))
        .isEqualTo("ran send_email");
    assertThat(reply("send_mail", "{}"))
        .contains("send_mail is deprecated. Use send_email instead.");
  }

  private static String reply(String name, String argumentsJson) {
    PreToolUseHook guard =
        Guardrails.builder()
            .schema(
                ToolSchema.named("send_email")
                    .required("subject", "body")
                    .requiredAny("recipient_email", "to")
                    .minLength("body", 11)
                    .build())
            .deprecated("send_mail", "send_email")
            .build();

    Decision decision = guard.check(ToolCall.of(name, argumentsJson));
    String reply = decision.isAllowed() ? run(decision.call()) : decision.systemMessage();
    return reply;
  }

  private static String run(ToolCall call) {
    return "ran " + call.name();
  }
}
