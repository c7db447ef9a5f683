package dev.toolguardrails.cli.recording;

import dev.toolguardrails.cli.json.RawJson;
import dev.toolguardrails.internal.json.Json;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;

/** Reads Python's {@code str()} of a dictionary, which is how LangChain traces a tool's input. */
final class PythonLiteral {
  private static final Map<String, String> WORDS =
      Map.of("True", "true", "False", "false", "None", "null");
  private static final Map<Character, Integer> HEX_DIGITS = Map.of('x', 2, 'u', 4, 'U', 8);

  private final String text;
  private int at;

  private PythonLiteral(String text) {
    this.text = text;
  }

  /** The same value as JSON; empty if the text is anything else. */
  static Optional<RawJson> toJson(String text) {
    try {
      return text.startsWith("{'")
          ? RawJson.parse(new PythonLiteral(text).translate())
          : Optional.empty();
    } catch (IndexOutOfBoundsException | IllegalArgumentException cutOffOrBadEscape) {
      return Optional.empty();
    }
  }

  private String translate() {
    StringBuilder json = new StringBuilder();
    while (at < text.length()) {
      int start = at;
      char c = text.charAt(at++);
      if (c == '\'' || c == '"') {
        json.append(Json.write(string(c)));
      } else {
        while (Character.isLetter(c) && Character.isLetter(text.charAt(at))) {
          at++;
        }
        String word = text.substring(start, at);
        json.append(WORDS.getOrDefault(word, word));
      }
    }
    return json.toString();
  }

  private String string(char quote) {
    StringBuilder string = new StringBuilder();
    for (char c = text.charAt(at++); c != quote; c = text.charAt(at++)) {
      string.appendCodePoint(c == '\\' ? escaped(text.charAt(at++)) : c);
    }
    return string.toString();
  }

  private int escaped(char c) {
    Integer digits = HEX_DIGITS.get(c);
    if (digits != null) {
      at += digits;
      return HexFormat.fromHexDigits(text, at - digits, at);
    }
    return switch (c) {
      case 'n' -> '\n';
      case 'r' -> '\r';
      case 't' -> '\t';
      default -> c;
    };
  }
}
