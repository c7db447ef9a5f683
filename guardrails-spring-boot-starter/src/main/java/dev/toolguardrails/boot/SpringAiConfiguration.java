package dev.toolguardrails.boot;

import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.springai.SpringAiGuard;
import java.util.function.BiConsumer;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.model.ToolContext;
import org.springframework.ai.tool.resolution.ToolCallbackResolver;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** Guards Spring AI's managers and clients. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(ChatClient.class)
final class SpringAiConfiguration {
  private static final String FALLBACK = "spring.ai.tools.resolution.fallback.enabled";

  @Bean
  static SpringAiBeans guardrailsSpringAiBeans(
      ConfigurableListableBeanFactory beans, Coverage coverage) {
    return new SpringAiBeans(beans, coverage);
  }

  @Bean
  @ConditionalOnMissingBean
  SpringAiGuard springAiGuard(
      ConfigurableListableBeanFactory beans,
      Environment environment,
      ApplicationGuard guard,
      ObjectProvider<ToolCallbackResolver> resolver) {
    SpringAiGuard.Builder builder = SpringAiGuard.builder(guard.hook());
    BiConsumer<ToolContext, ToolCall.Builder> identify = Identities.find(beans, ToolContext.class);
    if (identify != null) {
      builder.identify(identify);
    }
    if (environment.getProperty(FALLBACK, Boolean.class, false)) {
      // Asked for late: the resolver needs every tool, and a tool may need a client.
      builder.allowUnoffered(
          name -> {
            ToolCallbackResolver bean = resolver.getIfAvailable();
            return bean == null ? null : bean.resolve(name);
          });
    }
    Validators.give(beans, builder);
    return builder.build();
  }
}
