package dev.toolguardrails.internal.repair;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.JsonReader;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;

/** Reads JSON with {@link Slip}s in it, and refuses whatever could be read in two ways. */
public final class LenientReader extends JsonReader {
  private static final String FENCE = "```";
  private static final int MOST_ENCODINGS = 3;

  /** A value, and what had to be overlooked to read it. */
  public record Reading(JsonNode value, Set<Slip> slips) {
    boolean isTheOnlyOne() {
      return !slips.contains(Slip.MIXED_LINE_BREAKS);
    }
  }

  private final Set<Slip> slips;
  private boolean sawRawBreak;
  private boolean sawEscapedBreak;

  private LenientReader(String text, JsonLimits limits, Set<Slip> slips) {
    super(text, limits);
    this.slips = slips;
  }

  /**
   * Reads a call's argument text, which may be fenced or encoded as a string.
   *
   * @throws JsonSyntaxException if it has no single reading
   */
  public static Reading arguments(String text, JsonLimits limits) {
    Set<Slip> slips = EnumSet.noneOf(Slip.class);
    JsonNode value = new LenientReader(unfenced(text, slips), limits, slips).document();
    for (int i = 0; i < MOST_ENCODINGS && value.isTextual() && isEncoded(value.textValue()); i++) {
      slips.add(Slip.DOUBLE_ENCODING);
      value = new LenientReader(unfenced(value.textValue(), slips), limits, slips).document();
    }
    return new Reading(value, slips);
  }

  /** The value that a string spells out, if it spells exactly one. */
  static Optional<JsonNode> valueIn(String text, JsonLimits limits) {
    try {
      Set<Slip> slips = EnumSet.noneOf(Slip.class);
      Reading reading = new Reading(new LenientReader(text, limits, slips).document(), slips);
      return Optional.of(reading).filter(Reading::isTheOnlyOne).map(Reading::value);
    } catch (JsonSyntaxException e) {
      return Optional.empty();
    }
  }

  @Override
  protected JsonNode foreignValue(int first) {
    JsonNode value =
        switch (first) {
          case '\'' -> TextNode.valueOf(string('\''));
          case 'T' -> word("True", BooleanNode.TRUE);
          case 'F' -> word("False", BooleanNode.FALSE);
          case 'N' -> word("None", NullNode.instance);
          case '(' -> tuple();
          default -> super.foreignValue(first);
        };
    slips.add(Slip.PYTHON_LITERALS);
    return value;
  }

  @Override
  protected String foreignKey(int first) {
    return first == '\'' ? foreignValue(first).textValue() : super.foreignKey(first);
  }

  @Override
  protected void trailingComma() {
    slips.add(Slip.TRAILING_COMMA);
  }

  @Override
  protected void controlCharacter(char c) {
    if (c != '\n' && c != '\r' && c != '\t') {
      super.controlCharacter(c);
    }
    slips.add(Slip.RAW_LINE_BREAK);
    sawRawBreak |= c == '\n';
    noteMixedBreaks();
  }

  @Override
  protected char escaped(char c, char quote) {
    if (quote == '\'' && c == '/') {
      // Python keeps this backslash and JSON drops it.
      throw unexpected("a string in double quotes");
    }
    sawEscapedBreak |= c == 'n';
    noteMixedBreaks();
    return c == quote ? c : super.escaped(c, quote);
  }

  private void noteMixedBreaks() {
    if (sawRawBreak && sawEscapedBreak) {
      slips.add(Slip.MIXED_LINE_BREAKS);
    }
  }

  /** One value in parentheses may be a tuple or just that value. */
  private JsonNode tuple() {
    JsonNode items = array(')');
    if (items.size() == 1) {
      throw unexpected("square brackets in place of parentheses");
    }
    return items;
  }

  private static boolean isEncoded(String text) {
    String start = text.stripLeading();
    return start.startsWith("{") || start.startsWith("\"{") || start.startsWith(FENCE);
  }

  private static String unfenced(String text, Set<Slip> slips) {
    String whole = text.strip();
    if (!whole.startsWith(FENCE)) {
      return text;
    }
    int start = FENCE.length();
    while (start < whole.length() && Character.isLetter(whole.charAt(start))) {
      start++;
    }
    int end = whole.length() - FENCE.length();
    if (start > end || !whole.endsWith(FENCE)) {
      return text;
    }
    slips.add(Slip.CODE_FENCE);
    return whole.substring(start, end);
  }
}
