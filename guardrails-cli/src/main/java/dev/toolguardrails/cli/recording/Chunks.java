package dev.toolguardrails.cli.recording;

import dev.toolguardrails.cli.json.RawJson;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Puts streamed calls together again. */
final class Chunks {
  /** One way to stream a piece of a call: how to know it, and the paths of its parts. */
  private record Piece(Predicate<Node> fits, String index, String id, String name, String text) {}

  /** Where an event has all the arguments, for streams that send no pieces of them. */
  private static final String WHOLE = "content_block/input|item/arguments|arguments";

  private static final List<Piece> PIECES =
      List.of(
          // OpenAI's Chat Completions, and LangChain's message chunks
          new Piece(
              node ->
                  node.scope().inDelta()
                      && (Shape.CALLS.matcher(node.key()).matches()
                          || node.key().equals("tool_call_chunks")),
              "index",
              "id",
              "function/name|name",
              "function/arguments|arguments|args"),
          // OpenAI's Responses
          new Piece(
              node ->
                  node.type().startsWith("response.function_call_arguments.")
                      || (node.isType("response.output_item.added")
                          && node.text("item/type").equals("function_call")),
              "output_index",
              "item/call_id",
              "item/name",
              "delta"),
          // Anthropic
          new Piece(
              node ->
                  node.text("content_block/type").equals("tool_use")
                      || node.has("delta/partial_json"),
              "index",
              "content_block/id",
              "content_block/name",
              "delta/partial_json"),
          // Bedrock
          new Piece(
              node ->
                  node.has("start/toolUse|delta/toolUse")
                      && !node.text("start/toolUse/type").equals("server_tool_use"),
              "contentBlockIndex",
              "start/toolUse/toolUseId",
              "start/toolUse/name",
              "delta/toolUse/input"));

  private final Map<String, Call> open = new LinkedHashMap<>();
  private final Consumer<Call> finished;

  /** A call as far as it has come. */
  static final class Call {
    final String position;
    final Scope scope;
    final RawJson id;
    String name = "";
    private final StringBuilder text = new StringBuilder();
    private String whole = "";

    private Call(String position, Scope scope, RawJson id) {
      this.position = position;
      this.scope = scope;
      this.id = id;
    }

    String arguments() {
      return text.isEmpty() ? whole : text.toString();
    }
  }

  Chunks(Consumer<Call> finished) {
    this.finished = finished;
  }

  /** Whether an object says that the call or message being streamed is complete. */
  static boolean isEnd(Node node) {
    return node.isType("content_block_stop", "message_stop")
        || node.has("contentBlockStop|messageStop")
        || node.key().equals("contentBlockStop")
        || !node.text("finish_reason|chunk_position").isEmpty();
  }

  /** Takes an object if it is a piece of a call. */
  boolean take(Node node, String position) {
    for (Piece piece : PIECES) {
      if (piece.fits.test(node)) {
        add(piece, node, position);
        return true;
      }
    }
    // Any other item is read when it is done.
    return node.isType("response.output_item.added");
  }

  /** The recording has the whole call with this id, so its pieces are not needed. */
  void drop(RawJson id) {
    open.values().removeIf(call -> !id.isNull() && call.id.json().equals(id.json()));
  }

  /** Hands on the calls that are open. A stream that broke off gives arguments that are cut off. */
  void finish() {
    open.values().forEach(finished);
    open.clear();
  }

  private void add(Piece piece, Node node, String position) {
    String index = node.at(piece.index).json();
    String id = node.text(piece.id);
    String name = node.text(piece.name);
    Call call = open.get(index);
    // Some providers repeat the id in every piece, and some give every call the same index.
    boolean starts =
        id.isEmpty()
            ? !name.isEmpty() && (call == null || !call.name.isEmpty())
            : call == null || (!name.isEmpty() && !id.equals(call.id.text()));
    if (starts) {
      if (call != null) {
        finish();
      }
      call = new Call(position, node.scope(), node.at(piece.id));
      open.put(index, call);
    }
    if (call != null) {
      call.name = call.name.isEmpty() ? name : call.name;
      RawJson text = node.at(piece.text);
      call.text.append(text.isNull() ? "" : text.text());
      call.whole = node.has(WHOLE) ? String.valueOf(node.at(WHOLE).text()) : call.whole;
    }
  }
}
