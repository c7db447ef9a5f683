package dev.toolguardrails.mcp;

import dev.toolguardrails.execute.ToolInvocation;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Text;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCMessage;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCRequest;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The ids that travel in a request's {@code _meta}, so that the logs of both ends line up. */
final class Correlation {
  private static final String PREFIX = "dev.toolguardrails/";
  private static final String CALL_ID = PREFIX + "callId";
  private static final String TRACE_ID = PREFIX + "traceId";
  private static final int ID_LENGTH = 200;

  private Correlation() {}

  static Map<String, String> toMeta(ToolInvocation invocation) {
    ToolCall call = invocation.call();
    Map<String, String> meta = new LinkedHashMap<>();
    meta.put(CALL_ID, call.id().orElseGet(() -> UUID.randomUUID().toString()));
    call.runId().ifPresent(id -> meta.put(PREFIX + "runId", id));
    call.traceId().ifPresent(id -> meta.put(TRACE_ID, id));
    invocation.idempotencyKey().ifPresent(key -> meta.put(PREFIX + "idempotencyKey", key));
    return meta;
  }

  /** The one id of a message for an HTTP header: the trace's, or else the call's. */
  static Optional<String> headerId(JSONRPCMessage message) {
    if (message instanceof JSONRPCRequest request
        && request.params() instanceof Map<?, ?> params
        && params.get("_meta") instanceof Map<?, ?> meta) {
      Object id = meta.containsKey(TRACE_ID) ? meta.get(TRACE_ID) : meta.get(CALL_ID);
      return Optional.ofNullable(id).map(Object::toString);
    }
    return Optional.empty();
  }

  /** Takes only ids that no rule goes by: a client that chose its run could renew its budget. */
  static void fromMeta(@Nullable Map<String, Object> meta, ToolCall.Builder call) {
    if (meta != null) {
      call.id(clipped(meta.get(CALL_ID))).traceId(clipped(meta.get(TRACE_ID)));
    }
  }

  private static @Nullable String clipped(@Nullable Object id) {
    return id instanceof String text ? Text.clip(text, ID_LENGTH) : null;
  }
}
