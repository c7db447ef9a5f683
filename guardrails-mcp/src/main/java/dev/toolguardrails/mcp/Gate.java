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

/**
 * Puts a server's requests to the hook, whichever of the SDK's types they come in.
 *
 * @param protocolErrors whether a call to a tool that the server lacks gets a JSON-RPC error
 */
record Gate(
    PreToolUseHook hook,
    BiConsumer<McpTransportContext, ToolCall.Builder> identify,
    McpJsonMapper mapper,
    boolean protocolErrors) {
  private static final String CONVERSATION = "conversationId";
  private static final TypeRef<Map<String, Object>> ARGUMENTS = new TypeRef<>() {};

  /** Who sent a request, as far as the transport knows. */
  record Origin(@Nullable String session, McpTransportContext context) {}

  ToolCall call(
      String name,
      @Nullable Map<String, Object> arguments,
      @Nullable Map<String, Object> meta,
      Origin origin,
      ToolSet tools) {
    ToolCall.Builder call =
        ToolCall.named(name)
            .arguments(arguments)
            .runId(origin.session())
            .tools(tools)
            .reroutable(false)
            .rewritable(true)
            .dropsAbsentNulls(true);
    if (origin.session() != null) {
      // An approval goes by attributes and not by the run, and must not serve another session.
      call.attribute(CONVERSATION, origin.session());
    }
    Correlation.fromMeta(meta, call);
    identify.accept(origin.context(), call);
    return call.build();
  }

  Decision check(ToolCall call) {
    Decision decision = hook.check(call);
    String name = decision.call().name();
    return decision.isAllowed() && !name.equals(call.name())
        ? Decision.retry(
            call, "⚠️ The call did not run. Send it to " + Text.name(name) + " instead.")
        : decision;
  }

  /** The arguments for the handler: the client's own, unless the hook changed them. */
  @Nullable Map<String, Object> arguments(
      @Nullable Map<String, Object> sent, ToolCall proposed, Decision allowed) {
    String checked = allowed.call().argumentsJson();
    return checked.equals(proposed.argumentsJson()) ? sent : read(checked);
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
