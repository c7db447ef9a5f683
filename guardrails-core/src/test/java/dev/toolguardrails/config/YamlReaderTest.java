package dev.toolguardrails.config;

import static dev.toolguardrails.config.Configs.fault;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.toolguardrails.internal.json.Json;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class YamlReaderTest {
  @Test
  void typesPlainScalarsAsJsonWould() {
    assertThat(json("a: [no, on, 007, 1_000, 12:30, 2026-01-01, '1', 1, -2.5, True, ~, null]"))
        .isEqualTo(
            "{\"a\":[\"no\",\"on\",\"007\",\"1_000\",\"12:30\",\"2026-01-01\",\"1\",1,-2.5,true,"
                + "null,null]}");
  }

  @Test
  void readsJsonWithTabsAndEveryEscape() {
    assertThat(json("{\n\t\"a\":\t\"\\/\\t\\u00e9\\ud83d\\ude00\",\n\t\"b\":\n{\"c\":1}\n}"))
        .isEqualTo("{\"a\":\"/\\té😀\",\"b\":{\"c\":1}}");
  }

  @Test
  void keepsEveryCharacterOfAJsonString() {
    String text = "a \u0085 b \u2028 \u007f 😀";

    assertThat(YamlReader.read("{\"a\":\"\\\\/" + text + "\"}").root().get("a").text())
        .isEqualTo("\\/" + text);
  }

  @Test
  void readsAnEmojiWhereverTheBufferEnds() {
    for (int length = 1010; length < 1030; length++) {
      String text = "x".repeat(length) + "😀";
      assertThat(YamlReader.read("a: " + text).root().get("a").text()).isEqualTo(text);
    }
  }

  @Test
  void mergesAnchorsWithOwnKeysWinning() {
    assertThat(json("a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {<<: [*a, *b], x: 3}"))
        .endsWith("\"c\":{\"x\":3,\"y\":1,\"z\":2}}");
  }

  @Test
  void refusesAliasesThatMultiply() {
    StringBuilder yaml = new StringBuilder("a0: &a0 [x, x]\n");
    for (int i = 1; i < 40; i++) {
      yaml.append("a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1));
    }
    assertThat(fault(yaml.toString()))
        .isEqualTo("line 18: there are over a million values, counting each use of an alias");
  }

  @Test
  void refusesDeepNestingWrittenOutOrBuiltOfAliases() {
    StringBuilder chain = new StringBuilder("a0: &a0 x\n");
    for (int i = 1; i < 200; i++) {
      chain.append("a%d: &a%d [*a%d]\n".formatted(i, i, i - 1));
    }
    assertThat(fault("[".repeat(1_000))).isEqualTo("line 1: values are nested more than 128 deep");
    assertThat(fault(chain.toString())).isEqualTo("line 129: values are nested more than 128 deep");
  }

  @ParameterizedTest
  @MethodSource
  void explainsBrokenText(String text, String message) {
    assertThat(fault(text)).isEqualTo(message);
  }

  static Stream<Arguments> explainsBrokenText() {
    String invalid = "line 2: not valid YAML or JSON: ";
    String quoteIt = "put a value that starts with *, &, !, @ or % in quotes";
    return Stream.of(
        arguments(
            "# nothing\n", "line 1: the configuration is empty; start it with \"version: 1\""),
        arguments("a: 1\na: 2", "line 2: \"a\" is already on line 1; merge the two"),
        arguments(
            "a: 1\n---\nb: 2", "line 2: a second document starts here; keep one in each file"),
        arguments("a:\n\tb: 1", invalid + "found a tab; use spaces"),
        arguments(
            "a: 1\nb: [*]", invalid + "found a character that cannot start a value; " + quoteIt),
        arguments("a: 1\nb: [*_file]", "line 2: no anchor is named _file; " + quoteIt),
        arguments("a: &a [*a]", "line 1: no anchor is named a; " + quoteIt),
        arguments("a: !!java.io.File x", "line 1: YAML tags are not supported; " + quoteIt),
        arguments("[a]: 1", "line 1: a key must be text; put it in quotes"),
        arguments("a: 1\nb: \u0000", "line 2: the character \"\\u0000\" is not allowed; remove it"),
        arguments(
            "a: 1\nb: \"\\d\"",
            invalid
                + "found unknown escape character d(100); put text with backslashes in single"
                + " quotes"),
        arguments(
            "a: 1\nb: [items[].sku]",
            invalid + "expected ',' or ']', but got [; put a path such as items[].sku in quotes"),
        arguments(
            "a: 'redis://:secret@host\nb: 1",
            invalid
                + "found unexpected end of stream; check the indentation, quotes and brackets from"
                + " line 1 on"));
  }

  private static String json(String yaml) {
    return Json.write(YamlReader.read(yaml).root().json());
  }
}
