package dev.toolguardrails.schema;

import dev.toolguardrails.internal.text.Require;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** A tool name that is gone, and what to call instead. Immutable and thread-safe. */
public final class Deprecation {
  private final String name;
  private final String replacement;
  private final Map<String, String> renamedFields;

  private Deprecation(String name, String replacement, Map<String, String> renamedFields) {
    this.name = name;
    this.replacement = replacement;
    this.renamedFields = Collections.unmodifiableMap(renamedFields);
  }

  /**
   * Deprecates a name, in any letter case and behind any MCP prefix.
   *
   * @throws IllegalArgumentException if the two names are the same
   */
  public static Deprecation of(String name, String replacement) {
    Require.text(name, "name");
    Require.that(
        !name.equalsIgnoreCase(Require.text(replacement, "replacement")),
        name + " cannot replace itself");
    return new Deprecation(name, replacement, Map.of());
  }

  /** A copy which also tells the model that a top-level field has a new name. */
  public Deprecation renaming(String oldField, String newField) {
    Map<String, String> renamed = new LinkedHashMap<>(renamedFields);
    renamed.put(Require.text(oldField, "oldField"), Require.text(newField, "newField"));
    return new Deprecation(name, replacement, renamed);
  }

  /** The old name. */
  public String name() {
    return name;
  }

  /** The name to call instead. */
  public String replacement() {
    return replacement;
  }

  /** The new name of each field that has one. */
  public Map<String, String> renamedFields() {
    return renamedFields;
  }
}
