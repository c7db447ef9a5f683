package dev.toolguardrails.internal.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.text.Text;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Masks the secrets of one call in what comes of it, such as its result: the fields that hold them,
 * and their values wherever else they turn up. Not thread-safe.
 */
public final class Secrets {
  /** Shorter values would be found in text that has nothing to do with them. */
  private static final int SHORTEST = 4;

  private final Redaction redaction;
  private final Set<String> values = new HashSet<>();

  /** The lengths of the values that start with each few characters, so that one pass finds all. */
  private final Map<String, Set<Integer>> lengthsByStart = new HashMap<>();

  public Secrets(Redaction redaction, JsonNode arguments) {
    this.redaction = redaction.forResults();
    learn(arguments);
  }

  /** Notes the values of a tree's secret fields, to mask them in any later text too. */
  public void learn(JsonNode tree) {
    collect(tree, redaction.apply(tree));
  }

  public JsonNode mask(JsonNode value) {
    JsonNode masked = redaction.apply(value);
    return values.isEmpty() ? masked : withoutValues(masked);
  }

  public String mask(String text) {
    return mask(TextNode.valueOf(text)).asText();
  }

  /** Whatever the redaction took out is a secret. */
  private void collect(JsonNode value, JsonNode masked) {
    if (Redaction.MASK.equals(masked.textValue())) {
      collectAll(value);
    } else if (value.isObject()) {
      value.properties().forEach(field -> collect(field.getValue(), masked.path(field.getKey())));
    } else if (value.isArray()) {
      IntStream.range(0, value.size()).forEach(i -> collect(value.get(i), masked.path(i)));
    } else if (value.isTextual() && !value.equals(masked)) {
      collect(Json.parse(value.textValue()), Json.parse(masked.asText()));
    }
  }

  private void collectAll(JsonNode secret) {
    secret.forEach(this::collectAll);
    // A key such as "user" is a word of the schema, and one with a digit or an @ is data.
    Json.keys(secret).stream()
        .filter(key -> key.chars().anyMatch(c -> Character.isDigit(c) || c == '@'))
        .forEach(this::add);
    if (secret.isTextual() || secret.isNumber()) {
      add(secret.asText());
    }
  }

  private void add(String value) {
    if (value.length() >= SHORTEST) {
      for (String form : List.of(value, Text.escape(value))) {
        values.add(form);
        lengthsByStart
            .computeIfAbsent(
                form.substring(0, SHORTEST), start -> new TreeSet<>(Comparator.reverseOrder()))
            .add(form.length());
      }
    }
  }

  private JsonNode withoutValues(JsonNode value) {
    if (value.isObject()) {
      ObjectNode copy = Json.object();
      for (Map.Entry<String, JsonNode> field : value.properties()) {
        String key = withoutValues(field.getKey());
        copy.set(
            copy.has(key) ? key + " " + (copy.size() + 1) : key, withoutValues(field.getValue()));
      }
      return copy;
    }
    if (value.isArray()) {
      ArrayNode copy = Json.array();
      value.forEach(item -> copy.add(withoutValues(item)));
      return copy;
    }
    if (value.isNumber() && values.contains(value.asText())) {
      return TextNode.valueOf(Redaction.MASK);
    }
    return value.isTextual() ? TextNode.valueOf(withoutValues(value.textValue())) : value;
  }

  private String withoutValues(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int at = 0; at < text.length(); ) {
      int length = secretLengthAt(text, at);
      if (length == 0) {
        out.append(text.charAt(at++));
      } else {
        out.append(Redaction.MASK);
        at += length;
      }
    }
    return out.toString();
  }

  private int secretLengthAt(String text, int at) {
    String start = text.substring(at, Math.min(at + SHORTEST, text.length()));
    for (int length : lengthsByStart.getOrDefault(start, Set.of())) {
      if (at + length <= text.length() && values.contains(text.substring(at, at + length))) {
        return length;
      }
    }
    return 0;
  }
}
