package dev.toolguardrails.boot;

import dev.langchain4j.model.chat.ChatModel;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Guards LangChain4j's models. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(ChatModel.class)
final class LangChain4jConfiguration {
  private LangChain4jConfiguration() {}

  @Bean
  static LangChain4jBeans guardrailsLangChain4jBeans(
      ConfigurableListableBeanFactory beans, ApplicationGuard guard, Coverage coverage) {
    return new LangChain4jBeans(beans, guard, coverage);
  }
}
