package dev.toolguardrails.internal.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.POJONode;
import dev.toolguardrails.internal.text.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a tree, or plain Java maps, lists and scalars, as one line of JSON. */
final class JsonWriter {
  private final StringBuilder out = new StringBuilder();
  private final boolean canonical;
  private boolean tooDeep;

  private JsonWriter(boolean canonical) {
    this.canonical = canonical;
  }

  static String write(@Nullable Object value, boolean canonical) {
    JsonWriter writer = new JsonWriter(canonical);
    writer.value(value, 0);
    return writer.out.toString();
  }

  private void value(@Nullable Object value, int depth) {
    // The text so far is already nested beyond every reader's limit, so it will be refused as such.
    tooDeep |= depth > JsonLimits.MAX_DEPTH * 2;
    if (tooDeep) {
      return;
    }
    if (value instanceof JsonNode node) {
      node(node, depth);
    } else if (value instanceof Map<?, ?> map) {
      object(map.entrySet(), depth);
    } else if (value instanceof Collection<?> items) {
      array(items, depth);
    } else if (value instanceof CharSequence text) {
      string(text.toString());
    } else if (value == null || value instanceof Boolean || value instanceof Number) {
      out.append(value);
    } else {
      node(Beans.MAPPER.valueToTree(value), depth);
    }
  }

  private void node(JsonNode node, int depth) {
    switch (node.getNodeType()) {
      case OBJECT -> object(node.properties(), depth);
      case ARRAY -> array(node, depth);
      case NUMBER ->
          out.append(canonical ? node.decimalValue().stripTrailingZeros() : node.numberValue());
      case BOOLEAN -> out.append(node.booleanValue());
      case NULL, MISSING -> out.append("null");
      case POJO -> value(((POJONode) node).getPojo(), depth + 1);
      default -> string(node.asText());
    }
  }

  private void object(Collection<? extends Map.Entry<?, ?>> fields, int depth) {
    List<Map.Entry<?, ?>> ordered = new ArrayList<>(fields);
    if (canonical) {
      ordered.sort(Comparator.comparing(field -> String.valueOf(field.getKey())));
    }
    out.append('{');
    String comma = "";
    for (Map.Entry<?, ?> field : ordered) {
      out.append(comma);
      string(String.valueOf(field.getKey()));
      out.append(':');
      value(field.getValue(), depth + 1);
      comma = ",";
    }
    out.append('}');
  }

  private void array(Iterable<?> items, int depth) {
    out.append('[');
    String comma = "";
    for (Object item : items) {
      out.append(comma);
      value(item, depth + 1);
      comma = ",";
    }
    out.append(']');
  }

  private void string(String text) {
    out.append('"');
    Text.escape(text, out);
    out.append('"');
  }

  /** Loaded only when a map holds some other object: a mapper is slow to start. */
  private static final class Beans {
    static final ObjectMapper MAPPER = new ObjectMapper();
  }
}
