package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import java.util.Comparator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes the application's own words about a value fit for a message. */
final class Reasons {
  private static final int LONGEST = 200;
  private static final int MOST_READ = 20_000;
  private static final int SHORTEST_HIDDEN = 3;

  private Reasons() {}

  /** The reason on one line, less any of the given values that it quotes, which may be secret. */
  static String withoutValues(String reason, JsonNode given) {
    if (reason.length() > MOST_READ) {
      return "…";
    }
    String rest = reason;
    for (String value :
        texts(given).sorted(Comparator.comparingInt(text -> -text.length())).toList()) {
      if (value.length() >= SHORTEST_HIDDEN && value.length() <= rest.length()) {
        rest = hide(value, rest);
      }
    }
    return Text.line(rest, LONGEST).replaceFirst("\\.$", "");
  }

  /** A short value is hidden only as a word of its own, so that other words stay whole. */
  private static String hide(String value, String text) {
    String quoted = Pattern.quote(value);
    String regex = value.length() < 6 ? "(?<!\\w)" + quoted + "(?!\\w)" : quoted;
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE)
        .matcher(text)
        .replaceAll("…");
  }

  private static Stream<String> texts(JsonNode value) {
    if (value.isContainerNode()) {
      return Json.values(value).flatMap(Reasons::texts).distinct();
    }
    return value.isTextual() || value.isNumber()
        ? Stream.of(value.asText().strip())
        : Stream.empty();
  }
}
