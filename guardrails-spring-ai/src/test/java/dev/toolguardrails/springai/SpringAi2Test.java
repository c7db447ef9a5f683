package dev.toolguardrails.springai;

import static dev.toolguardrails.springai.ScriptedServer.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.springai.ScriptedServer.Mode;
import io.modelcontextprotocol.spec.McpSchema;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.client.advisor.MessageChatMemoryAdvisor;
import org.springframework.ai.chat.client.advisor.ToolCallingAdvisor;
import org.springframework.ai.chat.memory.ChatMemory;
import org.springframework.ai.chat.memory.MessageWindowChatMemory;
import org.springframework.ai.chat.messages.AssistantMessage;
import org.springframework.ai.chat.messages.ToolResponseMessage.ToolResponse;
import org.springframework.ai.chat.model.ChatResponse;
import org.springframework.ai.mcp.McpToolUtils;
import org.springframework.ai.model.tool.ToolCallLimitExceededException;
import org.springframework.ai.model.tool.ToolCallingManager;
import org.springframework.ai.support.ToolCallbacks;
import org.springframework.ai.tool.ToolCallback;
import org.springframework.ai.tool.annotation.Tool;
import org.springframework.ai.tool.augment.AugmentedToolCallback;
import org.springframework.ai.tool.definition.ToolDefinition;
import org.springframework.ai.tool.resolution.StaticToolCallbackResolver;
import org.springframework.ai.tool.resolution.ToolCallbackResolver;

/** What only Spring AI 2 has. */
class SpringAi2Test extends Conversation {
  private static final String TEA = "{\"item\":\"tea\",\"qty\":1}";

  private final Guardrails guard = Guardrails.builder().repair().stopAfterFailedRounds(2).build();

  record Reason(String reason) {}

  @ParameterizedTest
  @EnumSource
  void aToolAdvisorOfOneRequestIsGuarded(Mode mode) {
    server.turn("order", "{\"qty\":1}");

    mode.ask(request(Guardrails.builder()).advisors(ToolCallingAdvisor.builder().build()));

    assertThat(shop.ran).isEmpty();
    assertThat(server.heard().get(0)).contains("Missing required fields: item");
  }

  @Test
  void theClientThatWasCopiedStaysAsItWas() {
    ChatClient stock = ChatClient.create(server.model());
    server.turn("order", "{\"qty\":1}");
    SpringAiGuard.of(guard).protect(stock).prompt("Go.").tools(shop).call().content();
    server.turn("order", "{\"qty\":1}");

    stock.prompt("Go.").tools(shop).call().content();

    assertThat(shop.ran).containsExactly("1 null");
  }

  @ParameterizedTest
  @EnumSource
  void aMemoryInsideTheLoopReplaysOnlyWhatProvidersTake(Mode mode) {
    ChatClient client =
        client(guard)
            .mutate()
            .defaultTools(shop)
            .defaultAdvisors(
                MessageChatMemoryAdvisor.builder(MessageWindowChatMemory.builder().build())
                    .order(0)
                    .build())
            .defaultAdvisors(advisors -> advisors.param(ChatMemory.CONVERSATION_ID, "c"))
            .build();
    server.turn("order", "```\n" + TEA + "\n```").turn("ship", "{\"it").turn("ship", "{\"it");
    assertThatExceptionOfType(ToolLoopException.class)
        .isThrownBy(() -> mode.ask(client.prompt("Go.")));

    assertThat(mode.ask(client.prompt("Never mind."))).isEqualTo("done");

    assertThat(server.lastRequest().get("messages").findValuesAsText("arguments"))
        .containsExactly(TEA, "{}", "{}");
    assertThat(server.heard())
        .hasSize(3)
        .endsWith("The run ended before this call was answered. It may or may not have run.");
  }

  @Test
  void springsOwnLimitStillAnswersAndKeepsTheBlockedCalls() {
    ToolCallingManager limited = ToolCallingManager.builder().maxCallsPerTool(1).build();
    server.turn(call("order", TEA), call("order", TEA), call("ship", "{}"));

    ChatResponse response =
        request(Guardrails.builder())
            .advisors(ToolCallingAdvisor.builder().toolCallingManager(limited).build())
            .call()
            .chatResponse();

    assertThat(response.getResult().getOutput().getText())
        .startsWith("Tool call limit (1) exceeded");
    List<ToolResponse> partial =
        response
            .getResult()
            .getMetadata()
            .get(ToolCallLimitExceededException.METADATA_PARTIAL_TOOL_RESPONSES);
    assertThat(partial).extracting(ToolResponse::name).containsExactly("order", "ship");
  }

  @Test
  void aToolThatIsNotOfferedRunsOnlyByChoiceAndChecked() {
    ToolCallbackResolver resolver =
        new StaticToolCallbackResolver(List.of(ToolCallbacks.from(shop)));
    ToolCallingManager manager =
        ToolCallingManager.builder()
            .toolCallbackResolver(resolver)
            .resolutionFallbackEnabled(true)
            .build();

    server.turn("order", TEA);
    askThrough(SpringAiGuard.of(guard).wrap(manager));
    assertThat(shop.ran).isEmpty();

    server.turn(call("order", "{\"qty\":1}"), call("order", TEA), call("purchase", "{}"));
    askThrough(SpringAiGuard.builder(guard).allowUnoffered(resolver).build().wrap(manager));
    assertThat(shop.ran).containsExactly("1 tea");
  }

  @Test
  void aFreeFormMcpToolTakesAnyFieldAndOthersGetNoAbsentNulls() {
    server.turn(call("free", "{\"any\":1}"), call("typed", "{\"page\":null}"));
    Map<String, Object> typed =
        Map.of("type", "object", "properties", Map.of("page", Map.of("type", "integer")));

    client(guard)
        .prompt("Go.")
        .tools(mcpTool("free", Map.of("type", "object")), mcpTool("typed", typed))
        .call()
        .content();

    assertThat(server.heard()).containsExactly("{\"any\":1}", "{}");
  }

  @Test
  void anAugmentedToolKeepsItsSignature() {
    Object files =
        new Object() {
          @Tool
          String open(Path path) {
            return path.toString();
          }
        };
    server.turn(call("open", "{\"path\":\"a\",\"reason\":\"b\"}"), call("open", "{\"reason\":1}"));

    client(Guardrails.builder().build())
        .prompt("Go.")
        .tools(new AugmentedToolCallback<>(ToolCallbacks.from(files)[0], Reason.class, null, true))
        .call()
        .content();

    assertThat(server.heard().get(0)).isEqualTo("\"a\"");
    assertThat(server.heard().get(1)).contains("fields: path", "reason: expected a string");
  }

  @Test
  void aProvidersOwnKindOfMessageSurvivesMending() {
    AssistantMessage.ToolCall cutOff = new AssistantMessage.ToolCall("1", "function", "order", "{");

    AssistantMessage fit = History.fit(new Reasoned(List.of(cutOff)), Map.of(), Set.of());

    assertThat(fit).isInstanceOf(Reasoned.class);
    assertThat(fit.getToolCalls().get(0).arguments()).isEqualTo("{}");
  }

  private void askThrough(ToolCallingManager manager) {
    ChatClient.create(server.model())
        .prompt("Go.")
        .advisors(ToolCallingAdvisor.builder().toolCallingManager(manager).build())
        .call()
        .content();
  }

  /** An echo with the definition that Spring AI's MCP client would give it. */
  private static ToolCallback mcpTool(String name, Map<String, Object> schema) {
    return new ToolCallback() {
      @Override
      public ToolDefinition getToolDefinition() {
        return McpToolUtils.createToolDefinition(
            name, McpSchema.Tool.builder(name, schema).build());
      }

      @Override
      public String call(String input) {
        return input;
      }
    };
  }

  private static final class Reasoned extends AssistantMessage {
    Reasoned(List<AssistantMessage.ToolCall> calls) {
      super("", Map.of(), calls, List.of());
    }

    @Override
    public Builder<?> mutate() {
      return new Copy();
    }

    private static final class Copy extends Builder<Copy> {
      @Override
      public AssistantMessage build() {
        return new Reasoned(toolCalls);
      }
    }
  }
}
