package dev.toolguardrails.cli.json;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A well-formed JSON value, kept as its text and opened one level at a time. The arguments inside a
 * record thus reach the guard as written, with their exact numbers, duplicate keys and any size.
 */
public final class RawJson {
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

  /** Stands for a value that is not there. */
  public static final RawJson ABSENT = new RawJson("null");

  private final String json;
  private @Nullable Map<String, RawJson> fields;
  private @Nullable RawJson decoded;

  RawJson(String json) {
    this.json = json;
  }

  /** The value in a text; empty unless that is exactly one JSON value. */
  public static Optional<RawJson> parse(String text) {
    try (JsonParser parser = PARSERS.createParser(text)) {
      if (parser.nextToken() == null) {
        return Optional.empty();
      }
      skipValue(parser);
      return parser.nextToken() == null ? Optional.of(new RawJson(text.strip())) : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** The JSON for a map, a list or a scalar. */
  public static RawJson of(Object value) {
    return new RawJson(Json.write(value));
  }

  /** An object of these fields, in order. */
  public static RawJson object(Map<String, RawJson> fields) {
    StringJoiner json = new StringJoiner(",", "{", "}");
    fields.forEach((key, value) -> json.add(Json.write(key) + ":" + value.json));
    RawJson object = new RawJson(json.toString());
    object.fields = new LinkedHashMap<>(fields);
    return object;
  }

  /** An array of these items. */
  public static RawJson array(List<RawJson> items) {
    return new RawJson(items.stream().map(RawJson::json).collect(joining(",", "[", "]")));
  }

  /** A copy of this object in which the key has this value. */
  public RawJson with(String key, RawJson value) {
    Map<String, RawJson> changed = new LinkedHashMap<>(fields());
    changed.put(key, value);
    return object(changed);
  }

  /** The value as it was written. */
  public String json() {
    return json;
  }

  public boolean isObject() {
    return json.startsWith("{");
  }

  public boolean isArray() {
    return json.startsWith("[");
  }

  public boolean isString() {
    return json.startsWith("\"");
  }

  /** Whether the value is null, or stands for a key that is absent. */
  public boolean isNull() {
    return json.equals("null");
  }

  /** A string's content, null for null, and the JSON of anything else. */
  public @Nullable String text() {
    return isString() ? Json.parse(json).textValue() : isNull() ? null : json;
  }

  /** Whether this is an object with the key, even if its value is null. */
  public boolean has(String key) {
    return fields().containsKey(key);
  }

  /** The first of these keys' values that is not null; a JSON null if there is none. */
  public RawJson get(String... keys) {
    for (String key : keys) {
      RawJson value = fields().getOrDefault(key, ABSENT);
      if (!value.isNull()) {
        return value;
      }
    }
    return ABSENT;
  }

  /** The first value that is not null at one of these paths, such as {@code call/id|id}. */
  public RawJson at(String paths) {
    return at(paths, UnaryOperator.identity());
  }

  /** Like {@link #at(String)}, with a step that opens each value on the way. */
  public RawJson at(String paths, UnaryOperator<RawJson> open) {
    for (String path : paths.split("\\|", -1)) {
      RawJson value = this;
      for (String key : path.split("/", -1)) {
        value = open.apply(value).get(key);
      }
      if (!value.isNull()) {
        return value;
      }
    }
    return ABSENT;
  }

  /** The object or array inside a string, however often it was encoded; else this value. */
  public RawJson decoded() {
    if (decoded == null) {
      String text = isString() ? String.valueOf(text()).strip() : "";
      boolean likely = !text.isEmpty() && "{[\"".indexOf(text.charAt(0)) >= 0;
      RawJson inner = likely ? parse(text).map(RawJson::decoded).orElse(this) : this;
      decoded = inner.isString() ? this : inner;
    }
    return decoded;
  }

  /** Text that is the same for equal values, as far as they can be read. */
  public String canonical() {
    try {
      return Json.canonical(Json.parse(json));
    } catch (IllegalArgumentException e) {
      return json;
    }
  }

  /** An array's items; none for any other value. */
  public List<RawJson> items() {
    List<RawJson> items = new ArrayList<>();
    if (isArray()) {
      forEachChild((key, item) -> items.add(item));
    }
    return items;
  }

  /**
   * An object's fields, in order; none for any other value.
   *
   * @throws IllegalArgumentException if a key appears twice
   */
  public Map<String, RawJson> fields() {
    if (fields == null) {
      Map<String, RawJson> found = new LinkedHashMap<>();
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
    return Collections.unmodifiableMap(fields);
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
