package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.feedback.FaultWording.Words;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.repair.ValueFixes;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.Types;
import java.util.Optional;

/** Words for a value of the wrong type, or outside what its field allows. Not thread-safe. */
final class MismatchWording {
  private static final int QUOTED_LENGTH = 60;

  private final Signature tool;
  private final JsonNode arguments;
  private final Guesses guesses;
  private final JsonLimits limits;

  MismatchWording(Signature tool, JsonNode arguments, Guesses guesses, JsonLimits limits) {
    this.tool = tool;
    this.arguments = arguments;
    this.guesses = guesses;
    this.limits = limits;
  }

  /** Said of several fields, it leaves out their values. */
  Words of(Fault fault) {
    String expected = "expected " + expected(fault);
    Words fix = fix(fault);
    String came = fault.size() >= 0 ? String.valueOf(fault.size()) : whatCame(fault);
    return new Words(
        expected + ", got " + came + "." + fix.ofOne(),
        expected
            + (fault.kind() == Fault.Kind.TYPE ? ", got " + Types.describe(fault.value()) : "")
            + "."
            + fix.ofSeveral());
  }

  /** How to say that there is no value, if that may be what the model meant at a place. */
  Words leaveOut(Location at) {
    Location optional = guesses.unwanted(at).orElse(null);
    if (optional != null && !optional.equals(at)) {
      return Words.of(
          " If you have no value for " + Withheld.masked(optional, tool) + ", leave it out.");
    }
    if (optional != null) {
      return noValue("leave it out");
    }
    JsonNode value = at.in(arguments);
    return !value.isNull() && Blanks.mayBeEmpty(value) && guesses.takesNull(at)
        ? noValue("send null")
        : Words.of("");
  }

  private static Words noValue(String advice) {
    return new Words(
        " If you have no value for it, " + advice + ".",
        " Where you have no value for a field, " + advice + ".");
  }

  private static String expected(Fault fault) {
    if (fault.kind() != Fault.Kind.TYPE) {
      return fault.allowed().isEmpty() ? fault.expected() : Fault.choices(fault.allowed());
    }
    return Types.describe(fault.types())
        + (fault.allowed().isEmpty() ? "" : ", " + Fault.choices(fault.allowed()));
  }

  private String whatCame(Fault fault) {
    JsonNode value = fault.value();
    // Structure inside a string may be malformed, which models copy, or may hold a secret field.
    if (value.isContainerNode()
        || isSecret(fault.at())
        || (value.isTextual() && holdsStructure(value.textValue()))) {
      String kind = Types.describe(value);
      return fault.kind() == Fault.Kind.TYPE || value.isContainerNode() ? kind : "another value";
    }
    if (!value.isTextual()) {
      return Text.clip(Json.write(value), QUOTED_LENGTH);
    }
    return (fault.kind() == Fault.Kind.TYPE ? "the string " : "")
        + Text.quote(value.textValue(), QUOTED_LENGTH);
  }

  /** By its own name, or by the name beside it in a pair such as a header. */
  private boolean isSecret(Location at) {
    JsonNode pair = at.up().in(arguments);
    return tool.redaction().hides(at)
        || ("value".equals(at.key())
            && (tool.redaction().hides(pair.path("name").asText())
                || tool.redaction().hides(pair.path("key").asText())));
  }

  private Words fix(Fault fault) {
    Words leaveOut = leaveOut(fault.at());
    if (!leaveOut.ofOne().isEmpty()) {
      return leaveOut;
    }
    Optional<JsonNode> meant = isSecret(fault.at()) ? Optional.empty() : guesses.value(fault);
    if (meant.isPresent()) {
      return Words.of(" Did you mean " + Text.quote(meant.get().textValue(), QUOTED_LENGTH) + "?");
    }
    return Words.of(fault.kind() == Fault.Kind.TYPE ? typeFix(fault.value(), fault.types()) : "");
  }

  private String typeFix(JsonNode value, int types) {
    Optional<JsonNode> unquoted =
        ValueFixes.unquoted(value, limits).filter(meant -> Types.has(types, Types.of(meant)));
    if (unquoted.isPresent()) {
      JsonNode meant = unquoted.get();
      return meant.isContainerNode()
          ? " Send the JSON "
              + (meant.isArray() ? "array" : "object")
              + " itself, not a string that holds it."
          : " Send " + (meant.isBoolean() ? "true or false" : "the number") + " without quotes.";
    }
    return value.isNull() ? "" : shapeFix(value, types);
  }

  private static String shapeFix(JsonNode value, int types) {
    if (Types.has(types, Types.ARRAY)) {
      return " Send a JSON array with one element for each item, even if there is only one.";
    }
    if (Types.has(types, Types.OBJECT) && !value.isArray()) {
      return " Send a JSON object, with no quotes around it.";
    }
    if (Types.has(types, Types.STRING)) {
      return value.isContainerNode()
          ? " Send the text as one string."
          : " Put it in double quotes.";
    }
    if (value.isArray()) {
      return " Send a single value; for several, make a call for each.";
    }
    return Types.has(types, Types.BOOLEAN) ? " Send true or false." : "";
  }

  private static boolean holdsStructure(String text) {
    String shown = Text.clip(text, QUOTED_LENGTH);
    return shown.stripLeading().startsWith("[")
        || shown.contains("</")
        || shown.contains("{\"")
        || shown.contains("{'")
        || shown.stripLeading().startsWith("{");
  }
}
