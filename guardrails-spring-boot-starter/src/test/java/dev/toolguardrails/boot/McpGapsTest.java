package dev.toolguardrails.boot;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpSyncListFilter;
import io.modelcontextprotocol.server.McpSyncServer;
import io.modelcontextprotocol.server.transport.HttpServletStreamableServerTransportProvider;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class McpGapsTest extends StarterTest {
  private final ApplicationContextRunner withServer =
      application.withBean(
          "server",
          McpSyncServer.class,
          () ->
              McpServer.sync(HttpServletStreamableServerTransportProvider.builder().build())
                  .build());

  @Test
  void withoutTheAdapterTheWarningNamesIt() {
    withServer
        .withClassLoader(new FilteredClassLoader("dev.toolguardrails.mcp"))
        .run(context -> {});

    assertThat(logged(Level.WARN))
        .containsExactly(
            "Not guarded by the starter: MCP server 'server'. Add the dependency"
                + " dev.toolguardrails:guardrails-mcp.");
  }

  @Test
  void anSdkThatIsTooOldForTheAdapterIsLeftAlone() {
    withServer
        .withClassLoader(new FilteredClassLoader(McpSyncListFilter.class))
        .run(context -> assertThat(context).doesNotHaveBean(McpBeans.class));

    assertThat(logged(Level.WARN))
        .containsExactly(
            "Not guarded by the starter: MCP server 'server'. That takes Spring AI 2.0.2 or later,"
                + " and dev.toolguardrails:guardrails-mcp.");
  }

  @Test
  void aServerBuiltByHandIsNamed() {
    withServer.run(context -> {});

    assertThat(logged(Level.WARN))
        .containsExactly(
            "Not guarded unless the application uses McpGuard on it: MCP server 'server'.");
  }
}
