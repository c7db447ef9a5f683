package dev.toolguardrails.internal.repair;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.Shape;
import dev.toolguardrails.internal.validate.Types;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Finds the one value that a mistyped or wrongly cased value stands for. */
public final class ValueFixes {
  private static final List<String> LIST_MARKS =
      List.of(
          ",", ";", "|", "\n", "\r", "\t", "\u2028", "，", "、", "；", "،", " and ", " or ", " & ");
  private static final Set<String> NO_VALUE = Set.of("null", "none", "nil", "undefined", "n/a");

  /** A value's replacement, and what was done in words that hold no value. */
  record Fix(JsonNode value, String change) {}

  private ValueFixes() {}

  /**
   * The fix for a fault, given the value as it was sent and what the schemas say of its place, if
   * there is exactly one.
   */
  static Optional<Fix> of(Fault fault, JsonNode sent, Supplier<Shape> place, JsonLimits limits) {
    JsonNode value = fault.value();
    List<Fix> fixes = new ArrayList<>();
    Optional<JsonNode> spelt = unquoted(value, limits).filter(meant -> fits(meant, fault));
    if (spelt.isPresent() && mayBeRounded(spelt.get(), fault.types())) {
      return Optional.empty();
    }
    spelt.ifPresent(
        meant -> fixes.add(new Fix(meant, "read the string as " + Types.describe(meant))));
    for (JsonNode allowed : fault.allowed()) {
      if (allowed.isTextual() && allowed.textValue().equalsIgnoreCase(value.textValue())) {
        fixes.add(new Fix(allowed, "corrected the letter case of the value"));
      }
    }
    // Among the items of an array, [1, 2] could become [[1], [2]] or [[1, 2]].
    if (Types.has(fault.types(), Types.ARRAY)
        && fault.at().key() != null
        && isLoneItem(value, place.get().item(0))) {
      fixes.add(new Fix(Json.array().add(sent), "put the single item in an array"));
    }
    return fixes.size() == 1 ? Optional.of(fixes.get(0)) : Optional.empty();
  }

  /** The number, boolean, array or object that a string spells out. */
  public static Optional<JsonNode> unquoted(JsonNode value, JsonLimits limits) {
    if (!value.isTextual()) {
      return Optional.empty();
    }
    String text = value.textValue();
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return Optional.of(BooleanNode.valueOf(Boolean.parseBoolean(text)));
    }
    return LenientReader.valueIn(text, limits)
        .filter(meant -> meant.isNumber() || meant.isContainerNode());
  }

  /** Whether a value is a model's way of saying that it has none. */
  public static boolean meansNothing(JsonNode value) {
    String text = value.textValue();
    return text == null
        ? value.isNull()
        : Text.isBlank(text) || NO_VALUE.stream().anyMatch(text::equalsIgnoreCase);
  }

  private static boolean fits(JsonNode meant, Fault fault) {
    return Types.has(fault.types(), Types.of(meant))
        || fault.allowed().stream().anyMatch(allowed -> isSame(allowed, meant));
  }

  private static boolean isSame(JsonNode one, JsonNode other) {
    if (one.getNodeType() != other.getNodeType()) {
      return false;
    }
    return one.isNumber()
        ? one.decimalValue().compareTo(other.decimalValue()) == 0
        : Json.canonical(one).equals(Json.canonical(other));
  }

  /** In quotes a number is exact. Without them, most tools read all but integers as a double. */
  private static boolean mayBeRounded(JsonNode meant, int types) {
    if (!meant.isNumber() || (meant.isIntegralNumber() && !Types.has(types, Types.FRACTION))) {
      return false;
    }
    double nearest = meant.doubleValue();
    BigDecimal exact = meant.decimalValue();
    // Zeros that end a fraction are no digits to lose.
    int digits = exact.stripTrailingZeros().precision();
    return Double.isInfinite(nearest)
        || new BigDecimal(nearest).round(new MathContext(digits)).compareTo(exact) != 0;
  }

  private static boolean isLoneItem(JsonNode value, Shape item) {
    boolean holdsObjects = Types.has(item.types(), Types.OBJECT) && item.types() != Types.ANY;
    if (value.isObject()) {
      return holdsObjects
          && !value.isEmpty()
          && (item.fieldNames().isEmpty()
              ? Json.values(value).noneMatch(JsonNode::isArray)
              : Json.keys(value).stream().anyMatch(item.fieldNames()::contains));
    }
    if (meansNothing(value) || item.types() == Types.ARRAY) {
      return false;
    }
    return !value.isTextual() || !looksLikeList(value.textValue().strip());
  }

  private static boolean looksLikeList(String text) {
    if ("[({\"'".indexOf(text.charAt(0)) >= 0 || LIST_MARKS.stream().anyMatch(text::contains)) {
      return true;
    }
    // Words with spaces are a phrase; addresses, paths or numbers with spaces are several things.
    int things = 0;
    boolean inThing = false;
    for (int i = 0; i < text.length() && things < 2; i++) {
      char c = text.charAt(i);
      boolean marked =
          Character.isDigit(c)
              || "@/#".indexOf(c) >= 0
              || (c == '.' && i + 1 < text.length() && text.charAt(i + 1) != ' ');
      things += marked && !inThing ? 1 : 0;
      inThing = c != ' ' && (inThing || marked);
    }
    return things > 1;
  }
}
