package dev.toolguardrails.composio;

import dev.toolguardrails.hook.ToolCall;
import java.util.StringJoiner;

/** Calls whose JSON is written with single quotes. */
final class Batches {
  static final String BATCH = "COMPOSIO_MULTI_EXECUTE_TOOL";

  private Batches() {}

  static ToolCall call(String tool, String arguments) {
    return ToolCall.of(tool, arguments.replace('\'', '"'));
  }

  /** A batch of slug, arguments, slug, arguments, ... */
  static ToolCall of(String... slugsAndArguments) {
    StringJoiner tools = new StringJoiner(",", "{'tools':[", "]}");
    for (int i = 0; i < slugsAndArguments.length; i += 2) {
      tools.add(
          "{'tool_slug':'%s','arguments':%s}"
              .formatted(slugsAndArguments[i], slugsAndArguments[i + 1]));
    }
    return call(BATCH, tools.toString());
  }
}
