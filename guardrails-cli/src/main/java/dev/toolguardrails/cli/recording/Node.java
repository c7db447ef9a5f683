package dev.toolguardrails.cli.recording;

import dev.toolguardrails.cli.json.RawJson;
import java.util.Arrays;
import java.util.Set;

/**
 * An object that the walk has reached.
 *
 * @param key what it, or its array, stands under; empty for a record itself
 */
record Node(RawJson json, String key, Scope scope) {
  boolean isRecord() {
    return key.isEmpty();
  }

  /** See {@link RawJson#at(String)}. A path also leads through JSON inside strings. */
  RawJson at(String paths) {
    return json.at(paths, RawJson::decoded);
  }

  boolean has(String paths) {
    return !at(paths).isNull();
  }

  /** The string at one of the paths; empty if there is none. */
  String text(String paths) {
    RawJson value = at(paths);
    return value.isString() ? String.valueOf(value.text()) : "";
  }

  String type() {
    return text("type");
  }

  boolean isType(String... types) {
    return Arrays.asList(types).contains(type());
  }

  boolean hasOnly(Set<String> keys) {
    return keys.containsAll(json.fields().keySet());
  }

  /** This node in another scope. */
  Node in(Scope other) {
    return new Node(json, key, other);
  }
}
