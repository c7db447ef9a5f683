package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.model.chat.request.json.JsonObjectSchema;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns LangChain4j's tool specifications into the guard's definitions. Thread-safe. Results are
 * kept in bounded caches, so converting equal specifications for every request is cheap.
 *
 * <p>Pass the executor where you have it. The schema that LangChain4j generates for a {@code @Tool}
 * method can differ from what it binds, and only the executor tells which method that is.
 */
public final class ToolDefinitions {
  private static final int CACHED_DEFINITIONS = 10_000;
  private static final int CACHED_SET_MEMBERS = 50_000;
  private static final String NO_PARAMETERS = "{\"type\":\"object\",\"properties\":{}}";

  private static final LoadingCache<ToolSpecification, ToolDefinition> DEFINITIONS =
      Caffeine.newBuilder().maximumSize(CACHED_DEFINITIONS).build(ToolDefinitions::convert);
  private static final LoadingCache<List<ToolDefinition>, ToolSet> SETS =
      Caffeine.newBuilder()
          .maximumWeight(CACHED_SET_MEMBERS)
          .weigher((List<ToolDefinition> members, ToolSet set) -> members.size() + 1)
          .build(ToolSet::of);

  private ToolDefinitions() {}

  /** The definition of a tool exactly as it is advertised. */
  public static ToolDefinition from(ToolSpecification specification) {
    return from(specification, null);
  }

  /** The definition of a tool, corrected to what its {@code @Tool} method binds if it has one. */
  public static ToolDefinition from(
      ToolSpecification specification, @Nullable ToolExecutor executor) {
    requireNonNull(specification, "specification");
    return JavaTools.none().correct(DEFINITIONS.get(specification), specification, executor);
  }

  /** The tools exactly as they are advertised. */
  public static ToolSet toolSet(Collection<ToolSpecification> specifications) {
    return toolSet(specifications, specification -> null);
  }

  /** The tools, each corrected to what its executor binds. */
  public static ToolSet toolSet(Map<ToolSpecification, ToolExecutor> tools) {
    return toolSet(tools.keySet(), tools::get);
  }

  static ToolSet toolSet(
      Collection<ToolSpecification> specifications,
      Function<ToolSpecification, @Nullable ToolExecutor> executors) {
    // Of two static tools with one name, LangChain4j runs the later.
    Map<String, ToolDefinition> byName = new LinkedHashMap<>();
    for (ToolSpecification specification : specifications) {
      byName.put(specification.name(), from(specification, executors.apply(specification)));
    }
    return SETS.get(List.copyOf(byName.values()));
  }

  private static ToolDefinition convert(ToolSpecification specification) {
    ToolDefinition.Builder definition =
        ToolDefinition.named(specification.name())
            .description(requireNonNullElse(specification.description(), ""))
            .inputSchema(inputSchema(specification.parameters()));
    // langchain4j-mcp keeps a tool's MCP annotations in its metadata.
    if (Boolean.TRUE.equals(specification.metadata().get("readOnlyHint"))) {
      definition.riskHint(Risk.READ);
    } else if (Boolean.TRUE.equals(specification.metadata().get("destructiveHint"))) {
      definition.riskHint(Risk.ADMIN);
    }
    return definition.build();
  }

  private static String inputSchema(@Nullable JsonObjectSchema parameters) {
    if (parameters == null) {
      return NO_PARAMETERS;
    }
    ObjectNode schema;
    try {
      String json =
          ToolSpecification.builder().name("tool").parameters(parameters).build().toJson();
      schema = (ObjectNode) Json.parse(json).get("parameters");
    } catch (RuntimeException unreadable) {
      // Not JSON, so the guard reports it as a broken schema, or rejects it if told to.
      return parameters.toString();
    }
    return Json.write(schema);
  }
}
