package dev.toolguardrails.internal.repair;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.internal.validate.Shape;
import dev.toolguardrails.internal.validate.Types;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads plain text as the arguments of a tool that requires one string and nothing else. */
final class BareString {
  /** Text with one of these may be broken JSON, markup or named arguments, and not a value. */
  private static final String STRUCTURE = "{}[]<>`\"=";

  private static final Pattern LABELLED = Pattern.compile("\\s*+\\w++:\\s");

  private BareString() {}

  /** The arguments, or a missing node if the text may be anything but that one value. */
  static JsonNode asArguments(String text, Shape shape) {
    if (shape.required().size() != 1 || !isPlain(text, shape.fieldNames())) {
      return MissingNode.getInstance();
    }
    String field = shape.required().iterator().next();
    boolean isString = (shape.field(field).types() & ~Types.NULL) == Types.STRING;
    return isString ? Json.object().put(field, text) : MissingNode.getInstance();
  }

  private static boolean isPlain(String text, Set<String> fields) {
    String folded = ToolNames.fold(text);
    return !ValueFixes.meansNothing(TextNode.valueOf(text))
        && "'(".indexOf(text.strip().charAt(0)) < 0
        && text.chars().noneMatch(c -> STRUCTURE.indexOf(c) >= 0)
        && !LABELLED.matcher(text).lookingAt()
        && fields.stream().noneMatch(field -> folded.contains(ToolNames.fold(field) + ":"));
  }
}
