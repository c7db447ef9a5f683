package dev.toolguardrails.audit;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.policy.Level;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Version 1 of the audit log's records. What is empty or false is left out. */
final class AuditFormat {
  static final int VERSION = 1;

  /** Well over the longest record, whose two values may each grow sixfold by escaping. */
  static final int MAX_LINE = 16_000_000;

  private static final int MAX_VALUE = 1_000_000;
  private static final int MAX_NAME = 1_000;
  private static final String LOST = "events_lost";

  private AuditFormat() {}

  static String write(AuditEvent event) {
    Map<String, Object> record = start(event.time(), lower(event.type()));
    put(record, "call", event.callId(), MAX_NAME);
    put(record, "run", event.runId(), MAX_NAME);
    put(record, "agent", event.agentId(), MAX_NAME);
    put(record, "trace", event.traceId(), MAX_NAME);
    record.put("tool", Text.clip(event.tool(), MAX_NAME));
    put(record, "knownTool", event.isKnownTool());
    put(record, "action", event.action(), MAX_NAME);
    put(record, "outcome", event.outcome().map(AuditFormat::lower), MAX_NAME);
    put(record, "level", event.level().map(AuditFormat::lower), MAX_NAME);
    put(record, "escalated", event.isEscalated());
    put(record, "corrected", event.isCorrected());
    put(record, "codes", event.codes().stream().map(Enum::name).toList());
    put(record, "fields", event.fields());
    put(record, "missingFields", event.missingFields());
    put(record, "repairs", event.repairs());
    put(record, "innerTools", event.innerTools());
    put(record, "approvals", event.approvals());
    put(record, "error", event.error(), MAX_NAME);
    record.put("durationNanos", TimeUnit.NANOSECONDS.convert(event.duration()));
    put(record, "argumentsHash", event.argumentsHash(), MAX_NAME);
    put(record, "arguments", event.arguments(), MAX_VALUE);
    put(record, "result", event.result(), MAX_VALUE);
    return Json.write(record);
  }

  static String writeLost(Instant time, long count) {
    Map<String, Object> record = start(time, LOST);
    record.put("count", count);
    return Json.write(record);
  }

  /** The number of lost events that a record stands for; 0 if it is an event. */
  static long readLost(JsonNode record) {
    return LOST.equals(text(record, "type")) ? Math.max(0, record.path("count").asLong()) : 0;
  }

  /**
   * Reads an event, and ignores keys that it does not know.
   *
   * @throws IllegalArgumentException if the record is not an event
   */
  static AuditEvent read(JsonNode record) {
    AuditEvent.Type type = constant(AuditEvent.Type.class, required(record, "type"));
    String outcome = text(record, "outcome");
    String level = text(record, "level");
    return AuditEvent.builder(type, time(required(record, "time")), required(record, "tool"))
        .callId(text(record, "call"))
        .runId(text(record, "run"))
        .agentId(text(record, "agent"))
        .traceId(text(record, "trace"))
        .knownTool(record.path("knownTool").booleanValue())
        .action(text(record, "action"))
        .outcome(outcome == null ? null : constant(Outcome.class, outcome))
        .level(level == null ? null : constant(Level.class, level))
        .escalated(record.path("escalated").booleanValue())
        .corrected(record.path("corrected").booleanValue())
        .codes(
            Json.strings(record.path("codes")).stream()
                .map(code -> constant(Violation.Code.class, code))
                .toList())
        .fields(Json.strings(record.path("fields")))
        .missingFields(Json.strings(record.path("missingFields")))
        .repairs(Json.strings(record.path("repairs")))
        .innerTools(Json.strings(record.path("innerTools")))
        .approvals(Json.strings(record.path("approvals")))
        .error(text(record, "error"))
        .duration(Duration.ofNanos(record.path("durationNanos").longValue()))
        .argumentsHash(text(record, "argumentsHash"))
        .arguments(text(record, "arguments"))
        .result(text(record, "result"))
        .build();
  }

  /** How the log and the meters spell a constant. */
  static String lower(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  private static <E extends Enum<E>> E constant(Class<E> kind, String name) {
    try {
      return Enum.valueOf(kind, name.toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "unknown " + kind.getSimpleName().toLowerCase(Locale.ROOT) + " " + Text.name(name), e);
    }
  }

  private static Map<String, Object> start(Instant time, String type) {
    Map<String, Object> record = new LinkedHashMap<>();
    record.put("version", VERSION);
    record.put("time", time.toString());
    record.put("type", type);
    return record;
  }

  private static void put(Map<String, Object> record, String key, Optional<String> text, int max) {
    if (text.isPresent()) {
      record.put(key, Text.clip(text.get(), max));
    }
  }

  private static void put(Map<String, Object> record, String key, List<String> items) {
    if (!items.isEmpty()) {
      record.put(key, items);
    }
  }

  private static void put(Map<String, Object> record, String key, boolean flag) {
    if (flag) {
      record.put(key, true);
    }
  }

  private static Instant time(String text) {
    try {
      return Instant.parse(text);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException("\"time\" is not an ISO 8601 instant", e);
    }
  }

  private static @Nullable String text(JsonNode record, String key) {
    return record.path(key).textValue();
  }

  private static String required(JsonNode record, String key) {
    String text = text(record, key);
    if (text == null) {
      throw new IllegalArgumentException("\"" + key + "\" is missing");
    }
    return text;
  }
}
