package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.model.chat.request.json.JsonObjectSchema;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.Arrays;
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
 *
 * <p>LangChain4j's MCP client makes an object with no properties of each part of a schema that it
 * cannot express. Such a part therefore takes any value, unless the executor shows that the tool is
 * not that client's. This class works on every LangChain4j 1.x.
 */
public final class ToolDefinitions {
  private static final int CACHED_DEFINITIONS = 10_000;
  private static final int CACHED_SET_MEMBERS = 50_000;
  private static final String NO_PARAMETERS = "{\"type\":\"object\",\"properties\":{}}";

  private static final LoadingCache<Source, ToolDefinition> DEFINITIONS =
      Caffeine.newBuilder().maximumSize(CACHED_DEFINITIONS).build(ToolDefinitions::convert);
  private static final LoadingCache<List<ToolDefinition>, ToolSet> SETS =
      Caffeine.newBuilder()
          .maximumWeight(CACHED_SET_MEMBERS)
          .weigher((List<ToolDefinition> members, ToolSet set) -> members.size() + 1)
          .build(ToolSet::of);

  /** An executor that holds another may hold the MCP client's. */
  private static final ClassValue<Boolean> MAY_BE_MCP =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try {
            return type.getName().endsWith("McpToolExecutor")
                || type.getName().startsWith("dev.langchain4j.mcp.")
                || Arrays.stream(type.getDeclaredFields())
                    .anyMatch(field -> ToolExecutor.class.isAssignableFrom(field.getType()));
          } catch (LinkageError unreadable) {
            return true;
          }
        }
      };

  private record Source(ToolSpecification specification, boolean converted) {}

  private ToolDefinitions() {}

  /** The definition of a tool as it is advertised. */
  public static ToolDefinition from(ToolSpecification specification) {
    return from(specification, null);
  }

  /** The definition of a tool, corrected to what its {@code @Tool} method binds if it has one. */
  public static ToolDefinition from(
      ToolSpecification specification, @Nullable ToolExecutor executor) {
    return from(specification, executor, JavaTools.none());
  }

  /** The tools as they are advertised. */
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
    return toolSet(specifications, executors, JavaTools.none());
  }

  static ToolSet toolSet(
      Collection<ToolSpecification> specifications,
      Function<ToolSpecification, @Nullable ToolExecutor> executors,
      JavaTools signatures) {
    // Of two static tools with one name, LangChain4j runs the later.
    Map<String, ToolDefinition> byName = new LinkedHashMap<>();
    for (ToolSpecification specification : specifications) {
      byName.put(
          specification.name(), from(specification, executors.apply(specification), signatures));
    }
    return SETS.get(List.copyOf(byName.values()));
  }

  private static ToolDefinition from(
      ToolSpecification specification, @Nullable ToolExecutor executor, JavaTools signatures) {
    requireNonNull(specification, "specification");
    boolean converted = executor == null || MAY_BE_MCP.get(executor.getClass());
    return signatures.correct(
        DEFINITIONS.get(new Source(specification, converted)), specification, executor);
  }

  private static ToolDefinition convert(Source source) {
    ToolSpecification specification = source.specification();
    // langchain4j-mcp keeps a tool's MCP annotations in its metadata.
    Map<String, Object> hints = Versions.TOOL_METADATA ? specification.metadata() : Map.of();
    String schema = inputSchema(specification.parameters(), source.converted());
    ToolDefinition.Builder definition =
        ToolDefinition.named(specification.name())
            .description(requireNonNullElse(specification.description(), ""))
            .inputSchema(schema)
            .idempotentHint(Boolean.TRUE.equals(hints.get("idempotentHint")));
    if (Boolean.TRUE.equals(hints.get("readOnlyHint"))) {
      definition.riskHint(Risk.READ);
    } else if (Boolean.TRUE.equals(hints.get("destructiveHint"))) {
      definition.riskHint(Risk.ADMIN);
    }
    if (source.converted()) {
      statedAliases(schema).forEach((alias, field) -> definition.alias(field, alias));
    }
    return definition.build();
  }

  /** The second names that an MCP server gives fields in their descriptions. */
  private static Map<String, String> statedAliases(String schema) {
    try {
      return ToolSet.parse("{\"name\":\"tool\",\"inputSchema\":" + schema + "}")
          .definitions()
          .get(0)
          .aliases();
    } catch (IllegalArgumentException unreadable) {
      return Map.of();
    }
  }

  private static String inputSchema(@Nullable JsonObjectSchema parameters, boolean converted) {
    if (parameters == null) {
      return NO_PARAMETERS;
    }
    try {
      return Json.write(converted ? Schemas.writeConverted(parameters) : Schemas.write(parameters));
    } catch (RuntimeException unreadable) {
      // Not JSON, so the guard reports it as a broken schema, or rejects it if told to.
      return parameters.toString();
    }
  }
}
