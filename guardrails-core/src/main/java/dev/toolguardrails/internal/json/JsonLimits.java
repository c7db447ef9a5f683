package dev.toolguardrails.internal.json;

/**
 * The most that {@link JsonReader} accepts: characters, nesting, characters of one number, and
 * values of any kind at any depth.
 */
public record JsonLimits(int length, int depth, int numberLength, int values) {
  /** The deepest nesting that any limit may allow; recursion this deep fits a default stack. */
  public static final int MAX_DEPTH = 256;

  /** For documents that the application supplies, such as tool definitions. */
  public static final JsonLimits DOCUMENT =
      new JsonLimits(Integer.MAX_VALUE, MAX_DEPTH, 100_000, Integer.MAX_VALUE);

  /** For what a model sends, unless the application says otherwise. */
  public static final JsonLimits ARGUMENTS = new JsonLimits(8 << 20, 64, 1_000, 250_000);

  private static final int SECOND_READING_LENGTH = 512 << 10;

  /**
   * For repair and guessing, which hold several copies of what they read: a sixteenth of the
   * length, but no less than 512 Ki characters.
   */
  public JsonLimits forSecondReading() {
    return new JsonLimits(
        Math.min(length, Math.max(length / 16, SECOND_READING_LENGTH)),
        depth,
        numberLength,
        values);
  }
}
