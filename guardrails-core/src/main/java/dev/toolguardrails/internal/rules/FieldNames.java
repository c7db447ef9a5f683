package dev.toolguardrails.internal.rules;

/** Writes a field's name as a rule must. */
public final class FieldNames {
  private FieldNames() {}

  /** The {@link FieldPath} of the one field with exactly this name. */
  public static String asPath(String name) {
    return name.replaceAll("[\\\\.\\[?]", "\\\\$0");
  }
}
