package dev.toolguardrails.cli.recording;

import dev.toolguardrails.cli.json.RawJson;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns OpenTelemetry's encodings of attributes back into the JSON that they stand for. */
final class Otlp {
  /** A list that was flattened into keys, as in {@code gen_ai.completion.0.tool_calls.1.name}. */
  private static final Pattern INDEXED = Pattern.compile("(.+?)\\.(\\d{1,9})\\.(.+)");

  private Otlp() {}

  /** A span, event or log record with plain attributes and body; any other object as it is. */
  static RawJson plain(RawJson object) {
    RawJson body = object.get("body");
    RawJson plain =
        body.has("kvlistValue") || body.has("stringValue")
            ? object.with("body", value(body))
            : object;
    RawJson attributes = object.get("attributes");
    if (attributes.isNull()) {
      return plain;
    }
    Map<String, RawJson> flat = attributes.isArray() ? pairs(attributes) : attributes.fields();
    return flat.isEmpty() ? plain : plain.with("attributes", nested(flat, false));
  }

  /** Whether a span's attributes are those of a model's work. */
  static boolean isGenAi(RawJson object) {
    return object.get("attributes").fields().keySet().stream()
        .anyMatch(key -> key.startsWith("gen_ai.") || key.startsWith("llm."));
  }

  private static Map<String, RawJson> pairs(RawJson list) {
    Map<String, RawJson> pairs = new LinkedHashMap<>();
    for (RawJson pair : list.items()) {
      if (pair.get("key").isString()) {
        pairs.put(pair.get("key").text(), value(pair.get("value")));
      }
    }
    return pairs;
  }

  private static RawJson value(RawJson any) {
    if (any.has("kvlistValue")) {
      return RawJson.object(pairs(any.at("kvlistValue/values")));
    }
    if (any.has("arrayValue")) {
      return RawJson.array(any.at("arrayValue/values").items().stream().map(Otlp::value).toList());
    }
    // A 64-bit integer is written as a string.
    RawJson integer = any.get("intValue");
    return integer.isString()
        ? RawJson.parse(String.valueOf(integer.text())).orElse(integer)
        : any.get("stringValue", "intValue", "doubleValue", "boolValue", "bytesValue");
  }

  /** Gathers indexed keys into arrays, and inside those, dotted keys into objects. */
  private static RawJson nested(Map<String, RawJson> flat, boolean inItem) {
    Map<String, RawJson> fields = new LinkedHashMap<>();
    Map<String, Map<Integer, Map<String, RawJson>>> lists = new LinkedHashMap<>();
    Map<String, Map<String, RawJson>> objects = new LinkedHashMap<>();
    flat.forEach(
        (key, value) -> {
          Matcher indexed = INDEXED.matcher(key);
          int dot = inItem ? key.indexOf('.') : -1;
          if (indexed.matches() && (dot < 0 || dot == indexed.end(1))) {
            lists
                .computeIfAbsent(indexed.group(1), name -> new TreeMap<>())
                .computeIfAbsent(Integer.valueOf(indexed.group(2)), i -> new LinkedHashMap<>())
                .put(indexed.group(3), value);
          } else if (dot > 0) {
            objects
                .computeIfAbsent(key.substring(0, dot), name -> new LinkedHashMap<>())
                .put(key.substring(dot + 1), value);
          } else {
            fields.put(key, value);
          }
        });
    objects.forEach((name, inner) -> fields.put(name, nested(inner, true)));
    lists.forEach(
        (name, items) ->
            fields.put(
                name,
                RawJson.array(items.values().stream().map(item -> nested(item, true)).toList())));
    return RawJson.object(fields);
  }
}
