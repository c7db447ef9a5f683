package dev.toolguardrails.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Finds the calls in a record, as we, OpenAI, Anthropic, MCP or a hook's host spell them. */
final class CallShapes {
  private static final int MAX_DEPTH = 16;

  /** Where requests, responses and messages keep their parts. */
  private static final List<String> PART_KEYS =
      List.of(
          "messages",
          "input",
          "choices",
          "message",
          "output",
          "content",
          "tool_calls",
          "function_call");

  private static final Set<String> CALL_TYPES = Set.of("function", "function_call", "tool_use");

  private final List<RecordedCall> calls = new ArrayList<>();
  private final ToolCall context;

  private CallShapes(RawJson record) {
    context = context(record);
  }

  /**
   * The calls in a record, in order. A message or another known record may hold none.
   *
   * @throws IllegalArgumentException if the record has no known shape
   */
  static List<RecordedCall> callsIn(RawJson record) {
    CallShapes shapes = new CallShapes(record);
    shapes.addRecord(record);
    return shapes.calls;
  }

  /** The call in the input of a PreToolUse hook. The host cannot run it under another name. */
  static ToolCall hookCall(RawJson event) {
    Require.that(event.get("tool_name").isString(), "expected \"tool_name\", a string");
    return ToolCall.named(event.get("tool_name").text())
        .arguments(parsedArguments(event.get("tool_input")))
        .id(label(event, "tool_use_id"))
        .runId(label(event, "session_id"))
        .agentId(label(event, "agent_type", "agent_id"))
        .traceId(label(event, "prompt_id"))
        .reroutable(false)
        .rewritable(true)
        .build();
  }

  private void addRecord(RawJson record) {
    if (record.has("tool_name") && !record.has("name")) {
      calls.add(new RecordedCall(id(record.get("tool_use_id")), hookCall(record)));
    } else if (record.has("jsonrpc") || (record.has("method") && !record.has("name"))) {
      addMcpRequest(record);
    } else if (isCall(record)) {
      addCall(record, null);
    } else {
      Require.that(
          record.has("role")
              || hasOtherType(record)
              || PART_KEYS.stream().anyMatch(key -> isPart(record, key)),
          "expected a call: an object with a \"name\", or a message of OpenAI, Anthropic or MCP");
      addParts(record, 0);
    }
  }

  /** A message has a name too, but that is its author's. */
  private static boolean isCall(RawJson record) {
    boolean named = record.has("name") && (!record.has("role") || record.has("arguments"));
    return named || record.get("function").isObject();
  }

  private static boolean hasOtherType(RawJson part) {
    String type = part.get("type").text();
    return type != null && !CALL_TYPES.contains(type);
  }

  /** An object under "input" is a call's arguments; only an array is a conversation. */
  private static boolean isPart(RawJson parent, String key) {
    return parent.get(key).isArray()
        || (parent.get(key).isObject() && (key.equals("message") || key.equals("function_call")));
  }

  private void addMcpRequest(RawJson request) {
    if ("tools/call".equals(request.get("method").text())) {
      RawJson params = request.get("params");
      add(request.get("id"), params, parsedArguments(params.get("arguments")), null);
    }
  }

  /** Calls side by side, with no result between them, are one turn and so one round. */
  private void addParts(RawJson parent, int depth) {
    Require.that(depth < MAX_DEPTH, "messages are nested more than " + MAX_DEPTH + " deep");
    for (String key : PART_KEYS) {
      if (!isPart(parent, key)) {
        continue;
      }
      RawJson value = parent.get(key);
      String round = null;
      for (RawJson part : value.isArray() ? value.items() : List.of(value)) {
        if (isCall(part) && !hasOtherType(part)) {
          round = round == null ? UUID.randomUUID().toString() : round;
          addCall(part, round);
        } else {
          round = isResult(part) ? null : round;
          addParts(part, depth + 1);
        }
      }
    }
  }

  private static boolean isResult(RawJson part) {
    return "function_call_output".equals(part.get("type").text());
  }

  private void addCall(RawJson call, @Nullable String round) {
    RawJson body = call.get("function").isObject() ? call.get("function") : call;
    Require.that(
        body.has("arguments") || body.get("inputSchema", "input_schema", "parameters").isNull(),
        "expected a call with \"arguments\"; give tool definitions with --tools");
    String arguments =
        body.has("arguments")
            ? body.get("arguments").text()
            : parsedArguments(body.get("input", "args"));
    add(call.get("call_id", "id"), body, arguments, round);
  }

  private void add(RawJson id, RawJson body, @Nullable String arguments, @Nullable String round) {
    Require.that(body.has("name"), "the call has no \"name\"");
    ToolCall.Builder call =
        context.toBuilder().name(body.get("name").text()).arguments(arguments).id(id.text());
    calls.add(new RecordedCall(id(id), call.roundId(context.roundId().orElse(round)).build()));
  }

  /** Where a protocol carries arguments as an object, a string is a fault, not argument text. */
  private static @Nullable String parsedArguments(RawJson arguments) {
    return arguments.isNull() ? null : arguments.json();
  }

  private static JsonNode id(RawJson id) {
    return Json.parse(id.json());
  }

  private static ToolCall context(RawJson record) {
    ToolCall.Builder context =
        ToolCall.named("")
            .runId(label(record, "run"))
            .roundId(label(record, "round"))
            .agentId(label(record, "agent"))
            .scopes(scopes(record.get("scopes")))
            .rewritable(true);
    RawJson tools = record.get("tools");
    if (!tools.isNull()) {
      try {
        context.tools(ToolSet.parse(tools.json()));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("in \"tools\": " + e.getMessage(), e);
      }
    }
    return context.build();
  }

  private static @Nullable String label(RawJson record, String... keys) {
    RawJson value = record.get(keys);
    Require.that(
        !value.isObject() && !value.isArray(), '"' + keys[0] + "\" must be a string or a number");
    return value.text();
  }

  private static List<String> scopes(RawJson scopes) {
    List<RawJson> items = scopes.items();
    Require.that(
        scopes.isNull() || (scopes.isArray() && items.stream().allMatch(RawJson::isString)),
        "\"scopes\" must be an array of strings");
    return items.stream().map(RawJson::text).toList();
  }
}
