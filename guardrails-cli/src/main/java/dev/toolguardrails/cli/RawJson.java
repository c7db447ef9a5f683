package dev.toolguardrails.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A well-formed JSON value, kept as its text and opened one level at a time. The arguments inside a
 * record thus reach the guard as written, with their exact numbers, duplicate keys and any size.
 */
final class RawJson {
  /** Has no limits: they are the guard's to apply, call by call. */
  static final JsonFactory PARSERS =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Integer.MAX_VALUE)
                  .maxNumberLength(Integer.MAX_VALUE)
                  .maxStringLength(Integer.MAX_VALUE)
                  .maxNameLength(Integer.MAX_VALUE)
                  .build())
          .build();

  private static final RawJson ABSENT = new RawJson("null");

  private final String json;
  private @Nullable Map<String, RawJson> fields;

  RawJson(String json) {
    this.json = json;
  }

  /** The value as it was written. */
  String json() {
    return json;
  }

  boolean isObject() {
    return json.startsWith("{");
  }

  boolean isArray() {
    return json.startsWith("[");
  }

  boolean isString() {
    return json.startsWith("\"");
  }

  /** Whether the value is null, or stands for a key that is absent. */
  boolean isNull() {
    return json.equals("null");
  }

  /** A string's content, null for null, and the JSON of anything else. */
  @Nullable String text() {
    return isString() ? Json.parse(json).textValue() : isNull() ? null : json;
  }

  /** Whether this is an object with the key, even if its value is null. */
  boolean has(String key) {
    return fields().containsKey(key);
  }

  /** The first of these keys' values that is not null; a JSON null if there is none. */
  RawJson get(String... keys) {
    for (String key : keys) {
      RawJson value = fields().getOrDefault(key, ABSENT);
      if (!value.isNull()) {
        return value;
      }
    }
    return ABSENT;
  }

  /** An array's items; none for any other value. */
  List<RawJson> items() {
    List<RawJson> items = new ArrayList<>();
    if (isArray()) {
      forEachChild((key, item) -> items.add(item));
    }
    return items;
  }

  private Map<String, RawJson> fields() {
    if (fields == null) {
      Map<String, RawJson> found = new HashMap<>();
      if (isObject()) {
        forEachChild(
            (key, value) -> {
              if (found.put(key, value) != null) {
                throw new IllegalArgumentException(
                    "the key " + Text.quote(key, 60) + " appears twice");
              }
            });
      }
      fields = found;
    }
    return fields;
  }

  private void forEachChild(BiConsumer<String, RawJson> action) {
    try (JsonParser parser = PARSERS.createParser(json.toCharArray())) {
      parser.nextToken();
      for (JsonToken token = parser.nextValue(); !token.isStructEnd(); token = parser.nextValue()) {
        String key = parser.currentName();
        int start = (int) parser.currentTokenLocation().getCharOffset();
        action.accept(key, new RawJson(json.substring(start, (int) skipValue(parser)).strip()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Moves over the value that the parser has just met, and returns the offset of its end. */
  static long skipValue(JsonParser parser) throws IOException {
    parser.skipChildren().finishToken();
    return parser.currentLocation().getCharOffset();
  }
}
