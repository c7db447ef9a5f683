package dev.toolguardrails.internal.pattern;

/** A way through a text, by code points. A lone surrogate counts as one. */
enum Direction {
  FORWARD,
  BACKWARD;

  /** What {@link #read} gives at the edge of the text; no {@link CharSet} contains it. */
  static final int END = -1;

  int read(String text, int position) {
    if (this == FORWARD) {
      return position < text.length() ? text.codePointAt(position) : END;
    }
    return position > 0 ? text.codePointBefore(position) : END;
  }

  int skip(int position, int codePoint) {
    int width = Character.charCount(codePoint);
    return this == FORWARD ? position + width : position - width;
  }

  Direction opposite() {
    return this == FORWARD ? BACKWARD : FORWARD;
  }

  /** Returns which of {@code size} parts is met as the {@code nth} on this way. */
  int index(int nth, int size) {
    return this == FORWARD ? nth : size - 1 - nth;
  }
}
