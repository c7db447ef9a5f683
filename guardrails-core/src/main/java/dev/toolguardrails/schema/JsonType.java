package dev.toolguardrails.schema;

import java.util.Locale;

/** The types of JSON Schema. A number without a fraction, such as 5.0, is an integer. */
public enum JsonType {
  STRING,
  INTEGER,
  NUMBER,
  BOOLEAN,
  ARRAY,
  OBJECT,
  NULL;

  /** The name as JSON Schema spells it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
