package dev.toolguardrails.boot;

import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Role;

/**
 * Supplies a guard unless the application has a {@link dev.toolguardrails.hook.PreToolUseHook}
 * bean, and puts it before the tools of Spring AI, LangChain4j and Spring AI's MCP server.
 */
@AutoConfiguration(
    afterName = {
      "org.springframework.ai.mcp.server.common.autoconfigure.McpServerAutoConfiguration",
      "org.springframework.boot.actuate.autoconfigure.metrics.CompositeMeterRegistryAutoConfiguration",
      "org.springframework.boot.micrometer.metrics.autoconfigure.CompositeMeterRegistryAutoConfiguration"
    })
@ConditionalOnProperty(name = "guardrails.enabled", matchIfMissing = true)
@EnableConfigurationProperties(GuardrailsProperties.class)
@Import({
  GuardConfiguration.class,
  SpringAiConfiguration.class,
  LangChain4jConfiguration.class,
  McpConfiguration.class,
  MetricsConfiguration.class,
  HealthConfiguration.class
})
public final class GuardrailsAutoConfiguration {
  private GuardrailsAutoConfiguration() {}

  // Post-processors use these two, so they are infrastructure, and ask for other beans only later.

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  static ApplicationGuard guardrailsApplicationGuard(ConfigurableListableBeanFactory beans) {
    return new ApplicationGuard(beans);
  }

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  static Coverage guardrailsCoverage() {
    return new Coverage();
  }

  @Bean
  StartupReport guardrailsStartupReport(
      ConfigurableListableBeanFactory beans,
      ApplicationGuard guard,
      Coverage coverage,
      GuardrailsProperties properties) {
    return new StartupReport(beans, guard, coverage, properties);
  }
}
