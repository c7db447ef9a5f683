package dev.toolguardrails.internal.feedback;

import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.validate.Placeholder;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Words that stand in argument text where a value should: copied placeholders, and JavaScript's and
 * Python's values that JSON lacks.
 *
 * @param quoted the text with a placeholder in quotes for each, so that the rest can be read
 */
record BareWords(String quoted, Set<String> words) {
  private static final Pattern WORD =
      Pattern.compile(
          Placeholder.START
              + "[^>\\n]{0,400}+>|-?\\b(?:Infinity|NaN|inf|nan|undefined)\\b(?= *+[,}\\]\\n])");

  static BareWords in(String text) {
    StringBuilder quoted = new StringBuilder();
    Set<String> words = new LinkedHashSet<>();
    Matcher word = WORD.matcher(text);
    int copied = 0;
    char quote = 0;
    char last = 0;
    for (int at = 0; at < text.length(); ) {
      char c = text.charAt(at);
      if (quote != 0) {
        quote = c == quote ? 0 : quote;
        at += c == '\\' ? 2 : 1;
      } else if (":,[".indexOf(last) >= 0 && word.region(at, text.length()).lookingAt()) {
        words.add(word.group());
        quoted.append(text, copied, at).append(Json.write(placeholder(word.group())));
        copied = word.end();
        at = copied;
      } else {
        quote = c == '"' || c == '\'' ? c : 0;
        at++;
      }
      last = Character.isWhitespace(c) ? last : c;
    }
    return new BareWords(
        copied == 0 ? text : quoted.append(text, copied, text.length()).toString(), words);
  }

  /** The word at which a reader stopped; it may have taken the start for that of null or None. */
  static Optional<String> near(String text, int offset) {
    Matcher word = WORD.matcher(text);
    for (int at = Math.max(0, offset - 1); at <= Math.min(offset, text.length()); at++) {
      if (word.region(at, text.length()).lookingAt()) {
        return Optional.of(word.group());
      }
    }
    return Optional.empty();
  }

  /** Whether a string in {@link #quoted} stands for one of the words. */
  boolean wasBare(String value) {
    return words.contains(value) || value.equals(placeholder(""));
  }

  private static String placeholder(String word) {
    return word.startsWith(Placeholder.START) ? word : Placeholder.START + ">";
  }
}
