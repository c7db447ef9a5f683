package dev.toolguardrails.cli.recording;

import dev.toolguardrails.cli.json.RawJson;
import dev.toolguardrails.cli.json.ServerSentEvents;
import dev.toolguardrails.cli.recording.Scope.Within;
import dev.toolguardrails.internal.text.Require;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Looks for calls in every part of a record, whatever a logger has wrapped them in. It stays out of
 * arguments, results and what people wrote, since any of them may quote a call.
 */
final class Walk {
  private static final int MAX_DEPTH = 200;

  private static final Set<String> NEVER_CALLS =
      Set.of(
          "tool_choice",
          "toolChoice",
          "toolConfig",
          "tool_config",
          "toolUseResult",
          "toolResult",
          "functionResponse",
          "function_response",
          "metadata",
          "response_metadata",
          "serialized",
          "response_format",
          "permission_denials");

  /** A message with one of these repeats the same calls in its other parts. */
  private static final List<List<String>> OWN_LISTS =
      List.of(
          List.of("tool_call_chunks"), List.of("tool_calls", "invalid_tool_calls", "toolCalls"));

  /** The keys whose strings may be JSON. */
  private static final Pattern ENCODED =
      Pattern.compile(
          "(.*[._])?(input|output|body|request|response|message|payload|data|prompt|completion"
              + "|event|choice|content)s?(\\.value|_?json|_?body)?|string|text",
          Pattern.CASE_INSENSITIVE);

  /** These come after the request, in whatever order a record has them. */
  private static final Pattern ANSWER =
      Pattern.compile("output|response|completion|choices|candidates", Pattern.CASE_INSENSITIVE);

  private static final Pattern CALL_WORD =
      Pattern.compile("(tool|function)[-_]?(call|use|invocation)", Pattern.CASE_INSENSITIVE);
  private static final Pattern MCP_METHOD =
      Pattern.compile("initialize|server/discover|(tools|resources|prompts|notifications)/.*");

  private final Conversation conversation;
  private final CarriedTools tools;
  private final Calls calls;
  private final Chunks chunks;
  private final Omissions omissions;
  private String position = "";
  private boolean recognised;
  private long found;

  /** The session that a header has named for the records after it. */
  private @Nullable String session;

  Walk(Conversation conversation, CarriedTools tools, Calls calls, Omissions omissions) {
    this.conversation = conversation;
    this.tools = tools;
    this.calls = calls;
    this.omissions = omissions;
    chunks = new Chunks(calls::add);
  }

  /** Walks a record, and returns whether any part of it is known. */
  boolean record(RawJson json, String at) {
    position = at;
    recognised = false;
    Node record = new Node(json, "", Scope.of(json));
    String named = record.scope().enter(json).session();
    if (record.isType("session_meta", "init") || record.has("projectHash")) {
      session = record.text("payload/id|session_id|sessionId");
      recognised = record.has("payload|projectHash|session_id");
    }
    visitObject(named == null ? record.in(record.scope().inSession(session)) : record, 0);
    return recognised;
  }

  /** What follows is no part of the stream or conversation so far. */
  void end() {
    chunks.finish();
    conversation.end();
  }

  private void visit(RawJson value, String key, Scope scope, int depth) {
    Require.that(depth < MAX_DEPTH, "the record is nested more than " + MAX_DEPTH + " deep");
    if (value.isObject()) {
      visitObject(new Node(Otlp.plain(value), key, scope), depth);
    } else if (value.isArray()) {
      visitItems(value.items(), key, scope, depth);
    } else if (value.isString()
        && (Shape.CALLS.matcher(key).matches()
            || (!scope.inMessage() && ENCODED.matcher(key).matches()))) {
      visitText(value, key, scope, depth);
    }
  }

  private void visitText(RawJson text, String key, Scope scope, int depth) {
    if (!text.decoded().isString()) {
      visit(text.decoded(), key, scope, depth + 1);
      return;
    }
    ServerSentEvents.in(text).forEach(event -> visit(event, key, scope, depth + 1));
    // Tracers cut long attributes off.
    if (text.json().matches("(?s)\"[\\[{].*") && CALL_WORD.matcher(text.json()).find()) {
      omissions.unknownCall(position);
    }
  }

  private void visitItems(List<RawJson> items, String key, Scope scope, int depth) {
    boolean history = items.stream().anyMatch(item -> Role.of(item) == Role.USER);
    if (history) {
      chunks.finish();
      conversation.start();
    }
    Scope inner = history ? scope.and(Within.HISTORY).and(Within.HINDSIGHT) : scope;
    // A message's content may be a list of texts.
    items.forEach(item -> visit(scope.inMessage() ? item : item.decoded(), key, inner, depth + 1));
  }

  private void visitObject(Node outer, int depth) {
    if (chunks.take(outer, position)) {
      recognised = true;
      return;
    }
    Optional<Shape> shape = Shape.of(outer);
    if (shape.isPresent()) {
      visitCall(outer, shape.get(), depth);
      return;
    }
    Role role = Role.of(outer.json());
    recognised |= role != Role.NONE && role != Role.ASIDE;
    switch (role) {
      case USER -> {
        chunks.finish();
        conversation.userSays(Role.words(outer.json()));
      }
      case RESULT -> {
        chunks.finish();
        conversation.nextRound();
      }
      case MODEL -> {
        conversation.modelSpeaks(outer.at("message/id|id").text());
        visitParts(outer.in(enter(outer).and(Within.MESSAGE)), depth);
      }
      case NONE -> visitOther(outer, depth);
      case SYSTEM, ASIDE -> {}
    }
  }

  private void visitCall(Node outer, Shape shape, int depth) {
    recognised = true;
    found++;
    // No list is looked for further in, where it would be part of the arguments.
    RawJson list = outer.isRecord() ? outer.at("tools") : RawJson.ABSENT;
    Node node = outer.in(outer.scope().enter(outer.json()).offering(list));
    chunks.drop(node.at(shape.id()));
    calls.add(node, shape, position);
    if (shape.form().isSpan()) {
      // A tool may run an agent of its own.
      visit(node.at("child_runs|children"), "children", node.scope(), depth + 1);
    }
  }

  private void visitOther(Node outer, int depth) {
    if (outer.has("jsonrpc")) {
      visitMcp(outer);
      return;
    }
    Node node = outer.in(enter(outer));
    recognised |=
        node.has("run_type|span_data|messageStart/role")
            || Otlp.isGenAi(node.json())
            || (node.scope().inTrace() && node.isType("GENERATION", "AGENT"));
    long before = found;
    visitParts(node, depth);
    if (found == before && resemblesCall(node)) {
      found++;
      omissions.unknownCall(position);
    }
  }

  private void visitMcp(Node message) {
    String method = message.text("method");
    recognised |=
        MCP_METHOD.matcher(method).matches() || message.has("result/tools|result/content");
    if (method.equals("initialize")) {
      conversation.start();
    } else if (message.has("result/tools")) {
      tools.learn(message.at("result/tools"));
    }
  }

  private void visitParts(Node node, int depth) {
    for (String key : partsOf(node)) {
      boolean delta = key.equals("delta") || key.equals("tool_call_chunks");
      Scope scope = delta ? node.scope().and(Within.DELTA) : node.scope();
      RawJson part = node.json().get(key);
      // Koog writes the calls as the message's text.
      boolean callsAsText =
          key.equals("content") && node.text("finish_reason").equals("tool_calls");
      visit(callsAsText ? part.decoded() : part, key.isEmpty() ? " " : key, scope, depth + 1);
    }
    if (Chunks.isEnd(node)) {
      chunks.finish();
    }
  }

  private Scope enter(Node node) {
    RawJson list = node.scope().inMessage() ? RawJson.ABSENT : CarriedTools.in(node.json());
    if (!list.isNull()) {
      tools.learn(list);
    }
    return node.scope().enter(node.json()).offering(list);
  }

  private static List<String> partsOf(Node node) {
    RawJson json = node.json();
    for (List<String> keys : node.scope().inMessage() ? OWN_LISTS : List.<List<String>>of()) {
      if (keys.stream().anyMatch(key -> !json.get(key).items().isEmpty())) {
        return keys;
      }
    }
    return json.fields().keySet().stream()
        .filter(key -> !NEVER_CALLS.contains(key) && !CarriedTools.LIST_KEYS.contains(key))
        // Spring AI gives its first result twice, and LangSmith each streamed token.
        .filter(key -> !(key.equals("result") && json.has("results")))
        .filter(key -> !(key.equals("events") && json.has("run_type")))
        .sorted(Comparator.comparing(key -> ANSWER.matcher(key).find()))
        .toList();
  }

  /** A call in a format that is not known must not pass for a recording without calls. */
  private static boolean resemblesCall(Node node) {
    boolean named = node.has("name|tool|tool_name|toolName");
    boolean listed = Shape.CALLS.matcher(node.key()).matches();
    return CALL_WORD.matcher(node.text("type|kind|part_kind")).matches()
        || (listed && named && node.json().fields().size() > 1 && !node.isType("server_tool_use"))
        || (node.has("name") && node.at("arguments").decoded().isObject())
        || (!node.scope().inTrace()
            && node.has("tool|tool_name|toolName")
            && node.has("arguments|args|input|params|parameters|tool_input|tool_args"));
  }
}
