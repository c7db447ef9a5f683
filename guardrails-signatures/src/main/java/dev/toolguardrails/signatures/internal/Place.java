package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import org.jspecify.annotations.Nullable;

/**
 * A place in the arguments, reached by following a path of Java names.
 *
 * @param exact false once the path has gone where the JSON cannot follow
 */
record Place(Location at, @Nullable Form form, boolean exact) {

  Place property(String javaName, JsonNode arguments) {
    JsonNode value = at.in(arguments);
    Form bean = form instanceof UnionForm union ? union.beanOf(value).orElse(null) : form;
    if (bean instanceof BeanForm owner) {
      for (Property property : owner.properties()) {
        if (property.javaName().equals(javaName)) {
          return new Place(at.field(property.nameIn(value)), property.slot().form(), true);
        }
      }
    }
    return lost();
  }

  Place element(@Nullable Integer index, @Nullable Object key, JsonNode arguments) {
    if (form instanceof ListForm list && index != null) {
      return new Place(at.item(index), list.item().form(), true);
    }
    return form instanceof MapForm map && key != null && at.in(arguments).has(key.toString())
        ? new Place(at.field(key.toString()), map.entry().form(), true)
        : lost();
  }

  private Place lost() {
    return new Place(at, null, false);
  }
}
