package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.text.Text;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A class that is bound property by property, or a method's list of parameters. */
final class BeanForm implements Form {
  private final Class<?> type;
  // Set once, after construction, since a property may lead back here.
  private Body body = new Body(List.of(), Set.of(), false, null);

  /**
   * What a class has.
   *
   * @param ignored the names that the binder skips
   * @param open whether any other name is meant to be taken too
   */
  record Body(
      List<Property> properties, Set<String> ignored, boolean open, @Nullable String description) {}

  BeanForm(Class<?> type) {
    this.type = type;
  }

  static BeanForm ofParameters(List<Property> parameters) {
    BeanForm form = new BeanForm(Object.class);
    form.define(new Body(List.copyOf(parameters), Set.of(), false, null));
    return form;
  }

  void define(Body defined) {
    body = defined;
  }

  List<Property> properties() {
    return body.properties();
  }

  @Override
  public ObjectNode schema(Schemas schemas) {
    return schemas.recursive(this, type, () -> object(schemas));
  }

  /** The schema itself, never a reference to it. */
  ObjectNode object(Schemas schemas) {
    ObjectNode schema = Schemas.ofType("object");
    if (body.description() != null) {
      schema.put("description", body.description());
    }
    ObjectNode properties = schema.putObject("properties");
    ArrayNode required = schema.putArray("required");
    for (Property property : properties()) {
      List<String> names = schemas.isEnforced() ? property.names() : List.of(property.name());
      boolean needed = isRequired(property);
      names.forEach(name -> properties.set(name, property.schema(schemas, needed)));
      if (needed && names.size() == 1) {
        required.add(property.name());
      } else if (needed) {
        ArrayNode choices = schema.withArrayProperty("allOf").addObject().putArray("anyOf");
        names.forEach(name -> choices.addObject().putArray("required").add(name));
      }
    }
    if (schemas.isEnforced()) {
      body.ignored().forEach(name -> properties.putIfAbsent(name, Json.object()));
    }
    return body.open() ? schema.put("additionalProperties", true) : schema;
  }

  @Override
  public JsonNode exact(JsonNode value, Location at, Faults faults) {
    if (!(value instanceof ObjectNode given)) {
      return value;
    }
    ObjectNode exact = Json.object().setAll(given);
    for (Property property : properties()) {
      String name = property.nameIn(given);
      for (String other : property.names()) {
        if (!other.equals(name) && exact.remove(other) != null && given.hasNonNull(other)) {
          faults.expect(at.field(other), "no value, as it is another name for " + Text.name(name));
        }
      }
      put(property, name, exact, at.field(name), faults);
    }
    return exact;
  }

  @Override
  public boolean alwaysHolds(BeanForm bean, Set<Form> seen) {
    return this == bean
        || (seen.add(this)
            && properties().stream()
                .anyMatch(
                    p -> p.presence().isRequired() && p.slot().form().alwaysHolds(bean, seen)));
  }

  private void put(Property property, String name, ObjectNode object, Location at, Faults faults) {
    JsonNode value = object.path(name);
    if (Form.isGiven(value)) {
      object.set(name, property.slot().exact(value, at, faults));
    } else if (property.presence() == Presence.DEFAULTED) {
      // Null is how a strict model leaves a field out, and would overwrite the default.
      if (!property.slot().nullable()) {
        object.remove(name);
      }
    } else if (property.presence() == Presence.PRIMITIVE) {
      faults.expect(at, "a value");
    } else if (holdsChildren(property) && !property.slot().refusesNull()) {
      object.putArray(name);
    } else {
      property.slot().exact(value, at, faults);
    }
  }

  /** A reference back to this class must end somewhere, whatever is assumed of other fields. */
  private boolean isRequired(Property property) {
    if (property.presence() != Presence.ASSUMED) {
      return property.presence().isRequired();
    }
    Set<Form> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    return !holdsChildren(property) && !property.slot().form().alwaysHolds(this, seen);
  }

  /** Whether it is a list of this very class, which a leaf may leave out and then gets empty. */
  private boolean holdsChildren(Property property) {
    return property.presence() == Presence.ASSUMED
        && property.slot().form() instanceof ListForm list
        && list.item().form() instanceof BeanForm item
        && item.type == type;
  }
}
