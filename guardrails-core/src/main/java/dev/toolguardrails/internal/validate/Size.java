package dev.toolguardrails.internal.validate;

import dev.toolguardrails.internal.text.Text;

/** How many characters, items or fields there may be. */
public record Size(int min, int max) {
  static final Size ANY = new Size(0, Integer.MAX_VALUE);

  static Size read(Keywords schema, String minKeyword, String maxKeyword) {
    Size size = new Size(schema.count(minKeyword, 0), schema.count(maxKeyword, Integer.MAX_VALUE));
    return size.isAny() ? ANY : size;
  }

  public Size and(Size other) {
    int least = Math.max(min, other.min);
    int most = Math.min(max, other.max);
    return new Size(least, most);
  }

  public boolean admits(int count) {
    return count >= min && count <= max;
  }

  boolean admitsNone() {
    return min > max;
  }

  public boolean isAny() {
    return min == 0 && max == Integer.MAX_VALUE;
  }

  public String describe(String noun) {
    if (min == max) {
      return "exactly " + Text.count(min, noun);
    }
    if (max == Integer.MAX_VALUE) {
      return "at least " + Text.count(min, noun);
    }
    return (min == 0 ? "at most " : min + " to ") + Text.count(max, noun);
  }
}
