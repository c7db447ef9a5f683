package dev.toolguardrails.examples.composio;

import static dev.toolguardrails.examples.composio.StandInComposio.KEY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.composio.ComposioSession;
import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.execute.ToolResult;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.mcp.McpTools;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolPack;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(180)
class ComposioAgentTest {
  private static final String BATCH = "COMPOSIO_MULTI_EXECUTE_TOOL";
  private static final String EMAIL =
      "{\"to\":\"a@example.com\",\"subject\":\"Hi\",\"body\":\"Tea?\"}";
  private static final String NO_BODY = "{\"to\":\"a@example.com\",\"subject\":\"Hi\"}";

  private final List<String> told = new ArrayList<>();

  private static String batch(String slug, String arguments) {
    return "{\"tools\":[{\"tool_slug\":\"" + slug + "\",\"arguments\":" + arguments + "}]}";
  }

  /** Sends these batches in turn, whatever it is told. */
  private ChatModel scripted(String... batches) {
    return new ChatModel() {
      @Override
      public ChatResponse doChat(ChatRequest request) {
        ChatMessage last = request.messages().get(request.messages().size() - 1);
        if (last instanceof ToolExecutionResultMessage result) {
          told.add(result.text());
        }
        int turn = told.size();
        AiMessage answer =
            turn == batches.length
                ? AiMessage.from("Done.")
                : AiMessage.from(
                    ToolExecutionRequest.builder()
                        .id("c" + turn)
                        .name(BATCH)
                        .arguments(batches[turn])
                        .build());
        return ChatResponse.builder().aiMessage(answer).build();
      }
    };
  }

  @Test
  void neitherAnInventedSlugNorAFaultyEmailReachesComposio() throws Exception {
    ChatModel model =
        scripted(
            batch("GMAIL_SEND_MAIL", EMAIL),
            batch("GMAIL_SEND_EMAIL", NO_BODY),
            batch("GMAIL_SEND_EMAIL", EMAIL));
    try (StandInComposio composio = new StandInComposio()) {
      assertThat(ComposioAgent.chat(composio.client(), KEY, "ann", model, "Ask about tea."))
          .isEqualTo("Done.");

      assertThat(composio.executed).containsExactly("GMAIL_SEND_EMAIL " + EMAIL);
    }
    assertThat(told.get(0))
        .contains("GMAIL_SEND_MAIL", "GMAIL_SEND_EMAIL", "None of the batch ran.");
    assertThat(told.get(1)).contains("Missing required fields: body.");
    assertThat(told.get(2)).isEqualTo("Sent.");
  }

  @Test
  void theExecutorRunsASessionsToolsToo() throws Exception {
    Guardrails guard =
        Guardrails.builder()
            .pack(ToolPack.named("composio"))
            .contract(
                ToolContract.named("*").idempotency(ToolContract.Idempotency.AT_MOST_ONCE).build())
            .build();
    try (StandInComposio composio = new StandInComposio()) {
      ComposioSession session = composio.client().openSession("ann", "gmail");
      try (McpTools tools =
          McpTools.http("composio", session.mcpAddress())
              .header("x-api-key", KEY)
              .allow("*")
              .connect()) {
        GuardedExecutor executor = GuardedExecutor.builder(guard).source(tools).build();

        assertThat(List.of(NO_BODY, EMAIL))
            .map(
                email ->
                    executor.execute(ToolCall.of(BATCH, batch("GMAIL_SEND_EMAIL", email))).status())
            .containsExactly(ToolResult.Status.BLOCKED, ToolResult.Status.OK);
      }
      assertThat(composio.executed).containsExactly("GMAIL_SEND_EMAIL " + EMAIL);
    }
  }
}
