package dev.toolguardrails.cli.recording;

import static dev.toolguardrails.cli.recording.Shape.Form.FREE_TEXT;
import static dev.toolguardrails.cli.recording.Shape.Form.HOOK;
import static dev.toolguardrails.cli.recording.Shape.Form.PYTHON_SPAN;
import static dev.toolguardrails.cli.recording.Shape.Form.REQUEST;
import static dev.toolguardrails.cli.recording.Shape.Form.SPAN;
import static dev.toolguardrails.cli.recording.Shape.Form.TEXT;
import static dev.toolguardrails.cli.recording.Shape.Form.VALUE;

import dev.toolguardrails.cli.json.RawJson;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One way to write a call down: how to know it, and the {@link Node#at paths} of its parts. */
record Shape(Predicate<Node> fits, Form form, String name, String arguments, String id) {
  /** What a shape says of its arguments, and of the call. */
  enum Form {
    /** A string is the text that the model wrote. */
    TEXT,
    /** The protocol carries an object, so a string is a fault. */
    VALUE,
    /** The input of a custom tool, which is not meant to be JSON. */
    FREE_TEXT,
    /** A value, in a hook's event. */
    HOOK,
    /** A value, in an MCP request. Its id starts again in each session. */
    REQUEST,
    /** What a tracer saw a tool being run with. The trace may also hold the model's own call. */
    SPAN,
    /** The same, from a tracer that may have Python's spelling of the arguments. */
    PYTHON_SPAN;

    boolean isSpan() {
      return this == SPAN || this == PYTHON_SPAN;
    }
  }

  /** The keys under which every object is a call. */
  static final Pattern CALLS =
      Pattern.compile(
          "(invalid_)?(tool|function)_?calls?|toolExecutionRequests|toolUse",
          Pattern.CASE_INSENSITIVE);

  /** With no other keys than these, an object that lacks arguments is a call without any. */
  private static final Set<String> PLAIN_KEYS =
      Set.of(
          "name",
          "input",
          "id",
          "call_id",
          "toolUseId",
          "type",
          "index",
          "tools",
          "run",
          "round",
          "agent",
          "scopes",
          "attributes",
          "time");

  private static final String CALL_ID = "call_id|callId|toolUseId|id";

  /** The first that fits counts. */
  private static final List<Shape> ALL =
      List.of(
          // OpenAI Agents
          new Shape(
              node -> node.text("span_data/type").equals("function"),
              SPAN,
              "span_data/name",
              "span_data/input",
              "id"),
          // LangSmith
          new Shape(
              node -> node.text("run_type").equals("tool"),
              PYTHON_SPAN,
              "name",
              "inputs",
              "extra/tool_call_id|outputs/output/tool_call_id|id"),
          // Langfuse
          new Shape(
              node ->
                  node.has("name")
                      && (node.isType("TOOL")
                          || (node.isType("tool") && node.has("traceId|trace_id"))),
              PYTHON_SPAN,
              "metadata/attributes/gen_ai.tool.name|metadata/attributes/tool.name|name",
              "input",
              "metadata/attributes/gen_ai.tool.call.id|metadata/tool_call_id|output/tool_call_id|id"),
          new Shape(
              node -> node.text("attributes/langfuse.observation.type").equals("tool"),
              PYTHON_SPAN,
              "name",
              "attributes/langfuse.observation.input",
              "spanId"),
          // OpenTelemetry: the GenAI conventions, and what Spring AI and others write instead
          span(
              "gen_ai.tool.name|spring.ai.tool.definition.name|tool.name|function_name",
              "gen_ai.tool.call.arguments|spring.ai.tool.call.arguments|gen_ai.tool.arguments"
                  + "|tool_arguments|gcp.vertex.agent.tool_call_args|traceloop.entity.input"
                  + "|input.value|function_args",
              "gen_ai.tool.call.id|spring.ai.tool.call.id"),
          // MCP
          new Shape(
              node -> node.text("method").equals("tools/call"),
              REQUEST,
              "params/name",
              "params/arguments",
              "id"),
          // A PreToolUse event
          new Shape(
              node ->
                  node.has("tool_name")
                      && (node.has("tool_input|hook_event_name")
                          || node.hasOnly(Set.of("tool_name", "tool_use_id", "session_id"))),
              HOOK,
              "tool_name",
              "tool_input",
              "tool_use_id"),
          // Anthropic, Claude Code, and Gemini CLI's stream
          new Shape(
              node -> node.isType("tool_use") && (node.isRecord() || node.has("name|tool_name")),
              VALUE,
              "name|tool_name",
              "input|parameters",
              "id|tool_id"),
          // Bedrock
          new Shape(
              node ->
                  node.key().equals("toolUse")
                      && node.has("name")
                      && !node.isType("server_tool_use"),
              VALUE,
              "name",
              "input",
              "toolUseId"),
          // OpenAI's custom tools, in Responses and in Chat Completions
          new Shape(
              node -> node.isType("custom_tool_call") || node.has("custom/input"),
              FREE_TEXT,
              "name|custom/name",
              "input|custom/input",
              CALL_ID),
          // OpenAI's Chat Completions
          new Shape(
              node -> node.at("function").isObject() && isCall(node, node.at("function")),
              TEXT,
              "function/name",
              "function/arguments|function/args|function/input",
              CALL_ID),
          // The AI SDK, whose messages other tracers keep
          new Shape(node -> node.isType("tool-call"), TEXT, "toolName", "input|args", "toolCallId"),
          // Ours, Responses, Codex, Gemini, LangChain, LangChain4j, Spring AI, OpenTelemetry
          new Shape(
              node -> isCall(node, node.json()), TEXT, "name", "arguments|args|input", CALL_ID));

  static Optional<Shape> of(Node node) {
    return ALL.stream().filter(shape -> shape.fits.test(node)).findFirst();
  }

  /** The arguments as the guard should get them; null if the node has none. */
  @Nullable String argumentsOf(Node node) {
    RawJson value = node.at(arguments);
    if (value.isNull()) {
      return null;
    }
    return switch (form) {
      case TEXT, FREE_TEXT -> value.text();
      case VALUE, HOOK, REQUEST -> value.json();
      case SPAN -> SpanInput.arguments(value.decoded());
      case PYTHON_SPAN -> SpanInput.arguments(SpanInput.opened(value));
    };
  }

  private static Shape span(String name, String arguments, String id) {
    String names = inAttributes(name);
    return new Shape(
        node ->
            node.has(names)
                && Set.of("", "execute_tool", "tool_call", "framework")
                    .contains(node.text("attributes/gen_ai.operation.name"))
                && (!node.has("attributes/function_name") || node.has("attributes/function_args")),
        SPAN,
        names,
        inAttributes(arguments),
        inAttributes(id) + "|spanId|context/span_id");
  }

  private static String inAttributes(String keys) {
    return "attributes/" + keys.replace("|", "|attributes/");
  }

  /** Much else has a name: a message's author, a span, a definition, a forced choice of tool. */
  private static boolean isCall(Node node, RawJson body) {
    if (!body.has("name")) {
      return false;
    }
    if (node.isRecord() && body.has("arguments")) {
      return Role.of(node.json()) != Role.ASIDE;
    }
    boolean listed = CALLS.matcher(node.key()).matches();
    boolean typed = node.isType("function_call", "tool_call", "invalid_tool_call");
    if (!listed && !typed && !node.isType("", "function")) {
      return false;
    }
    if (body.has("arguments") || body.has("args")) {
      return listed
          || typed
          || !(body.get("arguments", "args").isArray() || body.has("description"));
    }
    return isPlain(node, body, listed || typed);
  }

  private static boolean isPlain(Node node, RawJson body, boolean marked) {
    boolean forced = node.key().equals("function_call") && !node.scope().inMessage();
    return (marked || node.isRecord()) && !forced && PLAIN_KEYS.containsAll(body.fields().keySet());
  }
}
