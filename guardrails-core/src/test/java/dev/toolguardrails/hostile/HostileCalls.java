package dev.toolguardrails.hostile;

import static dev.toolguardrails.hostile.HostileCall.TOOL;
import static dev.toolguardrails.hostile.HostileCall.ofArguments;
import static dev.toolguardrails.hostile.HostileCall.ofBatch;
import static dev.toolguardrails.hostile.HostileCall.ofValue;

import dev.toolguardrails.hook.ToolCall;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** The calls that {@link SmallHeapTest} sends, and the program that sends them. */
final class HostileCalls {
  private static final int MAX_LENGTH = 8 << 20;
  private static final int MAX_STRING = MAX_LENGTH - "{\"v\":\"\"}".length();
  private static final int MAX_REPAIRED = 512 << 10;
  private static final int MAX_VALUES = 250_000;
  private static final int MANY = 100_000;

  private static final String ALLOW = "ALLOW";
  private static final String TOO_LARGE = "INPUT_TOO_LARGE";
  private static final String MALFORMED = "MALFORMED_ARGUMENTS";
  private static final String MISSING = "MISSING_REQUIRED_FIELD";
  private static final String UNKNOWN_FIELDS = "UNKNOWN_FIELDS";
  private static final String BAD_TYPE = "INVALID_FIELD_TYPE";
  private static final String BAD_VALUE = "INVALID_FIELD_VALUE";

  private static final String ANY = "{}";
  private static final String STRING = "{\"type\":\"string\"}";
  private static final String UNIQUE = "{\"uniqueItems\":true}";
  private static final String SELF = "{\"$ref\":\"#/properties/v\"}";

  private HostileCalls() {}

  /**
   * Prints the verdict of each call under each set-up, or of those whose title holds an argument.
   */
  public static void main(String[] args) {
    for (HostileCall call : all()) {
      if (args.length == 0 || call.title().contains(args[0])) {
        for (Setup setup : Setup.values()) {
          System.out.println(call.line(setup, call.verdict(setup)));
        }
      }
    }
  }

  static List<HostileCall> all() {
    return Stream.of(
            limits(),
            largeCalls(),
            fullHeaps(),
            largeRepairs(),
            batches(),
            malformedText(),
            markup(),
            numbers(),
            patterns(),
            recursion())
        .flatMap(List::stream)
        .toList();
  }

  private static List<HostileCall> limits() {
    return List.of(
        ofValue("arguments at the limit", STRING, () -> string("a", MAX_STRING), ALLOW),
        ofValue("wide characters at the limit", STRING, () -> string("語", MAX_STRING), ALLOW),
        ofValue("arguments over the limit", STRING, () -> string("a", MAX_STRING + 1), TOO_LARGE),
        ofValue("nesting at the limit", ANY, () -> nested("[", "1", "]", 63), ALLOW),
        ofValue("nesting over the limit", ANY, () -> nested("[", "1", "]", 64), TOO_LARGE),
        ofValue("a million open brackets", ANY, () -> "[".repeat(1_000_000), TOO_LARGE),
        ofValue(
            "a million nested objects",
            ANY,
            () -> nested("{\"a\":", "1", "}", 1_000_000),
            TOO_LARGE),
        ofValue("a number at the limit", ANY, () -> "9".repeat(1_000), ALLOW),
        ofValue("a number over the limit", ANY, () -> "9".repeat(1_001), TOO_LARGE),
        ofValue("a number of millions of digits", ANY, () -> "9".repeat(MAX_STRING), TOO_LARGE),
        ofValue(
            "millions of empty objects", ANY, () -> array(MAX_STRING / 3, i -> "{}"), TOO_LARGE),
        ofValue("millions of decimals", ANY, () -> array(MAX_STRING / 4, i -> "1.5"), TOO_LARGE),
        ofValue("values at the limit", ANY, () -> array(MAX_VALUES - 2, i -> "1.5"), ALLOW),
        ofValue("values over the limit", ANY, () -> array(MAX_VALUES - 1, i -> "1.5"), TOO_LARGE),
        new HostileCall("a name at the limit", ANY, () -> named(512), "UNKNOWN_TOOL"),
        new HostileCall("a name over the limit", ANY, () -> named(513), TOO_LARGE),
        new HostileCall(
            "a name of millions of characters", ANY, () -> named(MAX_LENGTH), TOO_LARGE),
        new HostileCall("a map that holds itself", ANY, HostileCalls::circular, TOO_LARGE));
  }

  private static List<HostileCall> largeCalls() {
    String rows =
        "{\"items\":{\"properties\":{\"id\":{\"type\":\"integer\"}},\"required\":[\"id\"]}}";
    String closed = "{\"properties\":{\"name\":{},\"title\":{}}}";
    return List.of(
        ofValue("many rows", rows, () -> array(MANY, i -> "{\"id\":" + i + "}"), ALLOW),
        ofValue("many rows that lack a field", rows, () -> array(MANY, i -> "{}"), MISSING),
        ofValue(
            "many rows of the wrong type",
            rows,
            () -> array(MANY, i -> "{\"id\":\"x\"}"),
            BAD_TYPE),
        ofValue("many unknown keys", closed, () -> object(MANY, i -> "name" + i), UNKNOWN_FIELDS),
        ofValue(
            "one huge unknown key",
            closed,
            () -> object(1, i -> "k".repeat(8_000_000)),
            UNKNOWN_FIELDS),
        ofValue(
            "a huge value for an enum",
            "{\"enum\":[\"a\"]}",
            () -> string("b", MAX_STRING),
            BAD_VALUE),
        ofValue("many unique items", UNIQUE, () -> array(MANY, i -> "{\"a\":" + i + "}"), ALLOW),
        ofValue(
            "many items and one twin",
            UNIQUE,
            () -> array(MANY, i -> "" + i % (MANY - 1)),
            BAD_VALUE),
        ofValue(
            "unique items of one hash",
            UNIQUE,
            () -> array(MANY, i -> string(colliding(i), 1)),
            ALLOW),
        ofValue("keys of one hash", ANY, () -> object(MANY, HostileCalls::colliding), ALLOW),
        ofValue(
            "unique long numbers",
            UNIQUE,
            () -> array(8_000, i -> (i + 1) + "0".repeat(990)),
            ALLOW));
  }

  private static List<HostileCall> markup() {
    return List.of(
        ofValue("a page of tags", STRING, () -> string("<p>a</p>", MAX_STRING / 8), ALLOW),
        ofValue(
            "tokens after a lone backtick",
            STRING,
            () -> "\"`" + "<|a ".repeat(MANY * 5) + '"',
            ALLOW),
        ofValue("tags that never close", STRING, () -> string("<parameter=a>", MANY * 5), ALLOW),
        ofValue("many leaks", ANY, () -> array(MANY, i -> "\"a<|call|>\""), BAD_VALUE),
        ofValue("many marked blanks", ANY, () -> array(MANY, i -> "\"<BLANK>\""), ALLOW));
  }

  /** Calls within the limits that take the most memory. */
  private static List<HostileCall> fullHeaps() {
    String branches = joined(10, i -> "{\"$ref\":\"#/$defs/d" + i + "\"}");
    String definitions = joined(10, i -> "\"d" + i + "\":{\"required\":[\"k" + i + "\"]}");
    return List.of(
        ofValue("the largest tree", ANY, HostileCalls::largestTree, ALLOW),
        ofValue(
            "the largest tree with a fault",
            "{\"maxItems\":1}",
            HostileCalls::largestTree,
            BAD_VALUE),
        ofArguments("the largest tree as the arguments", ANY, HostileCalls::largestTree, MALFORMED),
        new HostileCall(
                "the largest tree for an unknown tool",
                ANY,
                () -> ToolCall.of("Store", "{\"v\":" + largestTree() + "}"),
                "UNKNOWN_TOOL")
            .repairedTo(ALLOW),
        ofValue(
            "a secret in every object",
            ANY,
            () -> array(MAX_VALUES / 2 - 1, i -> "{\"pin\":1}"),
            ALLOW),
        ofValue("invisible characters", STRING, () -> string("\u200d", MAX_STRING), ALLOW),
        ofValue(
            "a key of millions of words", ANY, () -> object(1, i -> "a_".repeat(4_000_000)), ALLOW),
        ofValue(
            "millions of objects inside a string",
            STRING,
            () -> string(array(2_000_000, i -> "{}"), 1),
            ALLOW),
        ofArguments(
            "many rows against many references",
            "{\"properties\":{\"v\":{\"items\":{\"anyOf\":[%s]}}},\"$defs\":{%s}}"
                .formatted(branches, definitions),
            () -> "{\"v\":" + array(MANY, i -> "{\"k9\":1}") + "}",
            ALLOW));
  }

  private static List<HostileCall> largeRepairs() {
    String numberAndText = "{\"properties\":{\"n\":{\"type\":\"integer\"},\"v\":{}}}";
    String lists = "{\"items\":{\"type\":\"array\"}}";
    return List.of(
        ofArguments(
                "the longest text that is repaired",
                numberAndText,
                () -> quotedNumberBeside(string("\u200d", MAX_REPAIRED - 16)),
                BAD_TYPE)
            .repairedTo(ALLOW),
        ofArguments(
            "text too long to repair",
            numberAndText,
            () -> quotedNumberBeside(string("\u200d", MAX_REPAIRED - 15)),
            BAD_TYPE),
        ofArguments(
                "the largest tree that is repaired",
                numberAndText,
                () ->
                    quotedNumberBeside(
                        array(MAX_REPAIRED / 300, i -> nested("{\"a\":", "1", "}", 49))),
                BAD_TYPE)
            .repairedTo(ALLOW),
        ofArguments(
            "a quoted number beside the largest tree",
            numberAndText,
            () -> quotedNumberBeside(largestTree()),
            BAD_TYPE),
        ofValue(
            "strings that each hold many objects",
            lists,
            () -> array(13, i -> string(array(200_000, j -> "{}"), 1)),
            BAD_TYPE));
  }

  private static String quotedNumberBeside(String value) {
    return "{\"n\":\"1\",\"v\":" + value + "}";
  }

  private static List<HostileCall> batches() {
    return List.of(
        ofBatch("a batch at the limit", ANY, 1_000, () -> object(200, i -> "k" + i), ALLOW),
        ofBatch("a batch over the limit", ANY, 1_001, () -> "{}", TOO_LARGE),
        ofBatch(
            "a batch of bad calls",
            "{\"required\":[\"v\"]}",
            1_000,
            () -> object(200, i -> "k" + i),
            MISSING),
        ofBatch(
            "a batch with long text",
            ANY,
            1,
            () -> "{\"v\":" + string("語", MAX_STRING / 2) + "}",
            ALLOW));
  }

  private static List<HostileCall> malformedText() {
    String needsText =
        "{\"properties\":{\"v\":" + STRING + ",\"w\":{}},\"required\":[\"v\",\"w\"]}";
    return List.of(
        ofArguments(
            "huge cut-off text", ANY, () -> "{\"v\":\"" + "語".repeat(MAX_STRING), MALFORMED),
        ofArguments(
            "millions of objects in a row", ANY, () -> "{}".repeat(MAX_LENGTH / 2), MALFORMED),
        ofArguments("millions of backticks", ANY, () -> "`".repeat(MAX_LENGTH), MALFORMED),
        ofArguments(
            "a million fences", ANY, () -> nested("```\n", "x", "\n```", 1_000_000), MALFORMED),
        ofArguments("a million parentheses", ANY, () -> "{'v':" + "(".repeat(1_000_000), MALFORMED),
        ofArguments(
            "huge text and a missing field",
            needsText,
            () -> "{\"v\":" + string("語", MAX_STRING) + "}",
            MISSING),
        ofArguments(
            "endless markup",
            needsText,
            () -> "{\"v\":" + string("<parameter ", 700_000) + "}",
            MISSING),
        ofValue(
            "brackets inside a string",
            "{\"type\":\"object\"}",
            () -> string("[", MAX_STRING),
            BAD_TYPE),
        ofValue(
            "digits inside a string",
            "{\"type\":\"integer\"}",
            () -> string("9", MAX_STRING),
            BAD_TYPE),
        ofValue("lone surrogates", "{\"maxLength\":2}", () -> "\"\\udc00\ud800\"", ALLOW),
        ofValue(
            "too many lone surrogates",
            "{\"maxLength\":2}",
            () -> string("\ud800", MAX_STRING),
            BAD_VALUE));
  }

  private static List<HostileCall> numbers() {
    String huge = "1e999999999";
    String tiny = "1e-999999999";
    return List.of(
        ofValue("a huge integer", "{\"type\":\"integer\"}", () -> huge, ALLOW),
        ofValue("a tiny fraction as integer", "{\"type\":\"integer\"}", () -> tiny, BAD_TYPE),
        ofValue("a huge number over a maximum", "{\"maximum\":10}", () -> huge, BAD_VALUE),
        ofValue("a tiny number over zero", "{\"exclusiveMinimum\":0}", () -> tiny, ALLOW),
        ofValue("a huge multiple", "{\"multipleOf\":0.25}", () -> huge, ALLOW),
        ofValue("a huge non-multiple", "{\"multipleOf\":3}", () -> huge, BAD_VALUE),
        ofValue("a tiny non-multiple", "{\"multipleOf\":0.1}", () -> tiny, BAD_VALUE),
        ofValue("a huge number for an enum", "{\"enum\":[1,2]}", () -> huge, BAD_VALUE),
        ofValue("huge twins", UNIQUE, () -> "[" + huge + ",10e999999998]", BAD_VALUE),
        ofValue(
            "a huge bound",
            "{\"type\":\"integer\",\"minimum\":" + huge + "}",
            () -> "1",
            BAD_VALUE),
        ofValue("an exponent beyond an int", ANY, () -> "1e99999999999", TOO_LARGE));
  }

  private static List<HostileCall> patterns() {
    String base64 = "^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$";
    return List.of(
        ofValue(
            "a repeated choice", pattern("^(a|b)*$"), () -> string("ab", MAX_STRING / 2), ALLOW),
        ofValue("any text", pattern("^[\\\\s\\\\S]*$"), () -> string("語", MAX_STRING), ALLOW),
        ofValue("base64", pattern(base64), () -> string("QUJD", MAX_STRING / 4), ALLOW),
        ofValue("a lookahead", pattern("^(?![^]*b)"), () -> string("a", MAX_STRING), ALLOW),
        ofValue("nested repeats", pattern("^(a+)+b$"), () -> string("a", MAX_STRING), BAD_VALUE),
        ofValue(
            "endless backtracking", pattern("^(a+)+\\\\1b$"), () -> string("a", MANY), TOO_LARGE),
        ofValue(
            "endless backtracking under not",
            "{\"not\":" + pattern("^(a+)+\\\\1b$") + "}",
            () -> string("a", MANY),
            TOO_LARGE));
  }

  private static List<HostileCall> recursion() {
    String list = "{\"type\":\"array\",\"items\":" + SELF + "}";
    String twoWays = "{\"anyOf\":[" + list + "," + list + ",{\"type\":\"integer\"}]}";
    String bothWays = "{\"type\":\"array\",\"allOf\":[" + list + "," + list + "]}";
    String uniqueTree = "{\"uniqueItems\":true,\"items\":" + SELF + "}";
    return List.of(
        ofValue("a reference to itself", SELF, () -> "1", ALLOW),
        ofValue(
            "a cycle beside a type",
            "{\"type\":\"object\",\"allOf\":[" + SELF + "]}",
            () -> "true",
            BAD_TYPE),
        ofArguments(
            "a field that requires itself",
            "{\"properties\":{\"v\":{\"$ref\":\"#\"}},\"required\":[\"v\"]}",
            () -> "{}",
            MISSING),
        ofValue("recursive anyOf that holds", twoWays, () -> nested("[", "1", "]", 63), ALLOW),
        ofValue(
            "recursive anyOf that fails", twoWays, () -> nested("[", "true", "]", 63), BAD_TYPE),
        ofValue("recursive allOf that holds", bothWays, () -> nested("[", "", "]", 63), ALLOW),
        ofValue(
            "wide recursive anyOf",
            twoWays,
            () -> array(5_000, i -> nested("[", "1", "]", 20)),
            ALLOW),
        ofValue(
            "uniqueItems at every level",
            uniqueTree,
            () -> nested("[1,", string("a", 8_000_000), "]", 63),
            ALLOW),
        ofArguments("references that double", doubling(40), () -> "{\"v\":true}", BAD_TYPE));
  }

  /** A schema with two ways from each definition to the next. */
  private static String doubling(int levels) {
    StringBuilder definitions = new StringBuilder();
    for (int i = 0; i < levels; i++) {
      String next = "{\"$ref\":\"#/$defs/d" + (i + 1) + "\"}";
      definitions.append("\"d" + i + "\":{\"anyOf\":[" + next + "," + next + "]},");
    }
    return "{\"properties\":{\"v\":{\"$ref\":\"#/$defs/d0\"}},\"$defs\":{%s\"d%d\":{\"type\":\"object\"}}}"
        .formatted(definitions, levels);
  }

  /** Objects of one field take the most memory for each value; wide keys fill up the text. */
  private static String largestTree() {
    return array(MAX_VALUES / 50 - 1, i -> nested("{\"" + "語".repeat(28) + "\":", "1", "}", 49));
  }

  private static ToolCall named(int length) {
    return ToolCall.of("n".repeat(length), "{}");
  }

  private static ToolCall circular() {
    Map<String, Object> map = new HashMap<>();
    map.put("a", map);
    map.put("b", map);
    return ToolCall.of(TOOL, map);
  }

  /** Distinct strings that share one hash code. */
  private static String colliding(int index) {
    return Integer.toBinaryString(index | 1 << 17).replace("0", "Aa").replace("1", "BB");
  }

  private static String pattern(String source) {
    return "{\"pattern\":\"" + source + "\"}";
  }

  private static String string(String unit, int times) {
    return '"' + unit.repeat(times) + '"';
  }

  private static String nested(String open, String core, String close, int depth) {
    return open.repeat(depth) + core + close.repeat(depth);
  }

  private static String array(int size, IntFunction<String> item) {
    return "[" + joined(size, item) + "]";
  }

  private static String object(int size, IntFunction<String> key) {
    return "{" + joined(size, i -> '"' + key.apply(i) + "\":1") + "}";
  }

  private static String joined(int size, IntFunction<String> part) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < size; i++) {
      text.append(i == 0 ? "" : ",").append(part.apply(i));
    }
    return text.toString();
  }
}
