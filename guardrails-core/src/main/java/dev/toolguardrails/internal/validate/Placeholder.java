package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import java.util.Map;

/** The stand-ins for values in examples, and the rule that blocks a call which holds one. */
public final class Placeholder {
  /** How every placeholder starts. */
  public static final String START = "<FILL IN";

  private Placeholder() {}

  /** The placeholder that says this of its value. */
  public static String of(String label) {
    return of(label, Size.ANY);
  }

  /** The placeholder for a field, made to fit a length if it can be. */
  public static String of(String label, Size length) {
    String full = START + ": " + label.replace('>', ' ');
    int count = full.codePointCount(0, full.length()) + 1;
    return count > length.max()
        ? START + ".".repeat(Math.max(0, length.min() - START.length() - 1)) + ">"
        : full + ".".repeat(Math.max(0, length.min() - count)) + ">";
  }

  /** Only a whole value counts: text that merely mentions a placeholder is text. */
  public static boolean is(JsonNode value) {
    if (!value.isTextual()) {
      return false;
    }
    String text = value.textValue().strip();
    return text.startsWith(START) && text.indexOf('>') == text.length() - 1;
  }

  /** Whether JSON text could hold a placeholder, plainly or escaped. */
  static boolean mayBeIn(String json) {
    // Looking for one character is much quicker, and most calls have no escape.
    return json.indexOf('<') >= 0 || (json.indexOf('\\') >= 0 && json.contains("\\u003"));
  }

  static void find(JsonNode value, Location at, Walk walk) {
    if (is(value)) {
      walk.fail(Fault.of(Fault.Kind.PLACEHOLDER, at, value, ""));
    }
    for (Map.Entry<String, JsonNode> field : value.properties()) {
      find(field.getValue(), at.field(field.getKey()), walk);
    }
    for (int i = 0; value.isArray() && i < value.size(); i++) {
      find(value.get(i), at.item(i), walk);
    }
  }
}
