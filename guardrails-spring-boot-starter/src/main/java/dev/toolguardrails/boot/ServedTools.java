package dev.toolguardrails.boot;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import dev.toolguardrails.springai.internal.Binding;
import dev.toolguardrails.springai.internal.Bindings;
import dev.toolguardrails.springai.internal.Fields;
import dev.toolguardrails.springai.internal.SpringDialect;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.json.TypeRef;
import io.modelcontextprotocol.spec.McpSchema.CallToolRequest;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.mcp.annotation.method.tool.AbstractMcpToolMethodCallback;
import org.springframework.ai.tool.ToolCallback;
import org.springframework.ai.tool.ToolCallbackProvider;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.function.SingletonSupplier;

/** Joins the tools of an MCP server to the Java signatures behind them. Thread-safe. */
final class ServedTools {
  private static final TypeRef<Map<String, Object>> OBJECT = new TypeRef<>() {};

  private final McpJsonMapper mapper;
  private final Bindings mcpMethods;
  private final Bindings callbacks;
  private final SingletonSupplier<List<ToolCallback>> exported;
  private final Map<String, Binding> byName = new ConcurrentHashMap<>();
  private final LoadingCache<ToolSet, ToolSet> corrected =
      Caffeine.newBuilder().weakKeys().build(this::correct);

  ServedTools(ListableBeanFactory beans, McpJsonMapper mapper) {
    this.mapper = mapper;
    Object validator = Validators.find(beans);
    mcpMethods = new Bindings(new McpDialect(), validator);
    callbacks = new Bindings(new SpringDialect(true), validator);
    exported = SingletonSupplier.of(() -> callbacksAmong(beans));
  }

  /**
   * A tool's specification anew. The SDK and clients validate against the schema that is listed, so
   * a generated one is corrected there too.
   */
  <E, R, S> S bind(
      Tool tool,
      BiFunction<E, CallToolRequest, R> handler,
      BiFunction<Tool, BiFunction<E, CallToolRequest, R>, S> specification) {
    Binding binding = bindingOf(tool, handler);
    if (binding == null) {
      forget(tool.name());
      return specification.apply(tool, handler);
    }
    byName.put(tool.name(), binding);
    String schema = binding.correctedSchema();
    return specification.apply(
        schema == null ? tool : withSchema(tool, schema),
        (exchange, request) -> handler.apply(exchange, forBinder(request, binding)));
  }

  void forget(String tool) {
    byName.remove(tool);
  }

  ToolCall withSignatures(ToolCall call) {
    return call.tools().map(own -> call.toBuilder().tools(corrected.get(own)).build()).orElse(call);
  }

  private @Nullable Binding bindingOf(Tool tool, Object handler) {
    String schema = Json.write(tool.inputSchema());
    Method method =
        handler instanceof AbstractMcpToolMethodCallback
            ? Fields.only(handler, Method.class)
            : null;
    if (method != null) {
      Binding binding = mcpMethods.of(tool.name(), schema, method);
      // A method that takes the request may read fields that it does not declare.
      return Arrays.asList(method.getParameterTypes()).contains(CallToolRequest.class)
          ? binding.allowingAnyField()
          : binding;
    }
    return exported.obtain().stream()
        .filter(callback -> callback.getToolDefinition().name().equals(tool.name()))
        .filter(callback -> read(callback.getToolDefinition().inputSchema()).equals(read(schema)))
        .findFirst()
        .map(callbacks::of)
        .orElse(null);
  }

  private ToolSet correct(ToolSet tools) {
    return ToolSet.of(tools.definitions().stream().map(this::correct).toList());
  }

  private ToolDefinition correct(ToolDefinition tool) {
    Binding binding = byName.get(tool.name());
    return binding == null ? tool : binding.describe(tool.toBuilder());
  }

  private Tool withSchema(Tool tool, String schema) {
    Map<String, Object> fields = new LinkedHashMap<>(mapper.convertValue(tool, OBJECT));
    fields.put("inputSchema", read(schema));
    return mapper.convertValue(fields, Tool.class);
  }

  private CallToolRequest forBinder(CallToolRequest request, Binding binding) {
    String sent = Json.write(requireNonNullElse(request.arguments(), Map.of()));
    String toRun = binding.toRun(sent);
    return toRun.equals(sent)
        ? request
        : new CallToolRequest(request.name(), read(toRun), request.meta());
  }

  private Map<String, Object> read(String json) {
    try {
      return mapper.readValue(json, OBJECT);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * The callbacks that Spring AI exports, less those of MCP clients, which would have to connect.
   */
  private static List<ToolCallback> callbacksAmong(ListableBeanFactory beans) {
    return Stream.concat(
            all(beans, ToolCallback.class),
            all(beans, ToolCallbackProvider.class)
                .filter(
                    each -> !each.getClass().getName().startsWith("org.springframework.ai.mcp."))
                .flatMap(provider -> Arrays.stream(provider.getToolCallbacks())))
        .toList();
  }

  private static <T> Stream<T> all(ListableBeanFactory beans, Class<T> type) {
    ResolvableType list = ResolvableType.forClassWithGenerics(List.class, type);
    return Stream.concat(
        beans.<List<T>>getBeanProvider(list).stream().flatMap(List::stream),
        beans.getBeanProvider(type).stream());
  }
}
