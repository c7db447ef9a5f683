package dev.toolguardrails.internal.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Everyday operations on JSON trees, none of which needs an {@code ObjectMapper}. */
public final class Json {

  private Json() {}

  public static ObjectNode object() {
    return new ObjectNode(JsonNodeFactory.instance);
  }

  public static ArrayNode array() {
    return new ArrayNode(JsonNodeFactory.instance);
  }

  /**
   * Reads a document that the application supplied.
   *
   * @throws JsonSyntaxException if it is not one JSON value
   */
  public static JsonNode parse(String text) {
    return JsonReader.read(text, JsonLimits.DOCUMENT);
  }

  /** One line of JSON for a tree, or for maps, lists and scalars. */
  public static String write(@Nullable Object value) {
    return JsonWriter.write(value);
  }

  /** Text that is the same for equal values: keys are sorted, and 1.0 is written as 1. */
  public static String canonical(JsonNode value) {
    return JsonWriter.canonical(value);
  }

  /** The SHA-256 of the canonical text, in hex. */
  public static String hash(JsonNode value) {
    return JsonWriter.digest(value, UnaryOperator.identity());
  }

  /** A short text that is the same for equal values only, however large they are. */
  public static String fingerprint(JsonNode value) {
    return JsonWriter.fingerprint(value);
  }

  /** The strings among an array's items, in order; empty for any other value. */
  public static List<String> strings(JsonNode array) {
    List<String> strings = new ArrayList<>();
    for (int i = 0; array.isArray() && i < array.size(); i++) {
      if (array.get(i).isTextual()) {
        strings.add(array.get(i).textValue());
      }
    }
    return List.copyOf(strings);
  }

  /** An array's items, or an object's values; empty for any other value. */
  public static Stream<JsonNode> values(JsonNode container) {
    return StreamSupport.stream(container.spliterator(), false);
  }

  /** An object's keys, in order. */
  public static List<String> keys(JsonNode object) {
    return object.properties().stream().map(Map.Entry::getKey).toList();
  }
}
