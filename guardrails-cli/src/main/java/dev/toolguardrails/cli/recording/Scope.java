package dev.toolguardrails.cli.recording;

import static java.util.Objects.requireNonNullElse;

import dev.toolguardrails.cli.json.RawJson;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Require;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the objects around a call say of it.
 *
 * @param labels a call with no name, which has the record's own run, round, agent and scopes
 * @param session the trace or session that the recording names
 * @param tools the list on offer, as written; a JSON null if there is none
 */
record Scope(
    ToolCall labels, @Nullable String session, RawJson time, RawJson tools, Set<Within> within) {
  private static final String TRACE = "traceId|trace_id|context/trace_id";
  private static final String SESSION =
      "sessionId|session_id|conversationId|conversation_id|custom_id";
  private static final String TIME =
      "time|timestamp|startTime|start_time|started_at|startTimeUnixNano|timeUnixNano|created"
          + "|created_at|createTime";

  /** What a call may stand in. */
  enum Within {
    TRACE,
    /** A list of messages that has the user's too, and so may have been recorded before. */
    HISTORY,
    /** A history, whose time is that of a later request and not of the call. */
    HINDSIGHT,
    MESSAGE,
    /** A piece of a streamed message. */
    DELTA
  }

  /** The scope of a record. */
  static Scope of(RawJson record) {
    RawJson scopes = record.get("scopes");
    ToolCall labels =
        ToolCall.named("")
            .runId(scalar(record.get("run")))
            .roundId(scalar(record.get("round")))
            .agentId(scalar(record.get("agent")))
            .scopes(scopes.items().stream().filter(RawJson::isString).map(RawJson::text).toList())
            .rewritable(true)
            .build();
    return new Scope(labels, null, RawJson.ABSENT, RawJson.ABSENT, Set.of());
  }

  /** The scope of a record in our own format, to which no other key means anything. */
  static Scope ofOwn(RawJson record) {
    List.of("run", "round", "agent").forEach(key -> label(record, key));
    RawJson scopes = record.get("scopes");
    Require.that(
        scopes.isNull()
            || (scopes.isArray() && scopes.items().stream().allMatch(RawJson::isString)),
        "\"scopes\" must be an array of strings");
    ToolCall.Builder labels = of(record).labels.toBuilder();
    record
        .get("attributes")
        .fields()
        .forEach((key, value) -> labels.attribute(key, String.valueOf(value.text())));
    return new Scope(
        labels.build(), null, record.get("time", "timestamp"), record.get("tools"), Set.of());
  }

  static @Nullable String label(RawJson record, String... keys) {
    RawJson value = record.get(keys);
    Require.that(
        !value.isObject() && !value.isArray(), '"' + keys[0] + "\" must be a string or a number");
    return value.text();
  }

  /** The scope inside an object. */
  Scope enter(RawJson object) {
    boolean langfuseTrace = object.get("observations").isArray() || object.has("bookmarked");
    String trace = scalar(object.at(langfuseTrace ? "trace/id|id" : TRACE));
    // LangSmith's session is a whole project.
    boolean span = trace != null || !object.get("run_type", "span_data").isNull();
    String named = session != null || span || inTrace() ? session : scalar(object.at(SESSION));
    RawJson when = object.at(TIME);
    Scope inner =
        new Scope(
            labels,
            trace == null ? named : trace,
            when.isNull() ? time : when,
            tools,
            when.isNull() ? within : without(Within.HINDSIGHT));
    return span ? inner.and(Within.TRACE) : inner;
  }

  private Set<Within> without(Within place) {
    return within.stream().filter(other -> other != place).collect(Collectors.toSet());
  }

  /** When the call was made, if that is known. */
  @Nullable Instant callTime() {
    return within.contains(Within.HINDSIGHT) ? null : Times.read(time);
  }

  Scope and(Within place) {
    Set<Within> more = EnumSet.of(place);
    more.addAll(within);
    return new Scope(labels, session, time, tools, more);
  }

  /** This scope with another list on offer, unless that is null. */
  Scope offering(RawJson list) {
    return list.isNull() ? this : new Scope(labels, session, time, list, within);
  }

  Scope inSession(@Nullable String id) {
    return new Scope(labels, id, time, tools, within);
  }

  boolean inTrace() {
    return within.contains(Within.TRACE);
  }

  boolean inHistory() {
    return within.contains(Within.HISTORY);
  }

  boolean inMessage() {
    return within.contains(Within.MESSAGE);
  }

  boolean inDelta() {
    return within.contains(Within.DELTA);
  }

  private static @Nullable String scalar(RawJson value) {
    String text = value.isObject() || value.isArray() ? null : value.text();
    return requireNonNullElse(text, "").isEmpty() ? null : text;
  }
}
