package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.HashMap;
import java.util.Optional;

/** Reads the argument text of a tool whose definition asks for something other than an object. */
public final class Input {
  private Input() {}

  /**
   * The value that the text stands for, or empty if it is to be judged as an object of fields.
   *
   * @param parsed the text as JSON, or a missing node
   */
  public static Optional<JsonNode> read(Validator validator, String text, JsonNode parsed) {
    Schema definition = validator.definition();
    if (definition.types() == Types.OBJECT || validator.conventions().plain()) {
      return Optional.empty();
    }
    int types = Shape.typesOf(definition, new HashMap<>());
    if (types == Types.ANY
        || !Types.has(types, ~(Types.OBJECT | Types.NULL))
        || (Types.has(types, Types.OBJECT) && text.stripLeading().startsWith("{"))) {
      return Optional.empty();
    }
    boolean isDocument = definition.string() != null && definition.string().isDocument();
    boolean isJson =
        !parsed.isMissingNode()
            && !isDocument
            && (parsed.isContainerNode()
                || Types.has(types, Types.of(parsed))
                || !Types.has(types, Types.STRING));
    return Optional.of(isJson ? parsed : TextNode.valueOf(text));
  }
}
