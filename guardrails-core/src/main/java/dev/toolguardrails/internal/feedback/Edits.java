package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.repair.KeyFixes;
import java.util.Map;

/** Changes to arguments in place. */
final class Edits {
  private Edits() {}

  /** Puts a value at a place, inside new objects where there are none on the way. */
  static void put(JsonNode arguments, Location at, JsonNode value) {
    if (!at.isRoot() && !at.up().in(arguments).isContainerNode()) {
      put(arguments, at.up(), Json.object());
    }
    at.set(arguments, value);
  }

  static void remove(JsonNode arguments, Location field) {
    if (field.up().in(arguments) instanceof ObjectNode object) {
      object.remove(field.key());
    }
  }

  /** Makes a move unless its value is gone or its place taken, and returns whether it did. */
  static boolean move(JsonNode arguments, Guesses.Move move) {
    JsonNode value = move.from().in(arguments);
    if (value.isMissingNode() || !move.to().in(arguments).isMissingNode()) {
      return false;
    }
    if (move.isRenaming() && move.from().up().in(arguments) instanceof ObjectNode object) {
      KeyFixes.rename(
          object, Map.of(String.valueOf(move.from().key()), String.valueOf(move.to().key())));
    } else {
      remove(arguments, move.from());
      put(arguments, move.to(), value);
    }
    return true;
  }
}
