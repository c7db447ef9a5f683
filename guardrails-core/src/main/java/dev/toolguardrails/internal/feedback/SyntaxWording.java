package dev.toolguardrails.internal.feedback;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.JsonReader;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.repair.LenientReader;
import dev.toolguardrails.internal.repair.Slip;
import dev.toolguardrails.internal.validate.Placeholder;
import dev.toolguardrails.internal.validate.Types;
import java.util.Optional;
import java.util.Set;

/** Says why argument text is not one JSON object, without repeating any of it. */
final class SyntaxWording {
  private static final String SEND_SEPARATELY =
      " Send one object, and make a separate call for each.";

  private SyntaxWording() {}

  static String of(String sent, Signature tool, JsonLimits limits) {
    String text = sent.strip();
    try {
      LenientReader.Reading reading = LenientReader.arguments(text, limits);
      return reading.value().isObject() ? slips(reading.slips()) : notAnObject(reading.value());
    } catch (JsonSyntaxException e) {
      return bareWord(text, e.offset()).orElseGet(() -> unreadable(text, e, tool, limits));
    }
  }

  private static String slips(Set<Slip> slips) {
    return slips.isEmpty()
        ? "The JSON object has invisible characters around it. Send it alone."
        : slips.stream().map(SyntaxWording::slip).collect(joining(" "));
  }

  private static String slip(Slip slip) {
    return switch (slip) {
      case CODE_FENCE ->
          "The arguments are inside a Markdown code fence. Send the JSON object alone.";
      case DOUBLE_ENCODING ->
          "The arguments are a string that holds JSON: they are encoded twice. Send the object itself.";
      case PYTHON_LITERALS ->
          "The arguments are Python, not JSON. Use double quotes, square brackets, and true, false and null.";
      case TRAILING_COMMA -> "JSON allows no comma before a closing bracket. Remove it.";
      case MIXED_LINE_BREAKS -> "Where you mean a backslash itself, write \\\\.";
      case RAW_LINE_BREAK -> "A JSON string cannot hold a raw line break or tab. Write \\n or \\t.";
    };
  }

  private static String notAnObject(JsonNode value) {
    String kind = Types.describe(value);
    boolean several = value.size() > 1 && Json.values(value).allMatch(JsonNode::isObject);
    return "The arguments must be one JSON object, but are "
        + kind
        + "."
        + (several ? SEND_SEPARATELY : " Give each value its field name.");
  }

  /** Names the word at which reading stopped, if it is one of those that we know. */
  private static Optional<String> bareWord(String text, int offset) {
    return BareWords.near(text, offset)
        .map(
            word -> {
              if (word.startsWith(Placeholder.START)) {
                return "The arguments still hold the example's placeholder, which is not JSON. Put"
                    + " the real value in place of each "
                    + Placeholder.START
                    + "…>.";
              }
              return word.equals("undefined")
                  ? "JSON has no undefined. If you have no value for a field, leave it out."
                  : "JSON has no "
                      + word
                      + ". Send a finite number; if the field is optional, you can leave it out.";
            });
  }

  /** The key is named only if it cannot be one of a secret map's. */
  private static String duplicate(String text, JsonSyntaxException failure, Signature tool) {
    boolean afterSecret =
        Salvage.keysIn(text.substring(0, Math.min(failure.offset(), text.length())))
            .anyMatch(tool.redaction()::hides);
    return "The JSON is ambiguous: "
        + (afterSecret ? "a key appears twice" : failure.getMessage())
        + ". Send each key once.";
  }

  private static String unreadable(
      String text, JsonSyntaxException failure, Signature tool, JsonLimits limits) {
    if (text.startsWith("```") && failure.kind() != JsonSyntaxException.Kind.CUT_OFF) {
      return slip(Slip.CODE_FENCE);
    }
    if (!text.startsWith("{")
        && !text.startsWith("[")
        && !text.startsWith("\"")
        && !text.startsWith("```")) {
      return text.startsWith("<")
          ? "The arguments are markup, not JSON. Send one JSON object."
          : "The arguments are not JSON. Send one JSON object, with no text around it.";
    }
    return switch (failure.kind()) {
      case CUT_OFF ->
          text.endsWith("}")
              ? "The JSON is incomplete. Close every string and bracket; if it was cut off, send less."
              : "The JSON was cut off before its end. Send less: shorten the long values, or split the work into several calls.";
      case DUPLICATE_KEY -> duplicate(text, failure, tool);
      case TRAILING_TEXT ->
          isFollowedByObject(text, limits)
              ? "Several JSON objects are run together." + SEND_SEPARATELY
              : "Text follows the end of the JSON object. Send the object alone, with its brackets balanced.";
      default ->
          "The arguments are not valid JSON: at character "
              + (failure.offset() + 1)
              + ", "
              + failure.getMessage()
              + "."
              + likelyCause(text, failure.offset());
    };
  }

  /** Judged by the characters on both sides of where reading stopped. */
  private static String likelyCause(String text, int offset) {
    if (offset >= text.length()) {
      return "";
    }
    String before = text.substring(0, offset).stripTrailing();
    char last = before.isEmpty() ? ' ' : before.charAt(before.length() - 1);
    char next = text.charAt(offset);
    if (last == '0' && Character.isDigit(next)) {
      return " A number cannot start with 0.";
    }
    if (Character.isDigit(last) && "+-*/^".indexOf(next) >= 0) {
      return " Send a number, not a calculation.";
    }
    if (next == '/' || next == '#') {
      return " JSON has no comments.";
    }
    return last == '"' && next != '"' ? " Inside a string, write a double quote as \\\"." : "";
  }

  private static boolean isFollowedByObject(String text, JsonLimits limits) {
    try {
      String rest = text.substring(JsonReader.readPrefix(text, 0, limits).end());
      return (rest.startsWith(",") ? rest.substring(1).stripLeading() : rest).startsWith("{");
    } catch (JsonSyntaxException e) {
      return false;
    }
  }
}
