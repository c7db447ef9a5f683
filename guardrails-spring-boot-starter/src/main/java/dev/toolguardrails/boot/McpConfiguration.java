package dev.toolguardrails.boot;

import org.springframework.ai.mcp.customizer.McpAsyncServerCustomizer;
import org.springframework.ai.mcp.customizer.McpSyncServerCustomizer;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.ClassUtils;

/** Guards the MCP server of Spring AI 2, and warns of a server that it cannot guard. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "io.modelcontextprotocol.server.McpSyncServer")
final class McpConfiguration {
  private static final String ADAPTER = "dev.toolguardrails.mcp.McpGuard";
  private static final String SPRING_AI_2 = "org.springframework.ai.mcp.annotation.McpTool";
  private static final String SDK_2_1 = "io.modelcontextprotocol.server.McpSyncListFilter";
  private static final String CUSTOMIZER =
      "org.springframework.ai.mcp.customizer.McpSyncServerCustomizer";

  private McpConfiguration() {}

  @Bean
  @ConditionalOnMissingBean(name = "guardrailsMcpBeans")
  static BeanPostProcessor guardrailsUnguardedMcpServers(
      ConfigurableListableBeanFactory beans, Coverage coverage) {
    ClassLoader loader = beans.getBeanClassLoader();
    return new UnguardedServers(
        coverage,
        ClassUtils.isPresent(SPRING_AI_2, loader) && ClassUtils.isPresent(SDK_2_1, loader)
            ? "Add the dependency dev.toolguardrails:guardrails-mcp."
            : "That takes Spring AI 2.0.2 or later, and dev.toolguardrails:guardrails-mcp.");
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = {ADAPTER, SDK_2_1, SPRING_AI_2, CUSTOMIZER})
  static final class Guarded {

    @Bean
    static McpBeans guardrailsMcpBeans(
        ConfigurableListableBeanFactory beans, ApplicationGuard guard, Coverage coverage) {
      return new McpBeans(beans, guard, coverage);
    }

    // A server takes one customizer, which the guard wraps. These are for where there is none.

    @Bean
    @ConditionalOnMissingBean
    McpSyncServerCustomizer guardrailsMcpSyncServerCustomizer() {
      return server -> {};
    }

    @Bean
    @ConditionalOnMissingBean
    McpAsyncServerCustomizer guardrailsMcpAsyncServerCustomizer() {
      return server -> {};
    }
  }

  private record UnguardedServers(Coverage coverage, String remedy) implements BeanPostProcessor {
    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
      if (bean.getClass()
          .getName()
          .matches("io\\.modelcontextprotocol\\.server\\.Mcp(Stateless)?(Sync|Async)Server")) {
        coverage.gap("Not guarded by the starter: MCP server '%s'. %s".formatted(name, remedy));
      }
      return bean;
    }
  }
}
