package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import java.util.List;
import java.util.Map;

/** Finds the nulls that pass only because they count as absent, which the tool may not know. */
final class AbsentNulls {
  private AbsentNulls() {}

  static void find(Shape place, JsonNode value, Location at, List<Location> found) {
    if (!place.isDeclared() || !holdsNull(value)) {
      return;
    }
    Shape shape = place.fitting(value, at);
    for (int i = 0; value.isArray() && i < value.size(); i++) {
      if (value.get(i).isContainerNode()) {
        find(shape.item(i), value.get(i), at.item(i), found);
      }
    }
    for (Map.Entry<String, JsonNode> field : value.properties()) {
      String name = field.getKey();
      if (field.getValue().isContainerNode()) {
        find(shape.field(name), field.getValue(), at.field(name), found);
      } else if (field.getValue().isNull()
          && shape.fieldNames().contains(name)
          && !shape.required().contains(name)
          && !allows(shape.field(name), field.getValue(), at.field(name))) {
        found.add(at.field(name));
      }
    }
  }

  private static boolean allows(Shape field, JsonNode nothing, Location at) {
    return Types.has(field.types(), Types.NULL) && field.accepts(nothing, at);
  }

  private static boolean holdsNull(JsonNode value) {
    for (JsonNode inner : value) {
      if (inner.isNull() || holdsNull(inner)) {
        return true;
      }
    }
    return false;
  }
}
