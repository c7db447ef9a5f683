package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.pattern.EcmaPattern;
import dev.toolguardrails.internal.pattern.Formats;
import dev.toolguardrails.internal.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * The keywords for strings.
 *
 * @param isDocument whether a {@code contentMediaType} says that the text has a syntax of its own
 */
public record StringRules(
    Size length, @Nullable EcmaPattern pattern, @Nullable String format, boolean isDocument) {
  static @Nullable StringRules read(Keywords schema) {
    Size length = Size.read(schema, "minLength", "maxLength");
    EcmaPattern pattern =
        schema.is("pattern", JsonNode::isTextual, "a string")
            ? schema.pattern("pattern", schema.get("pattern").textValue())
            : null;
    String format = schema.get("format").textValue();
    boolean isDocument = schema.get("contentMediaType").isTextual();
    return length.isAny() && pattern == null && format == null && !isDocument
        ? null
        : new StringRules(length, pattern, format, isDocument);
  }

  boolean check(JsonNode value, Location at, Walk walk) {
    String text = value.textValue();
    boolean valid = true;
    if (!length.isAny()) {
      int count = text.codePointCount(0, text.length());
      valid =
          length.admits(count)
              || walk.fail(Fault.size(at, value, length.describe("character"), count));
    }
    if (pattern != null && !walk.finds(pattern, text)) {
      valid =
          walk.fail(
              Fault.value(
                  at, value, "text matching the pattern " + Text.line(pattern.source(), 200)));
    }
    if (format != null
        && walk.conventions().assertsFormats()
        && !Formats.checker(format).map(test -> test.test(text)).orElse(true)) {
      valid =
          walk.fail(
              Fault.value(
                  at,
                  value,
                  "the format "
                      + format
                      + Formats.sample(format).map(sample -> ", such as " + sample).orElse("")));
    }
    return valid;
  }
}
