package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The rule that blocks what a provider's parser left of a model's own syntax for calls: a string
 * that swallowed the fields after it, or that ends in a control token.
 */
record LeakedMarkup(JsonNode arguments, Walk walk) {
  void find(JsonNode value, Location at) {
    if (value.isTextual()) {
      inString(value, at);
    } else if (value.isObject()) {
      for (Map.Entry<String, JsonNode> field : value.properties()) {
        Location inner = at.field(field.getKey());
        if (ControlTokens.end(field.getKey()) && !isDeclared(inner) && !isExempt(at)) {
          walk.fail(Fault.unknown(inner, field.getValue()));
        }
        find(field.getValue(), inner);
      }
    } else {
      for (int i = 0; i < value.size(); i++) {
        find(value.get(i), at.item(i));
      }
    }
  }

  private void inString(JsonNode value, Location at) {
    String text = value.textValue();
    if (text.indexOf('<') < 0 || !walk.goesOn(false)) {
      return;
    }
    List<Location> swallowed = absent(FieldTags.in(text, at.key()), at);
    if ((!swallowed.isEmpty() || ControlTokens.end(text))
        && !isExempt(at)
        && !isListed(value, at)) {
      walk.fail(Fault.markup(at, value, swallowed));
    }
  }

  /** Those of the names that an object around the string declares and lacks. */
  private List<Location> absent(Set<String> names, Location holder) {
    if (names.isEmpty()) {
      return List.of();
    }
    List<Location> absent = new ArrayList<>();
    Shape shape = walk.shapeAt(Location.ROOT);
    for (Location step : holder.steps()) {
      JsonNode object = step.up().in(arguments);
      Set<String> declared = shape.fieldNames();
      declared.addAll(shape.required());
      names.stream()
          .filter(name -> object.isObject() && declared.contains(name) && !object.hasNonNull(name))
          .forEach(name -> absent.add(step.up().field(name)));
      shape = shape.step(step);
    }
    return List.copyOf(absent);
  }

  private boolean isDeclared(Location field) {
    return walk.shapeAt(field.up()).fieldNames().contains(field.key());
  }

  /** A tool that offers tokens to choose from means them. */
  private boolean isListed(JsonNode value, Location at) {
    return walk.shapeAt(at)
        .parts()
        .anyMatch(part -> part.values() != null && part.values().contains(value));
  }

  private boolean isExempt(Location at) {
    Shape shape = walk.shapeAt(Location.ROOT);
    for (Location step : at.steps()) {
      shape = shape.step(step);
      if (shape.parts().anyMatch(part -> part.notes().markupAllowed())) {
        return true;
      }
    }
    return false;
  }
}
