package dev.toolguardrails.internal.text;

import java.util.HexFormat;

/** Makes text from a model or a tool definition safe to put on one line of a message or log. */
public final class Text {
  private static final int NAME_LENGTH = 80;

  private Text() {}

  /** The text clipped to {@code max} characters, escaped, in double quotes. */
  public static String quote(String text, int max) {
    return '"' + escape(clip(text, max)) + '"';
  }

  /** A tool or field name as it is, if it is plain; otherwise quoted. */
  public static String name(String name) {
    boolean plain =
        !name.isEmpty()
            && name.length() <= NAME_LENGTH
            && name.codePoints().allMatch(Text::isPlain);
    return plain ? name : quote(name, NAME_LENGTH);
  }

  /** Prose on one line: runs of white space and invisible characters become one space. */
  public static String line(String text, int max) {
    StringBuilder line = new StringBuilder();
    clip(text.strip(), max)
        .codePoints()
        .forEach(
            c -> {
              if (!isHidden(c) && c != ' ') {
                line.appendCodePoint(c);
              } else if (!line.isEmpty() && line.charAt(line.length() - 1) != ' ') {
                line.append(' ');
              }
            });
    return line.toString();
  }

  /** At most {@code max} characters, and an ellipsis if there were more. */
  public static String clip(String text, int max) {
    if (text.length() <= max) {
      return text;
    }
    return text.substring(0, Character.isHighSurrogate(text.charAt(max - 1)) ? max - 1 : max) + "…";
  }

  /** The inside of a JSON string, with invisible characters and lone surrogates escaped too. */
  public static String escape(String text) {
    StringBuilder out = new StringBuilder(text.length());
    escape(text, out);
    return out.toString();
  }

  /** Appends what {@link #escape(String)} returns. */
  public static void escape(String text, StringBuilder out) {
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      switch (c) {
        case '"' -> out.append("\\\"");
        case '\\' -> out.append("\\\\");
        case '\n' -> out.append("\\n");
        case '\r' -> out.append("\\r");
        case '\t' -> out.append("\\t");
        default -> appendVisibly(c, out);
      }
    }
  }

  /** Whether the text is empty or holds only white space, no-break and zero-width included. */
  public static boolean isBlank(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c > ' ' && c < 0x85) {
        return false;
      }
      if (!Character.isWhitespace(c)
          && !Character.isSpaceChar(c)
          && c != 0x85
          && c != 0x200B
          && c != 0xFEFF) {
        return false;
      }
    }
    return true;
  }

  /** "1 item", "2 items". */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  private static void appendVisibly(int c, StringBuilder out) {
    if (!isHidden(c)) {
      out.appendCodePoint(c);
      return;
    }
    for (char unit : Character.toChars(c)) {
      out.append("\\u").append(HexFormat.of().toHexDigits(unit));
    }
  }

  private static boolean isHidden(int c) {
    if (c >= ' ' && c < 0x7F) {
      return false;
    }
    return switch (Character.getType(c)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.SURROGATE,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          true;
      default -> false;
    };
  }

  private static boolean isPlain(int c) {
    return Character.isLetterOrDigit(c) || "_-.:/$@".indexOf(c) >= 0;
  }
}
