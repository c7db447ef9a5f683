package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.HashMap;
import org.jspecify.annotations.Nullable;

/**
 * What a tool's argument text must be, which for most is an object of fields.
 *
 * @param isDocument whether any text is taken as it stands, even if it looks like JSON
 * @param takesNull whether the text {@code null} stands for an object with no fields
 */
public record Input(int types, boolean isDocument, boolean takesNull) {
  private static final Input FIELDS = new Input(Types.OBJECT, false, true);
  private static final Input PLAIN = new Input(Types.OBJECT, false, false);

  static Input of(Schema definition, Conventions conventions) {
    if (conventions.plain()) {
      return PLAIN;
    }
    int types = Shape.typesOf(definition, new HashMap<>());
    return types == Types.ANY || !Types.has(types, ~(Types.OBJECT | Types.NULL))
        ? FIELDS
        : new Input(
            types,
            definition.string() != null && definition.string().isDocument(),
            Types.has(types, Types.OBJECT));
  }

  /** Whether the text is a model's way of sending no arguments. */
  public boolean meansNoFields(String text) {
    return takesNull && text.strip().equals("null");
  }

  /** Whether the tool takes nothing but an object. */
  public boolean isFields() {
    return types == Types.OBJECT;
  }

  /**
   * The value that the text stands for, or null if it is to be judged as an object of fields.
   *
   * @param parsed the text as JSON, or a missing node
   */
  public @Nullable JsonNode read(String text, JsonNode parsed) {
    if (isFields() || (Types.has(types, Types.OBJECT) && text.stripLeading().startsWith("{"))) {
      return null;
    }
    boolean isText =
        parsed.isMissingNode()
            || isDocument
            || (parsed.isValueNode()
                && Types.has(types, Types.STRING)
                && !Types.has(types, Types.of(parsed)));
    return isText ? TextNode.valueOf(text) : parsed;
  }
}
