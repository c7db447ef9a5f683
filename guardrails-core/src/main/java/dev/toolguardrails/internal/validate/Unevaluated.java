package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code unevaluatedProperties} and {@code unevaluatedItems}. */
public record Unevaluated(@Nullable Schema fields, @Nullable Schema items) {
  static @Nullable Unevaluated read(Keywords schema) {
    Schema fields = schema.schema("unevaluatedProperties");
    Schema items = schema.schema("unevaluatedItems");
    return fields == null && items == null ? null : new Unevaluated(fields, items);
  }

  boolean check(JsonNode value, Location at, Evaluated evaluated, Walk walk) {
    boolean valid = true;
    if (fields != null) {
      for (Map.Entry<String, JsonNode> field : value.properties()) {
        if (walk.goesOn(valid) && evaluated.addField(field.getKey())) {
          valid &= walk.check(fields, field.getValue(), at.field(field.getKey()), null);
        }
      }
    }
    for (int i = 0;
        items != null && value.isArray() && i < value.size() && walk.goesOn(valid);
        i++) {
      valid &= !evaluated.addItem(i) || walk.check(items, value.get(i), at.item(i), null);
    }
    return valid;
  }
}
