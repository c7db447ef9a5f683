package dev.toolguardrails.boot;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.springai.SpringAiGuard;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.client.advisor.ToolCallingAdvisor;
import org.springframework.ai.chat.client.advisor.api.ToolAdvisor;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.chat.model.ToolContext;
import org.springframework.ai.model.tool.DefaultToolCallingManager;
import org.springframework.ai.model.tool.ToolCallingManager;
import org.springframework.ai.tool.ToolCallbackProvider;
import org.springframework.ai.tool.annotation.Tool;
import org.springframework.ai.tool.method.MethodToolCallbackProvider;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.validation.autoconfigure.ValidationAutoConfiguration;
import org.springframework.context.annotation.Bean;

class SpringAiBeansTest extends StarterTest {

  static class Clients {
    @Bean
    ChatClient byHand(ChatModel model) {
      return ChatClient.create(model);
    }

    @Bean
    ChatClient injected(ChatClient.Builder builder) {
      return builder.build();
    }

    @Bean
    ChatClient ownAdvisor(ChatModel model) {
      return ChatClient.builder(model)
          .defaultAdvisors(ToolCallingAdvisor.builder().build())
          .build();
    }

    @Bean
    GuardrailsCustomizer oneCallARun() {
      return guard -> guard.adjustPolicy(policy -> policy.budget(Budget.callsPerRun(1)));
    }
  }

  @Test
  void everyClientBeanIsGuardedOnce() {
    application
        .withUserConfiguration(Clients.class)
        .run(
            context -> {
              for (ChatClient client : context.getBeansOfType(ChatClient.class).values()) {
                assertThat(order(client, NO_ITEM)).contains("Missing required fields: item.");
                order(client.mutate().build(), TEA);
              }

              assertThat(shop.orders).containsExactly("2 tea", "2 tea", "2 tea");
              assertThat(logged(Level.INFO).get(0))
                  .contains(
                      "ChatClient 'byHand'", "ChatClient 'injected'", "ChatClient 'ownAdvisor'");
            });
  }

  record Desk(ChatClient stock, ChatClient guarded) {}

  record OwnLoop(String getName, int getOrder) implements ToolAdvisor {}

  static class Gaps {
    @Bean
    OwnLoop loop() {
      return new OwnLoop("own", 0);
    }

    @Bean
    Desk desk(ChatModel model, SpringAiGuard guard) {
      return new Desk(ChatClient.create(model), guard.protect(ChatClient.create(model)));
    }

    @Bean
    DefaultToolCallingManager manager() {
      return ToolCallingManager.builder().build();
    }
  }

  @Test
  void whatIsNotGuardedIsNamed() {
    application
        .withUserConfiguration(Gaps.class)
        .run(
            context -> {
              assertThat(logged(Level.WARN))
                  .containsExactlyInAnyOrder(
                      "Not guarded if it runs tools by itself: tool advisor 'loop', which has no"
                          + " ToolCallingManager field to replace. Give it a manager from"
                          + " SpringAiGuard.wrap.",
                      "Not guarded where the application calls it directly: ToolCallingManager"
                          + " 'manager'. Declare the bean by that interface.",
                      "Not guarded: the ChatClient in field stock of bean 'desk', which was built by"
                          + " hand. Pass it to protect() of the SpringAiGuard bean.");
              order(context, NO_ITEM);
              order(context.getBean(Desk.class).guarded(), NO_ITEM);
              assertThat(shop.orders).isEmpty();
            });
  }

  @Test
  void springsFallbackLetsAToolThatIsNotOfferedBeCheckedAndRun() {
    application
        .withPropertyValues("spring.ai.tools.resolution.fallback.enabled=true")
        .withBean(
            ToolCallbackProvider.class,
            () -> MethodToolCallbackProvider.builder().toolObjects(shop).build())
        .run(
            context -> {
              model.willCall("order", NO_ITEM);
              model.willCall("order", TEA);

              context.getBean(ChatClient.Builder.class).build().prompt("Go.").call().content();

              assertThat(shop.orders).containsExactly("2 tea");
            });
  }

  @Retention(RetentionPolicy.RUNTIME)
  @Constraint(validatedBy = InStockCheck.class)
  @interface InStock {
    String message() default "must be in stock";

    Class<?>[] groups() default {};

    Class<?>[] payload() default {};
  }

  record Stock(List<String> items) {}

  record InStockCheck(Stock stock) implements ConstraintValidator<InStock, String> {
    @Override
    public boolean isValid(String item, ConstraintValidatorContext context) {
      return stock.items().contains(item);
    }
  }

  static class Counter {
    @Tool
    String reserve(@InStock String item) {
      return "Reserved";
    }

    @Bean
    Stock stock() {
      return new Stock(List.of("tea"));
    }

    @Bean
    Guardrails guard() {
      return Guardrails.builder()
          .contract(ToolContract.named("reserve").scopes("buy").build())
          .build();
    }

    @Bean
    BiConsumer<ToolContext, ToolCall.Builder> caller() {
      return (context, call) -> call.scopes(List.of("buy"));
    }
  }

  @Test
  void theApplicationsValidatorAndItsNameForTheCallerCount() {
    application
        .withConfiguration(AutoConfigurations.of(ValidationAutoConfiguration.class))
        .withUserConfiguration(Counter.class)
        .run(
            context -> {
              ChatClient client =
                  context.getBean(ChatClient.Builder.class).defaultTools(new Counter()).build();

              model.willCall("reserve", "{\"item\":\"jam\"}");
              assertThat(client.prompt("Go.").call().content()).contains("in stock");
              model.willCall("reserve", "{\"item\":\"tea\"}");
              assertThat(client.prompt("Go.").call().content()).isEqualTo("\"Reserved\"");
            });
  }
}
