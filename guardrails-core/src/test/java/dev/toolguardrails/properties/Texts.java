package dev.toolguardrails.properties;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.function.UnaryOperator;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** Argument text as models send it: right, nearly right, or nothing like it. */
final class Texts {
  private static final List<String> TOKENS =
      List.of(
          "{",
          "}",
          "[",
          "]",
          "(",
          ")",
          ",",
          ":",
          "\"",
          "'",
          "\\",
          "\\u00e9",
          "\\ud83d",
          "\\u12",
          "\\n",
          "\\/",
          "\\x",
          "\"a\"",
          "\"a\":",
          "0",
          "1",
          "-",
          "+",
          ".",
          "e",
          "E-2",
          "true",
          "null",
          "True",
          "None",
          "NaN",
          " ",
          "\n",
          "\t",
          "\f",
          "\0",
          "\u007f",
          "\u00a0",
          "\ufeff",
          "\ud83d",
          "😀",
          "//",
          "```",
          "</parameter>",
          "<|call|>",
          "9223372036854775808",
          "2147483648");

  private static final List<UnaryOperator<String>> HABITS =
      List.of(
          json -> "```json\n" + json + "\n```",
          json -> TextNode.valueOf(json).toString(),
          json -> "{\"arguments\":" + json + "}",
          json -> json.replace('"', '\'').replace("true", "True").replace("null", "None"),
          json -> json.replace("}", ",}"),
          json -> json.replace("\"a\"", "\"A\""),
          json -> json.replaceAll(":(\\d+|true|false)([,}])", ":\"$1\"$2"),
          json -> json + json);

  private Texts() {}

  static Arbitrary<String> wellFormed() {
    return Values.arbitrary(values -> values.object(Values.KEYS, () -> values.any(2)))
        .map(JsonNode::toString);
  }

  static Arbitrary<String> withBadHabits() {
    return Combinators.combine(wellFormed(), Arbitraries.of(HABITS).list().ofMaxSize(2))
        .as(
            (json, habits) -> {
              String text = json;
              for (UnaryOperator<String> habit : habits) {
                text = habit.apply(text);
              }
              return text;
            });
  }

  static Arbitrary<String> any() {
    return Arbitraries.oneOf(
        wellFormed(), withBadHabits(), damaged(wellFormed()), damaged(withBadHabits()), noise(8));
  }

  static Arbitrary<String> noise(int maxTokens) {
    return Arbitraries.of(TOKENS)
        .list()
        .ofMaxSize(maxTokens)
        .map(tokens -> String.join("", tokens));
  }

  private static Arbitrary<String> damaged(Arbitrary<String> texts) {
    return Combinators.combine(
            texts,
            Arbitraries.integers().between(0, 999),
            Arbitraries.of(0, 0, 1, 2, 999),
            noise(2))
        .as(
            (text, place, removed, inserted) -> {
              int start = place % (text.length() + 1);
              int end = Math.min(start + removed, text.length());
              return text.substring(0, start) + inserted + text.substring(end);
            });
  }
}
