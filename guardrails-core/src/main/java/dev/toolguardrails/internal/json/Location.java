package dev.toolguardrails.internal.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a value stands inside the arguments.
 *
 * @param parent the enclosing value's location; null for the arguments themselves
 * @param key the key in the enclosing object, or null for an item of an array
 * @param index the position in the enclosing array, or -1
 */
public record Location(@Nullable Location parent, @Nullable String key, int index) {
  public static final Location ROOT = new Location(null, null, -1);

  public Location field(String name) {
    return new Location(this, name, -1);
  }

  public Location item(int position) {
    return new Location(this, null, position);
  }

  public boolean isRoot() {
    return parent == null;
  }

  /** The enclosing value's location; the root is its own. */
  public Location up() {
    return parent == null ? this : parent;
  }

  /** The locations from a top-level field down to this one. */
  public List<Location> steps() {
    List<Location> steps = new ArrayList<>();
    for (Location step = this; !step.isRoot(); step = step.up()) {
      steps.add(step);
    }
    Collections.reverse(steps);
    return steps;
  }

  /** The location reached by following a relative one from here. */
  public Location resolve(Location relative) {
    return relative.isRoot()
        ? this
        : new Location(resolve(relative.up()), relative.key, relative.index);
  }

  /** The value here, or a missing node. */
  public JsonNode in(JsonNode root) {
    if (parent == null) {
      return root;
    }
    return key == null ? parent.in(root).path(index) : parent.in(root).path(key);
  }

  /** Puts a value here, if the enclosing object or array exists. */
  public void set(JsonNode root, JsonNode value) {
    JsonNode container = up().in(root);
    if (key != null && container instanceof ObjectNode object) {
      object.set(key, value);
    } else if (container instanceof ArrayNode array && array.has(index)) {
      array.set(index, value);
    }
  }

  /** As a JSON Pointer: {@code /items/0/name}. */
  public String pointer() {
    if (parent == null) {
      return "";
    }
    return parent.pointer()
        + "/"
        + (key == null ? String.valueOf(index) : key.replace("~", "~0").replace("/", "~1"));
  }

  /** Written out, since a record's own methods take many stack frames for each step. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Location that
        && index == that.index
        && Objects.equals(key, that.key)
        && Objects.equals(parent, that.parent);
  }

  @Override
  public int hashCode() {
    int hash = 0;
    for (Location step = this; step.parent != null; step = step.parent) {
      hash = 1_000_003 * hash + (step.key == null ? step.index + 1 : step.key.hashCode());
    }
    return hash;
  }

  /** As a model reads it, with odd keys quoted and clipped: {@code items[0].name}. */
  @Override
  public String toString() {
    if (parent == null) {
      return "";
    }
    if (key == null) {
      return parent + "[" + index + "]";
    }
    return parent.isRoot() ? Text.name(key) : parent + "." + Text.name(key);
  }
}
