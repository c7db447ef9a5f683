package dev.toolguardrails.mcp;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.execute.ToolInvocation;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Text;
import java.util.LinkedHashMap;
import java.util.Map;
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

  /** The one id for an HTTP header: the trace's, or else the call's. */
  static String headerId(Map<String, String> meta) {
    return meta.getOrDefault(TRACE_ID, requireNonNull(meta.get(CALL_ID)));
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
