package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import java.util.Map;
import java.util.function.BiConsumer;

/** Visits the strings in a value, for the rules that need no schema to find their place. */
public final class Strings {
  private Strings() {}

  public static void forEach(JsonNode value, BiConsumer<Location, JsonNode> visitor) {
    visit(value, Location.ROOT, visitor);
  }

  private static void visit(JsonNode value, Location at, BiConsumer<Location, JsonNode> visitor) {
    if (value.isTextual()) {
      visitor.accept(at, value);
    } else if (value.isObject()) {
      for (Map.Entry<String, JsonNode> field : value.properties()) {
        visit(field.getValue(), at.field(field.getKey()), visitor);
      }
    } else {
      for (int i = 0; i < value.size(); i++) {
        visit(value.get(i), at.item(i), visitor);
      }
    }
  }
}
