package dev.toolguardrails.boot;

import io.modelcontextprotocol.server.McpAsyncServer;
import io.modelcontextprotocol.server.McpStatelessAsyncServer;
import io.modelcontextprotocol.server.McpStatelessSyncServer;
import io.modelcontextprotocol.server.McpSyncServer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.mcp.customizer.McpAsyncServerCustomizer;
import org.springframework.ai.mcp.customizer.McpSyncServerCustomizer;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.function.SingletonSupplier;

/** Guards the MCP server that Spring AI builds, through the beans that go into it. */
final class McpBeans implements BeanPostProcessor {
  private static final String KIND = "MCP server";

  private final ConfigurableListableBeanFactory beans;
  private final ApplicationGuard guard;
  private final Coverage coverage;
  private final SingletonSupplier<ServerGuard> stateless;

  /** The guard of the server that is being built, from its customizer until its bean is seen. */
  private volatile @Nullable ServerGuard building;

  McpBeans(ConfigurableListableBeanFactory beans, ApplicationGuard guard, Coverage coverage) {
    this.beans = beans;
    this.guard = guard;
    this.coverage = coverage;
    this.stateless = SingletonSupplier.of(() -> new ServerGuard(beans, guard.hook(), null));
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (bean instanceof McpSyncServerCustomizer own) {
      return (McpSyncServerCustomizer)
          server -> {
            own.customize(server);
            if (!ServerGuard.isProtected(server)) {
              guardFor(server).protect(server);
            }
          };
    }
    if (bean instanceof McpAsyncServerCustomizer own) {
      return (McpAsyncServerCustomizer)
          server -> {
            own.customize(server);
            if (!ServerGuard.isProtected(server)) {
              guardFor(server).protect(server);
            }
          };
    }
    // A stateless server has no customizer, so its tools are wrapped on their way to it.
    if (bean instanceof List<?> tools
        && !tools.isEmpty()
        && tools.stream().allMatch(ServerGuard::isStatelessTool)) {
      return tools.stream().map(stateless.obtain()::wrap).toList();
    }
    if (bean instanceof McpSyncServer || bean instanceof McpAsyncServer) {
      ServerGuard own = building;
      building = null;
      return finish(bean, name, own);
    }
    if (bean instanceof McpStatelessSyncServer || bean instanceof McpStatelessAsyncServer) {
      return finishStateless(bean, name);
    }
    return bean;
  }

  private ServerGuard guardFor(Object builder) {
    ServerGuard own = new ServerGuard(beans, guard.hook(), builder);
    building = own;
    return own;
  }

  private Object finishStateless(Object server, String name) {
    if (!name.equals("mcpStatelessSyncServer") && !name.equals("mcpStatelessAsyncServer")) {
      return finish(server, name, null);
    }
    coverage.gap(
        ("In part not guarded: stateless %s '%s'. The SDK refuses unknown names and schema faults"
                + " before the guard can explain, repair or audit them.")
            .formatted(KIND, name));
    return finish(server, name, stateless.obtain());
  }

  private Object finish(Object server, String name, @Nullable ServerGuard own) {
    if (own == null) {
      coverage.gap(
          "Not guarded unless the application uses McpGuard on it: %s '%s'.".formatted(KIND, name));
      return server;
    }
    coverage.guarded(KIND, name);
    return own.follow(server);
  }
}
