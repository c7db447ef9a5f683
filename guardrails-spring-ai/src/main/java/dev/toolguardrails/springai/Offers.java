package dev.toolguardrails.springai;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import dev.toolguardrails.springai.internal.Binding;
import dev.toolguardrails.springai.internal.Bindings;
import dev.toolguardrails.springai.internal.Fields;
import dev.toolguardrails.springai.internal.SpringDialect;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.chat.messages.AssistantMessage;
import org.springframework.ai.chat.prompt.ChatOptions;
import org.springframework.ai.model.tool.ToolCallingChatOptions;
import org.springframework.ai.model.tool.ToolCallingManager;
import org.springframework.ai.tool.ToolCallback;
import org.springframework.ai.tool.resolution.ToolCallbackResolver;
import org.springframework.util.StringUtils;

/** Finds the tools that a request offers. Thread-safe. */
final class Offers {
  private static final int CACHED_SET_MEMBERS = 50_000;

  /** The options of the clients that read arguments into doubles before any manager sees them. */
  private static final Pattern ROUNDING_CLIENTS =
      Pattern.compile("org\\.springframework\\.ai\\.(anthropic|bedrock|google|ollama|vertexai)\\.");

  private final Bindings exact;
  private final Bindings rounded;
  private final @Nullable ToolCallbackResolver unoffered;
  private final LoadingCache<List<ToolDefinition>, ToolSet> sets =
      Caffeine.newBuilder()
          .maximumWeight(CACHED_SET_MEMBERS)
          .weigher((List<ToolDefinition> members, ToolSet set) -> members.size() + 1)
          .build(ToolSet::of);

  Offers(@Nullable Object validator, @Nullable ToolCallbackResolver unoffered) {
    exact = new Bindings(new SpringDialect(false), validator);
    rounded = new Bindings(new SpringDialect(true), validator);
    this.unoffered = unoffered;
  }

  Offer of(
      @Nullable ChatOptions options,
      ToolCallingManager manager,
      List<AssistantMessage.ToolCall> calls) {
    List<ToolDefinition> definitions = new ArrayList<>();
    Map<String, Binding> bindings = new HashMap<>();
    boolean rounds =
        options != null && ROUNDING_CLIENTS.matcher(options.getClass().getName()).lookingAt();
    for (ToolCallback tool : callbacks(options, manager, calls)) {
      // A decorator may read the arguments itself, so decimals cannot be respelt on their way.
      Binding binding = (rounds || Bindings.isDecorator(tool) ? rounded : exact).of(tool);
      var own = tool.getToolDefinition();
      if (bindings.putIfAbsent(own.name(), binding) == null) {
        String description = requireNonNullElse(own.description(), "");
        definitions.add(
            binding.describe(ToolDefinition.named(own.name()).description(description)));
      }
    }
    return new Offer(sets.get(definitions), bindings);
  }

  private List<ToolCallback> callbacks(
      @Nullable ChatOptions options,
      ToolCallingManager manager,
      List<AssistantMessage.ToolCall> calls) {
    List<ToolCallback> tools = new ArrayList<>();
    if (options instanceof ToolCallingChatOptions toolOptions) {
      Map<String, ToolCallback> given = new HashMap<>();
      for (ToolCallback tool :
          requireNonNullElse(toolOptions.getToolCallbacks(), List.<ToolCallback>of())) {
        given.putIfAbsent(tool.getToolDefinition().name(), tool);
      }
      for (var definition : manager.resolveToolDefinitions(toolOptions)) {
        ToolCallback tool = given.get(definition.name());
        tools.add(tool == null ? byName(definition, manager) : tool);
      }
    }
    for (AssistantMessage.ToolCall call : calls) {
      ToolCallback tool = resolve(unoffered, call.name());
      if (tool != null) {
        tools.add(tool);
      }
    }
    return tools;
  }

  /** Spring AI 1.1 also offers tools by name, which only the manager's resolver can find. */
  private static ToolCallback byName(
      org.springframework.ai.tool.definition.ToolDefinition definition,
      ToolCallingManager manager) {
    ToolCallback tool = resolve(resolverOf(manager), definition.name());
    return tool == null ? new Advertised(definition) : tool;
  }

  private static @Nullable ToolCallbackResolver resolverOf(ToolCallingManager manager) {
    ToolCallingManager inner = Fields.only(manager, ToolCallingManager.class);
    return inner == null ? Fields.only(manager, ToolCallbackResolver.class) : resolverOf(inner);
  }

  private static @Nullable ToolCallback resolve(
      @Nullable ToolCallbackResolver resolver, @Nullable String name) {
    return resolver != null && name != null && StringUtils.hasText(name)
        ? resolver.resolve(name)
        : null;
  }

  /** A tool of which a manager gives the definition alone. */
  private record Advertised(org.springframework.ai.tool.definition.ToolDefinition getToolDefinition)
      implements ToolCallback {
    @Override
    public String call(String input) {
      throw new UnsupportedOperationException("only the manager can run this tool");
    }
  }
}
