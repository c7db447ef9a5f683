package dev.toolguardrails.langchain4j;

import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.service.tool.DefaultToolExecutor;
import dev.langchain4j.service.tool.ToolExecutor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A tool's method, and the class that it is called on. */
record ToolMethod(Method method, Class<?> owner) {
  private static final boolean EXECUTORS_TELL =
      Versions.has("service.tool.DefaultToolExecutor", "originalMethod");

  /** The method that an executor runs, if it is LangChain4j's own and tells. */
  static Optional<ToolMethod> of(ToolExecutor executor) {
    return EXECUTORS_TELL && executor instanceof DefaultToolExecutor stock
        ? Optional.of(
            new ToolMethod(stock.originalMethod(), stock.originalMethod().getDeclaringClass()))
        : Optional.empty();
  }

  /** A class's {@code @Tool} methods by tool name, with those it inherits or is a proxy for. */
  static Map<String, ToolMethod> in(Class<?> type) {
    Map<String, ToolMethod> methods = new LinkedHashMap<>();
    collect(type, type, methods);
    return methods;
  }

  @Override
  public String toString() {
    return method.getDeclaringClass().getName() + "." + method.getName();
  }

  private static void collect(
      @Nullable Class<?> type, Class<?> owner, Map<String, ToolMethod> methods) {
    if (type == null) {
      return;
    }
    for (Method method : type.getDeclaredMethods()) {
      Tool tool = method.getAnnotation(Tool.class);
      if (tool != null && !method.isBridge()) {
        methods.putIfAbsent(
            tool.name().isBlank() ? method.getName() : tool.name(),
            new ToolMethod(method, Modifier.isAbstract(type.getModifiers()) ? owner : type));
      }
    }
    collect(type.getSuperclass(), owner, methods);
    for (Class<?> implemented : type.getInterfaces()) {
      collect(implemented, owner, methods);
    }
  }
}
