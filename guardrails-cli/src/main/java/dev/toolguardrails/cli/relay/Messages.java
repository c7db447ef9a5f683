package dev.toolguardrails.cli.relay;

import dev.toolguardrails.cli.json.RawJson;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The few messages that the relay writes itself. */
final class Messages {
  static final int PARSE_ERROR = -32700;
  static final int INVALID_REQUEST = -32600;
  static final int INVALID_PARAMS = -32602;
  static final int INTERNAL_ERROR = -32603;

  private static final String PROTOCOL = "io.modelcontextprotocol/";
  private static final RawJson EMPTY = RawJson.of(Map.of());

  private Messages() {}

  /** A request for a page of tools, in the protocol version of the call that needs them. */
  static RawJson listTools(RawJson id, RawJson cursor, RawJson call) {
    RawJson meta = EMPTY;
    for (String name : List.of("protocolVersion", "clientInfo", "clientCapabilities")) {
      RawJson value = call.at("params/_meta").get(PROTOCOL + name);
      meta = value.isNull() ? meta : meta.with(PROTOCOL + name, value);
    }
    RawJson params = meta.fields().isEmpty() ? EMPTY : EMPTY.with("_meta", meta);
    return message(id)
        .with("method", RawJson.of("tools/list"))
        .with("params", cursor.isNull() ? params : params.with("cursor", cursor));
  }

  /** The answer to a blocked call: a tool's error, since that is what a model gets to read. */
  static RawJson blocked(RawJson call, String text) {
    if (!call.at("params/task").isNull()) {
      // The host expects a task, and would not take a tool's result.
      return error(call.get("id"), INVALID_PARAMS, text);
    }
    RawJson result =
        EMPTY.with("content", RawJson.array(List.of(text(text)))).with("isError", RawJson.of(true));
    boolean typed = call.at("params/_meta").has(PROTOCOL + "protocolVersion");
    return message(call.get("id"))
        .with("result", typed ? result.with("resultType", RawJson.of("complete")) : result);
  }

  /** A tool's response with a text after its own content. */
  static RawJson withText(RawJson response, String text) {
    RawJson result = response.get("result");
    List<RawJson> content = new ArrayList<>(result.get("content").items());
    content.add(text(text));
    return response.with("result", result.with("content", RawJson.array(content)));
  }

  static RawJson error(RawJson id, int code, String text) {
    return error(id, EMPTY.with("code", RawJson.of(code)), text);
  }

  /** An error with the code and data of another. */
  static RawJson error(RawJson id, RawJson other, String text) {
    return message(id).with("error", other.with("message", RawJson.of(text)));
  }

  private static RawJson message(RawJson id) {
    return EMPTY.with("jsonrpc", RawJson.of("2.0")).with("id", id);
  }

  private static RawJson text(String text) {
    return EMPTY.with("type", RawJson.of("text")).with("text", RawJson.of(text));
  }
}
