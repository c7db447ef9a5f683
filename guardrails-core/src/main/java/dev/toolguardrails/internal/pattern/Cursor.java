package dev.toolguardrails.internal.pattern;

/** A reading position in the source of a pattern. */
final class Cursor {
  private final String source;
  private int position;

  Cursor(String source) {
    this.source = source;
  }

  int position() {
    return position;
  }

  void moveTo(int position) {
    this.position = position;
  }

  String takenSince(int start) {
    return source.substring(start, position);
  }

  boolean atEnd() {
    return position == source.length();
  }

  /** Returns the next code point without taking it, or {@link Direction#END}. */
  int peek() {
    return Direction.FORWARD.read(source, position);
  }

  int next() {
    if (atEnd()) {
      throw error("unexpected end");
    }
    int codePoint = peek();
    position += Character.charCount(codePoint);
    return codePoint;
  }

  boolean sees(String text) {
    return source.startsWith(text, position);
  }

  boolean take(String text) {
    boolean seen = sees(text);
    position += seen ? text.length() : 0;
    return seen;
  }

  /** Takes everything up to and including {@code end}, and returns what came before it. */
  String takeUntil(char end) {
    int index = source.indexOf(end, position);
    if (index < 0) {
      throw error("missing " + end);
    }
    String text = source.substring(position, index);
    position = index + 1;
    return text;
  }

  /** Takes up to {@code maxDigits} digits. Returns -1 if there are none; never overflows. */
  int takeNumber(int radix, int maxDigits) {
    long value = -1;
    for (int i = 0; i < maxDigits && peek() < 0x80 && Character.digit(peek(), radix) >= 0; i++) {
      value = Math.max(value, 0) * radix + Character.digit(next(), radix);
      value = Math.min(value, Integer.MAX_VALUE);
    }
    return (int) value;
  }

  int takeNumber(int radix) {
    return takeNumber(radix, Integer.MAX_VALUE);
  }

  IllegalArgumentException error(String reason) {
    return new IllegalArgumentException(reason + " at index " + position);
  }
}
