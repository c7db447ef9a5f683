package dev.toolguardrails.cli.report;

import java.util.Locale;

/** Builds markup in which every value is escaped. */
final class Html {
  private final StringBuilder out = new StringBuilder();

  /** Adds fixed markup. */
  Html add(String markup) {
    out.append(markup);
    return this;
  }

  /** Adds fixed markup, with the next value escaped in place of each {@code {}}. */
  Html add(String markup, Object... values) {
    int from = 0;
    for (Object value : values) {
      int slot = markup.indexOf("{}", from);
      out.append(markup, from, slot).append(escape(value));
      from = slot + 2;
    }
    return add(markup.substring(from));
  }

  @Override
  public String toString() {
    return out.toString();
  }

  private static String escape(Object value) {
    if (value instanceof Double coordinate) {
      return String.format(Locale.ROOT, "%.1f", coordinate);
    }
    return value
        .toString()
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
