package dev.toolguardrails.examples.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.boot.GuardrailsCustomizer;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.springai.SpringAiGuard;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.messages.AssistantMessage;
import org.springframework.ai.chat.messages.ToolResponseMessage;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.chat.model.ChatResponse;
import org.springframework.ai.chat.model.Generation;
import org.springframework.ai.chat.prompt.ChatOptions;
import org.springframework.ai.chat.prompt.Prompt;
import org.springframework.ai.model.tool.ToolCallingChatOptions;
import org.springframework.ai.model.tool.ToolCallingManager;
import org.springframework.ai.support.ToolCallbacks;
import org.springframework.ai.tool.annotation.Tool;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.health.registry.HealthContributorRegistry;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** The example application, and the snippets of docs/spring.md and the README. */
class SpringPageTest {
  private static ConfigurableApplicationContext context;

  static class Rules {
    @Bean
    GuardrailsCustomizer refundsNeedFinance() {
      return guard -> guard.contract(ToolContract.named("refund").scopes("finance").build());
    }
  }

  static class Refunds {
    @Tool
    String refund(int order) {
      return "Refunded";
    }
  }

  @BeforeAll
  static void start() {
    context = new SpringApplicationBuilder(ShopApplication.class, Rules.class).run();
  }

  @AfterAll
  static void stop() {
    context.close();
  }

  @Test
  void theApplicationPlacesOnlyTheValidOrderAndActuatorKnows() {
    MeterRegistry meters = context.getBean(MeterRegistry.class);

    assertThat(context.getBean(ShopTools.class).orders()).containsExactly("5 x tea");
    assertThat(meters.get("guardrails.violations").tag("code", "DEPRECATED_TOOL").counter().count())
        .isPositive();
    assertThat(
            meters.get("guardrails.blocked").tag("error.type", "DEPRECATED_TOOL").timer().count())
        .isPositive();
    assertThat(context.getBean(HealthContributorRegistry.class).getContributor("guardrails"))
        .isNotNull();
  }

  @Test
  void readme() {
    ChatModel model = new OneCall("{}");

    PreToolUseHook guard = Guardrails.builder().build();

    ChatClient client = SpringAiGuard.of(guard).protect(ChatClient.create(model));

    assertThat(client.prompt("Go.").tools(new Refunds()).call().content())
        .contains("Invalid refund call. Missing required fields: order.");
  }

  @Test
  void aHandBuiltClientTakesTheInjectedGuard() {
    SpringAiGuard guard = context.getBean(SpringAiGuard.class);
    ChatModel model = new OneCall("{\"order\":17}");

    ChatClient client = guard.protect(ChatClient.create(model));

    client = client.mutate().defaultTools(new Refunds()).build();
    assertThat(client.prompt("Refund order 17.").call().content()).contains("did not run");

    String answer =
        client
            .prompt("Refund order 17.")
            .toolContext(Map.of(SpringAiGuard.SCOPES, "finance", SpringAiGuard.AGENT_ID, "support"))
            .call()
            .content();

    assertThat(answer).isEqualTo("\"Refunded\"");
  }

  @Test
  void aLoopOfYourOwnWrapsItsManager() {
    SpringAiGuard guard = SpringAiGuard.of(Guardrails.builder().build());
    ToolCallingManager manager = guard.wrap(ToolCallingManager.builder().build());

    ChatModel model = new OneCall("{\"order\":5.7}");
    ChatOptions options =
        ToolCallingChatOptions.builder().toolCallbacks(ToolCallbacks.from(new Refunds())).build();
    Prompt prompt = new Prompt("Go.", options);
    prompt = new Prompt(manager.executeToolCalls(prompt, model.call(prompt)).conversationHistory());

    assertThat(model.call(prompt).getResult().getOutput().getText())
        .contains("order: expected an integer");
  }

  /** Calls refund, and answers with the result. */
  private record OneCall(String arguments) implements ChatModel {
    @Override
    public ChatOptions getOptions() {
      return ToolCallingChatOptions.builder().build();
    }

    @Override
    public ChatResponse call(Prompt prompt) {
      var call = new AssistantMessage.ToolCall("1", "function", "refund", arguments);
      AssistantMessage reply =
          prompt.getInstructions().get(prompt.getInstructions().size() - 1)
                  instanceof ToolResponseMessage results
              ? new AssistantMessage(results.getResponses().get(0).responseData())
              : AssistantMessage.builder().toolCalls(List.of(call)).build();
      return new ChatResponse(List.of(new Generation(reply)));
    }
  }
}
