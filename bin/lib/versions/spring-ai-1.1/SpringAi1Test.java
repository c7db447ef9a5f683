package dev.toolguardrails.springai;

import static dev.toolguardrails.springai.ScriptedServer.call;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.springai.ScriptedServer.Mode;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.model.tool.ToolCallingManager;
import org.springframework.ai.openai.OpenAiChatModel;
import org.springframework.ai.support.ToolCallbacks;
import org.springframework.ai.tool.resolution.StaticToolCallbackResolver;
import org.springframework.ai.tool.resolution.ToolCallbackResolver;

/** What only Spring AI 1.1 has. */
class SpringAi1Test extends Conversation {
  private static final String TEA = "{\"item\":\"tea\",\"qty\":1}";

  private final SpringAiGuard.Builder guard = SpringAiGuard.builder(Guardrails.builder().build());
  private final ToolCallbackResolver beans =
      new StaticToolCallbackResolver(List.of(ToolCallbacks.from(shop)));

  @ParameterizedTest
  @EnumSource
  void aToolOfferedByNameKeepsItsSignatureAndTheOtherBeansDoNotRun(Mode mode) {
    server.turn(call("pay", "{\"amount\":12345678901234567.89}"), call("order", TEA));

    mode.ask(client().prompt("Go.").toolNames("pay"));

    assertThat(shop.ran).containsExactly("12345678901234567.89");
  }

  @ParameterizedTest
  @EnumSource
  void aBeanThatIsNotOfferedRunsByChoiceAndChecked(Mode mode) {
    server.turn(call("order", "{\"qty\":1}"), call("order", TEA));
    guard.allowUnoffered(beans);

    mode.ask(client().prompt("Go.").toolNames("pay"));

    assertThat(shop.ran).containsExactly("1 tea");
  }

  private ChatClient client() {
    ToolCallingManager manager = ToolCallingManager.builder().toolCallbackResolver(beans).build();
    return ChatClient.create(
        ((OpenAiChatModel) server.model())
            .mutate()
            .toolCallingManager(guard.build().wrap(manager))
            .build());
  }
}
