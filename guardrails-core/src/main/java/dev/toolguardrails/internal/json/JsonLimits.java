package dev.toolguardrails.internal.json;

/** The most that {@link JsonReader} accepts: characters, nesting, and characters of one number. */
public record JsonLimits(int length, int depth, int numberLength) {
  /** The deepest nesting that any limit may allow; recursion this deep fits a default stack. */
  public static final int MAX_DEPTH = 256;

  /** For documents that the application supplies, such as tool definitions. */
  public static final JsonLimits DOCUMENT = new JsonLimits(Integer.MAX_VALUE, MAX_DEPTH, 100_000);
}
