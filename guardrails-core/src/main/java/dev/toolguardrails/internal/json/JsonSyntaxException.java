package dev.toolguardrails.internal.json;

/** Text that is not exactly one JSON value within the limits. The message never echoes values. */
public final class JsonSyntaxException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** What is wrong with the text. */
  public enum Kind {
    CUT_OFF,
    TRAILING_TEXT,
    DUPLICATE_KEY,
    UNEXPECTED,
    TOO_LARGE
  }

  private final Kind kind;
  private final int offset;

  JsonSyntaxException(Kind kind, int offset, String message) {
    super(message);
    this.kind = kind;
    this.offset = offset;
  }

  public Kind kind() {
    return kind;
  }

  /** The index of the character at which reading stopped. */
  public int offset() {
    return offset;
  }

  /** The line of the text at which reading stopped, from 1. */
  public long lineIn(String text) {
    return 1 + text.chars().limit(offset).filter(c -> c == '\n').count();
  }
}
