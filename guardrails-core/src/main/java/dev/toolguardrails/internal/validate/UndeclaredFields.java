package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The rule that a field nobody declares is blocked. It needs every schema of an object at once,
 * since one may declare what another does not, and so is a pass of its own.
 */
final class UndeclaredFields {
  private UndeclaredFields() {}

  static void find(Shape place, JsonNode value, Location at, Walk walk) {
    if (!place.isDeclared() || !walk.goesOn(false)) {
      return;
    }
    Shape shape = place.fitting(value, at);
    for (int i = 0; value.isArray() && i < value.size(); i++) {
      if (value.get(i).isContainerNode()) {
        find(shape.item(i), value.get(i), at.item(i), walk);
      }
    }
    boolean closed = value.isObject() && isClosed(shape, at);
    for (Map.Entry<String, JsonNode> field : value.properties()) {
      String name = field.getKey();
      if (closed
          && shape
              .parts()
              .noneMatch(part -> part.object() != null && part.object().mentions(name, walk))) {
        walk.fail(Fault.unknown(at.field(name), field.getValue()));
      } else if (field.getValue().isContainerNode()) {
        find(shape.field(name), field.getValue(), at.field(name), walk);
      }
    }
  }

  private static boolean isClosed(Shape shape, Location at) {
    boolean listed =
        shape.certain(Schema::object).stream()
            .anyMatch(
                rules ->
                    rules.origin() == ObjectRules.Origin.LISTING
                        && (at.isRoot() || !rules.properties().isEmpty()));
    return listed && shape.parts().noneMatch(UndeclaredFields::allowsExtras);
  }

  private static boolean allowsExtras(Schema part) {
    return (part.object() != null && isPassable(part.object().additional()))
        || (part.unevaluated() != null && isPassable(part.unevaluated().fields()));
  }

  private static boolean isPassable(@Nullable Schema schema) {
    return schema != null && schema.types() != 0;
  }
}
