package dev.toolguardrails.mcp;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.json.TypeRef;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Puts a server's requests to the hook, whichever of the SDK's types they come in. */
record Gate(
    PreToolUseHook hook,
    BiConsumer<McpTransportContext, ToolCall.Builder> identify,
    McpJsonMapper mapper) {
  private static final TypeRef<Map<String, Object>> ARGUMENTS = new TypeRef<>() {};

  /** Who sent a request, as far as the transport knows. */
  record Origin(@Nullable String session, McpTransportContext context) {}

  /** A decision, and the arguments for the handler: the client's own unless they were repaired. */
  record Verdict(Decision decision, @Nullable Map<String, Object> arguments) {}

  Verdict check(
      String name,
      @Nullable Map<String, Object> arguments,
      @Nullable Map<String, Object> meta,
      Origin origin,
      ToolSet tools) {
    ToolCall.Builder builder =
        ToolCall.named(name)
            .arguments(arguments)
            .runId(origin.session())
            .tools(tools)
            .reroutable(false);
    Correlation.fromMeta(meta, builder);
    identify.accept(origin.context(), builder);
    ToolCall call = builder.build();
    Decision decision = hook.check(call);
    if (!decision.isAllowed()) {
      return new Verdict(decision, arguments);
    }
    if (!decision.call().name().equals(name)) {
      return new Verdict(
          Decision.retry(
              call,
              "⚠️ The call did not run. Send it to "
                  + Text.name(decision.call().name())
                  + " instead."),
          arguments);
    }
    String checked = decision.call().argumentsJson();
    return new Verdict(decision, checked.equals(call.argumentsJson()) ? arguments : read(checked));
  }

  /** The definition of one of the SDK's tools, exactly as a client is sent it. */
  ToolDefinition definition(Object tool) {
    try {
      return ToolSet.parse(mapper.writeValueAsString(tool)).definitions().get(0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Map<String, Object> read(String json) {
    try {
      return mapper.readValue(json, ARGUMENTS);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
