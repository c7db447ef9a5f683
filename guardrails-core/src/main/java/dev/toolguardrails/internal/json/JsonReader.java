package dev.toolguardrails.internal.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.JsonSyntaxException.Kind;
import dev.toolguardrails.internal.text.Text;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Reads exactly one JSON value: no duplicate keys, no trailing text, exact numbers.
 *
 * <p>Jackson's parser is not used because its set-up and tokenising alone take most of a check's
 * time budget, and because repair must widen the grammar by precise steps, which a subclass does
 * through the protected methods. A property test holds this reader to Jackson's reading.
 */
public class JsonReader {
  private static final int END = -1;
  private static final int LONG_DIGITS = 18;
  private static final int MAX_SCALE = 1_000_000_000;

  private final String text;
  private final JsonLimits limits;
  private int at;
  private int depth;
  private int values;

  protected JsonReader(String text, JsonLimits limits) {
    this.text = text;
    this.limits = limits;
  }

  /**
   * Reads the text.
   *
   * @throws JsonSyntaxException if it is not one JSON value within the limits
   */
  public static JsonNode read(String text, JsonLimits limits) {
    return new JsonReader(text, limits).document();
  }

  /** A value, and the index of the first character after it that is not white space. */
  public record Prefix(JsonNode value, int end) {}

  /** Reads the value that starts at an index, whatever follows it. */
  public static Prefix readPrefix(String text, int start, JsonLimits limits) {
    JsonReader reader = new JsonReader(text, limits);
    reader.at = start;
    JsonNode value = reader.value();
    return new Prefix(value, reader.peek() == END ? text.length() : reader.at);
  }

  protected final JsonNode document() {
    if (text.length() > limits.length()) {
      throw failure(
          Kind.TOO_LARGE, text.length() + " characters, over the limit of " + limits.length());
    }
    JsonNode value = value();
    if (peek() != END) {
      throw failure(Kind.TRAILING_TEXT, "more text follows the JSON value");
    }
    return value;
  }

  /** Reads a value that starts with a character no JSON value starts with. */
  protected JsonNode foreignValue(int first) {
    throw unexpected("a value");
  }

  /** Reads a key that does not start with a double quote. */
  protected String foreignKey(int first) {
    throw unexpected("a key in double quotes");
  }

  /** Meets a comma before a closing bracket. */
  protected void trailingComma() {
    throw unexpected("another entry after the comma");
  }

  /** Meets an unescaped control character in a string. */
  protected void controlCharacter(char c) {
    throw unexpected("an escape such as \\n in place of a raw control character");
  }

  /** Returns the character that a backslash and {@code c} stand for inside the given quotes. */
  protected char escaped(char c, char quote) {
    return switch (c) {
      case '"', '\\', '/' -> c;
      case 'b' -> '\b';
      case 'f' -> '\f';
      case 'n' -> '\n';
      case 'r' -> '\r';
      case 't' -> '\t';
      case 'u' -> unicodeEscape();
      default -> throw failure(Kind.UNEXPECTED, "invalid escape; write a backslash as \\\\");
    };
  }

  private JsonNode value() {
    if (++values > limits.values()) {
      throw failure(Kind.TOO_LARGE, "more values than the limit of " + limits.values());
    }
    int first = peek();
    return switch (first) {
      case '"' -> TextNode.valueOf(string('"'));
      case '{' -> object();
      case '[' -> array(']');
      case 't' -> word("true", BooleanNode.TRUE);
      case 'f' -> word("false", BooleanNode.FALSE);
      case 'n' -> word("null", NullNode.instance);
      case '-', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9' -> number();
      default -> foreignValue(first);
    };
  }

  private ObjectNode object() {
    Map<String, JsonNode> fields = new FewFields();
    for (boolean more = open('}'); more; more = next('}')) {
      int first = peek();
      String key = first == '"' ? string('"') : foreignKey(first);
      if (peek() != ':') {
        throw unexpected("a colon");
      }
      at++;
      if (fields.size() == FewFields.MOST) {
        fields = new LinkedHashMap<>(fields);
      }
      if (fields.put(key, value()) != null) {
        throw failure(Kind.DUPLICATE_KEY, "the key " + Text.quote(key, 60) + " appears twice");
      }
    }
    return new ObjectNode(JsonNodeFactory.instance, fields);
  }

  protected final ArrayNode array(char close) {
    ArrayNode array = Json.array();
    for (boolean more = open(close); more; more = next(close)) {
      array.add(value());
    }
    return array;
  }

  private boolean open(char close) {
    if (++depth > limits.depth()) {
      throw failure(Kind.TOO_LARGE, "nested deeper than the limit of " + limits.depth());
    }
    at++;
    return !close(close);
  }

  private boolean next(char close) {
    if (peek() != ',') {
      if (close(close)) {
        return false;
      }
      throw unexpected("a comma or " + close);
    }
    at++;
    if (peek() != close) {
      return true;
    }
    trailingComma();
    return !close(close);
  }

  private boolean close(char close) {
    if (peek() != close) {
      return false;
    }
    at++;
    depth--;
    return true;
  }

  protected final String string(char quote) {
    int start = ++at;
    int end = plainRunEnd(quote);
    if (end < text.length() && text.charAt(end) == quote) {
      at = end + 1;
      return text.substring(start, end);
    }
    StringBuilder out = new StringBuilder(end - start + 16);
    while (true) {
      out.append(text, at, end);
      at = end;
      char c = take();
      if (c == quote) {
        return out.toString();
      }
      if (c == '\\') {
        out.append(escaped(take(), quote));
      } else {
        at--;
        controlCharacter(c);
        out.append(take());
      }
      end = plainRunEnd(quote);
    }
  }

  private int plainRunEnd(char quote) {
    String source = text;
    for (int i = at; i < source.length(); i++) {
      char c = source.charAt(i);
      if (c == quote || c == '\\' || c < ' ') {
        return i;
      }
    }
    return source.length();
  }

  private char unicodeEscape() {
    int unit = 0;
    for (int i = 0; i < 4; i++) {
      char digit = take();
      if (!HexFormat.isHexDigit(digit)) {
        throw failure(Kind.UNEXPECTED, "expected four hex digits after \\u");
      }
      unit = unit * 16 + HexFormat.fromHexDigit(digit);
    }
    return (char) unit;
  }

  private JsonNode number() {
    int start = at;
    skip('-');
    if (!skip('0')) {
      digits();
    }
    int integerEnd = at;
    if (skip('.')) {
      digits();
    }
    if (skip('e') || skip('E')) {
      if (!skip('+')) {
        skip('-');
      }
      digits();
    }
    if (at - start > limits.numberLength()) {
      throw failure(
          Kind.TOO_LARGE,
          "a number is longer than the limit of " + limits.numberLength() + " characters");
    }
    return at == integerEnd ? integer(start) : decimal(start);
  }

  private JsonNode integer(int start) {
    if (at - start > LONG_DIGITS) {
      BigInteger value = new BigInteger(text.substring(start, at));
      return value.bitLength() < Long.SIZE
          ? LongNode.valueOf(value.longValue())
          : BigIntegerNode.valueOf(value);
    }
    long value = Long.parseLong(text, start, at, 10);
    return value == (int) value ? IntNode.valueOf((int) value) : LongNode.valueOf(value);
  }

  private JsonNode decimal(int start) {
    try {
      BigDecimal value = new BigDecimal(text.substring(start, at));
      if (Math.abs((long) value.scale()) <= MAX_SCALE) {
        return DecimalNode.valueOf(value);
      }
      throw exponentTooLarge();
    } catch (NumberFormatException e) {
      throw exponentTooLarge();
    }
  }

  private JsonSyntaxException exponentTooLarge() {
    return failure(Kind.TOO_LARGE, "a number's exponent is beyond " + MAX_SCALE);
  }

  private void digits() {
    int start = at;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    if (at == start) {
      throw unexpected("a digit");
    }
  }

  protected final JsonNode word(String word, JsonNode value) {
    if (text.startsWith(word, at)) {
      at += word.length();
      return value;
    }
    if (word.regionMatches(0, text, at, text.length() - at)) {
      at = text.length();
    }
    throw unexpected("a value");
  }

  private boolean skip(char c) {
    boolean found = at < text.length() && text.charAt(at) == c;
    at += found ? 1 : 0;
    return found;
  }

  private char take() {
    if (at == text.length()) {
      throw unexpected("more text");
    }
    return text.charAt(at++);
  }

  /** Skips white space and returns the next character without taking it. */
  private int peek() {
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c > ' ' || (c != ' ' && c != '\n' && c != '\r' && c != '\t')) {
        return c;
      }
    }
    return END;
  }

  protected final JsonSyntaxException unexpected(String expected) {
    return at >= text.length()
        ? failure(Kind.CUT_OFF, "the text ends before the JSON is complete")
        : failure(Kind.UNEXPECTED, "expected " + expected);
  }

  private JsonSyntaxException failure(Kind kind, String message) {
    return new JsonSyntaxException(kind, at, message);
  }
}
