package dev.toolguardrails.cli.recording;

import dev.toolguardrails.cli.json.RawJson;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes a tool's arguments out of what tracers wrap them in. */
final class SpanInput {
  private SpanInput() {}

  /** The arguments; null if they were recorded by position, and so have no names. */
  static @Nullable String arguments(RawJson value) {
    Set<String> keys = value.fields().keySet();
    if (keys.equals(Set.of("args", "kwargs"))) {
      // A decorated Python function.
      return value.get("args").items().isEmpty() ? value.get("kwargs").json() : null;
    }
    if (keys.contains("args") && "tool_call".equals(value.get("type").text())) {
      return value.get("args").text();
    }
    // LangChain's tracers, and OpenLLMetry's for it.
    RawJson inner =
        opened(
            keys.equals(Set.of("input")) || keys.contains("input_str")
                ? value.get("inputs", "input", "input_str")
                : RawJson.ABSENT);
    return inner.isObject() ? arguments(inner) : value.text();
  }

  /** The value inside a string, as JSON or as Python prints it. */
  static RawJson opened(RawJson value) {
    RawJson decoded = value.decoded();
    return decoded.isString()
        ? PythonLiteral.toJson(String.valueOf(decoded.text())).orElse(decoded)
        : decoded;
  }
}
