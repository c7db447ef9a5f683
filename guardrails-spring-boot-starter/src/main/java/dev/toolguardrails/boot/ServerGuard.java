package dev.toolguardrails.boot;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.mcp.McpGuard;
import dev.toolguardrails.springai.internal.Fields;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpServerFeatures.AsyncToolSpecification;
import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.server.McpStatelessServerFeatures;
import java.util.List;
import java.util.function.BiConsumer;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.ListableBeanFactory;

/**
 * The guard of one MCP server. It is no bean, since Spring could not reflect on {@link McpGuard}
 * with the SDK that Spring AI brings. Thread-safe.
 */
final class ServerGuard {
  private final McpGuard guard;
  private final ServedTools tools;

  /** A guard for the server of this builder; a stateless server shows none. */
  ServerGuard(ListableBeanFactory beans, PreToolUseHook hook, @Nullable Object builder) {
    McpJsonMapper own = builder == null ? null : Fields.only(builder, McpJsonMapper.class);
    McpJsonMapper mapper = own == null ? McpJsonDefaults.getMapper() : own;
    tools = new ServedTools(beans, mapper);
    McpGuard.Builder mcp =
        McpGuard.builder(call -> hook.check(tools.withSignatures(call))).jsonMapper(mapper);
    BiConsumer<McpTransportContext, ToolCall.Builder> identify =
        Identities.find(beans, McpTransportContext.class);
    guard = (identify == null ? mcp : mcp.identify(identify)).build();
  }

  static boolean isStatelessTool(@Nullable Object tool) {
    return tool instanceof McpStatelessServerFeatures.SyncToolSpecification
        || tool instanceof McpStatelessServerFeatures.AsyncToolSpecification;
  }

  /** Whether the application has put a guard of its own on the builder, and so its mapper. */
  static boolean isProtected(Object builder) {
    McpJsonMapper mapper = Fields.only(builder, McpJsonMapper.class);
    return mapper != null && mapper.getClass().getPackage().equals(McpGuard.class.getPackage());
  }

  void protect(McpServer.SyncSpecification<?> server) {
    guard.protect(server, takeTools(server, SyncToolSpecification.class));
  }

  void protect(McpServer.AsyncSpecification<?> server) {
    guard.protect(server, takeTools(server, AsyncToolSpecification.class));
  }

  /** Guards a tool of any of the SDK's four kinds. */
  Object wrap(Object specification) {
    Object bound = bind(specification);
    if (bound instanceof SyncToolSpecification tool) {
      return guard.wrap(tool);
    }
    if (bound instanceof AsyncToolSpecification tool) {
      return guard.wrap(tool);
    }
    return bound instanceof McpStatelessServerFeatures.SyncToolSpecification tool
        ? guard.wrap(tool)
        : guard.wrap((McpStatelessServerFeatures.AsyncToolSpecification) bound);
  }

  /** The server, with the tools that are added to it later guarded too, and not hidden. */
  Object follow(Object server) {
    ProxyFactory proxy = new ProxyFactory(server);
    proxy.setProxyTargetClass(true);
    proxy.addAdvice((MethodInterceptor) this::intercept);
    return proxy.getProxy();
  }

  private @Nullable Object intercept(MethodInvocation call) throws Throwable {
    String method = call.getMethod().getName();
    @Nullable Object[] arguments = call.getArguments();
    if (method.equals("addTool") && arguments[0] != null) {
      arguments[0] = wrap(requireNonNull(arguments[0]));
    } else if (method.equals("removeTool") && arguments[0] instanceof String name) {
      guard.forget(name);
      tools.forget(name);
    }
    return call.proceed();
  }

  /** Takes out of a builder the tools that Spring AI and the application's customizer put in. */
  private <T> List<T> takeTools(Object builder, Class<T> kind) {
    List<?> added = toolsOf(builder);
    List<T> bound = added.stream().map(this::bind).map(kind::cast).toList();
    added.clear();
    return bound;
  }

  private static List<?> toolsOf(Object builder) {
    return (List<?>) requireNonNull(new DirectFieldAccessor(builder).getPropertyValue("tools"));
  }

  private Object bind(Object specification) {
    if (specification instanceof SyncToolSpecification tool) {
      return tools.bind(tool.tool(), tool.callHandler(), SyncToolSpecification::new);
    }
    if (specification instanceof AsyncToolSpecification tool) {
      return tools.bind(tool.tool(), tool.callHandler(), AsyncToolSpecification::new);
    }
    if (specification instanceof McpStatelessServerFeatures.SyncToolSpecification tool) {
      return tools.bind(
          tool.tool(), tool.callHandler(), McpStatelessServerFeatures.SyncToolSpecification::new);
    }
    var tool = (McpStatelessServerFeatures.AsyncToolSpecification) specification;
    return tools.bind(
        tool.tool(), tool.callHandler(), McpStatelessServerFeatures.AsyncToolSpecification::new);
  }
}
