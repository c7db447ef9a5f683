package dev.toolguardrails.internal.validate;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.text.Text;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One thing wrong with the arguments, before it is put into words.
 *
 * @param fields where it is; several for a rule across fields
 * @param value what came, or a missing node
 * @param expected words that follow "expected"; for {@link Kind#RULE}, a whole sentence
 * @param types the types that would do, for {@link Kind#TYPE}
 * @param allowed the only values that would do, if the schema lists them
 * @param size the length that came, for a value of the wrong length; else -1
 * @param swallowed the absent fields that the markup names, for {@link Kind#MARKUP}
 * @param offersMarker whether the field is missing only for being blank, and would pass with the
 *     {@link BlankMarker}
 */
public record Fault(
    Kind kind,
    List<Location> fields,
    JsonNode value,
    String expected,
    int types,
    List<JsonNode> allowed,
    int size,
    List<Location> swallowed,
    boolean offersMarker) {
  private static final int MOST_CHOICES = 20;
  private static final int CHOICES_LENGTH = 300;

  /** The kinds of fault, in the order that a message lists them. */
  public enum Kind {
    MISSING(Violation.Code.MISSING_REQUIRED_FIELD),
    UNKNOWN(Violation.Code.UNKNOWN_FIELDS),
    TYPE(Violation.Code.INVALID_FIELD_TYPE),
    VALUE(Violation.Code.INVALID_FIELD_VALUE),
    PLACEHOLDER(Violation.Code.INVALID_FIELD_VALUE),
    /** Text that swallowed other fields as tool-call markup, or ends in a control token. */
    MARKUP(Violation.Code.INVALID_FIELD_VALUE),
    /** Text that may be a Windows path whose backslashes were read as escapes. */
    WINDOWS_PATH(Violation.Code.INVALID_FIELD_VALUE),
    CHECK(Violation.Code.VALIDATION_ERROR),
    RULE(Violation.Code.VALIDATION_ERROR);

    private final Violation.Code code;

    Kind(Violation.Code code) {
      this.code = code;
    }

    public Violation.Code code() {
      return code;
    }
  }

  /** A fault that has to do with neither markup nor a blank. */
  public Fault(
      Kind kind,
      List<Location> fields,
      JsonNode value,
      String expected,
      int types,
      List<JsonNode> allowed,
      int size) {
    this(kind, fields, value, expected, types, allowed, size, List.of(), false);
  }

  public Location at() {
    return fields.get(0);
  }

  public static Fault missing(List<Location> alternatives, JsonNode value) {
    return new Fault(Kind.MISSING, alternatives, value, "", 0, List.of(), -1);
  }

  static Fault unknown(Location at, JsonNode value) {
    return of(Kind.UNKNOWN, at, value, "");
  }

  static Fault type(Location at, JsonNode value, int types, @Nullable ValueSet allowed) {
    if (types == 0) {
      return at.key() == null ? value(at, value, "no value here") : unknown(at, value);
    }
    return new Fault(
        Kind.TYPE, List.of(at), value, "", types, allowed == null ? List.of() : allowed.list(), -1);
  }

  static Fault value(Location at, JsonNode value, String expected) {
    return of(Kind.VALUE, at, value, expected);
  }

  static Fault size(Location at, JsonNode value, String expected, int size) {
    return new Fault(Kind.VALUE, List.of(at), value, expected, 0, List.of(), size);
  }

  static Fault notListed(Location at, JsonNode value, ValueSet allowed) {
    return new Fault(
        Kind.VALUE,
        List.of(at),
        value,
        allowed.list().isEmpty() ? "no value here" : "",
        0,
        allowed.list(),
        -1);
  }

  static Fault exclusive(List<Location> given) {
    String names = given.stream().map(Location::toString).collect(joining(" and "));
    String advice = given.size() == 2 ? "Send only one of them." : "Send only those you need.";
    return new Fault(
        Kind.RULE,
        given,
        MissingNode.getInstance(),
        names + " cannot be used together. " + advice,
        0,
        List.of(),
        -1);
  }

  static Fault markup(Location at, JsonNode value, List<Location> swallowed) {
    return new Fault(Kind.MARKUP, List.of(at), value, "", 0, List.of(), -1, swallowed, false);
  }

  public static Fault of(Kind kind, Location at, JsonNode value, String expected) {
    return new Fault(kind, List.of(at), value, expected, 0, List.of(), -1);
  }

  /** The same fault under other locations. */
  Fault moved(UnaryOperator<Location> move) {
    return new Fault(
        kind,
        fields.stream().map(move).toList(),
        value,
        expected,
        types,
        allowed,
        size,
        swallowed,
        offersMarker);
  }

  Fault offeringMarker() {
    return new Fault(kind, fields, value, expected, types, allowed, size, swallowed, true);
  }

  /** {@code one of "a", "b"}, cut short where the list is long. */
  public static String choices(List<JsonNode> values) {
    StringJoiner listed = new StringJoiner(", ", values.size() == 1 ? "" : "one of ", "");
    int shown = 0;
    while (shown < Math.min(values.size(), MOST_CHOICES) && listed.length() < CHOICES_LENGTH) {
      listed.add(Text.clip(Json.write(values.get(shown++)), 100));
    }
    return listed + (shown < values.size() ? " (or " + (values.size() - shown) + " more)" : "");
  }
}
