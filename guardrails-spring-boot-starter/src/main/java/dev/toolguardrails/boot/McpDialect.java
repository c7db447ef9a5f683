package dev.toolguardrails.boot;

import dev.toolguardrails.springai.internal.SpringDialect;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.server.McpAsyncServerExchange;
import io.modelcontextprotocol.server.McpSyncServerExchange;
import io.modelcontextprotocol.spec.McpSchema.CallToolRequest;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.mcp.annotation.McpMeta;
import org.springframework.ai.mcp.annotation.McpProgressToken;
import org.springframework.ai.mcp.annotation.McpToolParam;
import org.springframework.ai.mcp.annotation.context.McpAsyncRequestContext;
import org.springframework.ai.mcp.annotation.context.McpSyncRequestContext;
import org.springframework.ai.mcp.annotation.method.tool.utils.McpJsonSchemaGenerator;

/**
 * How Spring AI binds the arguments of an {@code @McpTool} method, which the transport has read.
 */
final class McpDialect extends SpringDialect {
  private static final List<Class<?>> INJECTED =
      List.of(
          CallToolRequest.class,
          McpAsyncRequestContext.class,
          McpAsyncServerExchange.class,
          McpMeta.class,
          McpSyncRequestContext.class,
          McpSyncServerExchange.class,
          McpTransportContext.class);

  McpDialect() {
    super(true);
  }

  @Override
  public String generatedSchema(Method method) {
    return McpJsonSchemaGenerator.generateForMethodInput(method);
  }

  @Override
  public @Nullable String name(Parameter parameter) {
    return parameter.isAnnotationPresent(McpProgressToken.class)
            || INJECTED.stream().anyMatch(type -> type.isAssignableFrom(parameter.getType()))
        ? null
        : parameter.getName();
  }

  @Override
  public boolean isOptional(AnnotatedElement element) {
    McpToolParam mark = element.getAnnotation(McpToolParam.class);
    return mark == null ? super.isOptional(element) : !mark.required();
  }

  @Override
  public @Nullable String description(AnnotatedElement element) {
    McpToolParam mark = element.getAnnotation(McpToolParam.class);
    return mark == null || mark.description().isBlank()
        ? super.description(element)
        : mark.description();
  }
}
