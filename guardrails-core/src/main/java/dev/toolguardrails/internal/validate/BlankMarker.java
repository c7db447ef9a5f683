package dev.toolguardrails.internal.validate;

/** How a model says that it means a blank. */
public final class BlankMarker {
  /** Stands for nothing; the white space around it is the value. */
  public static final String TEXT = "<BLANK>";

  private BlankMarker() {}
}
