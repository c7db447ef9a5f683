package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The keywords for numbers, judged exactly. */
public record NumberRules(
    @Nullable Bound lower, @Nullable Bound upper, @Nullable BigDecimal multipleOf) {
  private static final int MOST_PLACES = 100;

  /** One end of the range. */
  public record Bound(BigDecimal value, boolean exclusive) {
    /** The direction is 1 for a lower bound and -1 for an upper one. */
    boolean admits(BigDecimal number, int direction) {
      int order = number.compareTo(value) * direction;
      return order > 0 || (order == 0 && !exclusive);
    }
  }

  static @Nullable NumberRules read(Keywords schema) {
    Bound lower = bound(schema, "minimum", "exclusiveMinimum", 1);
    Bound upper = bound(schema, "maximum", "exclusiveMaximum", -1);
    boolean stepped =
        schema.is(
            "multipleOf",
            step -> step.isNumber() && step.decimalValue().signum() > 0,
            "a number above 0");
    if (lower == null && upper == null && !stepped) {
      return null;
    }
    return new NumberRules(lower, upper, stepped ? schema.get("multipleOf").decimalValue() : null);
  }

  boolean check(JsonNode value, Location at, Walk walk) {
    BigDecimal number = value.decimalValue();
    if ((lower != null && !lower.admits(number, 1))
        || (upper != null && !upper.admits(number, -1))) {
      return walk.fail(Fault.value(at, value, range()));
    }
    return multipleOf == null
        || isMultiple(number, multipleOf)
        || walk.fail(Fault.value(at, value, "a multiple of " + multipleOf));
  }

  /** Whether no number of these types lies between the bounds. */
  boolean admitsNone(int types) {
    if (lower == null || upper == null) {
      return false;
    }
    if (!lower.admits(upper.value, 1) || !upper.admits(lower.value, -1)) {
      return true;
    }
    // Rounding a number with a vast exponent would never end.
    if (Types.has(types, Types.FRACTION) || Math.abs(lower.value.scale()) > MOST_PLACES) {
      return false;
    }
    BigDecimal least = lower.value.setScale(0, RoundingMode.FLOOR);
    return !upper.admits(lower.admits(least, 1) ? least : least.add(BigDecimal.ONE), -1);
  }

  public String range() {
    StringJoiner range = new StringJoiner(" and ");
    if (lower != null) {
      range.add((lower.exclusive ? "more than " : "at least ") + lower.value);
    }
    if (upper != null) {
      range.add((upper.exclusive ? "less than " : "at most ") + upper.value);
    }
    return range.toString();
  }

  /** Works on digits and exponents apart, since dividing 1e999999999 would never end. */
  private static boolean isMultiple(BigDecimal number, BigDecimal step) {
    BigInteger digits = number.unscaledValue();
    BigInteger stepDigits = step.unscaledValue();
    long shift = (long) step.scale() - number.scale();
    if (shift >= 0) {
      return digits
              .multiply(BigInteger.TEN.modPow(BigInteger.valueOf(shift), stepDigits))
              .mod(stepDigits)
              .signum()
          == 0;
    }
    return digits.signum() == 0
        || (-shift < number.precision()
            && digits.mod(stepDigits.multiply(BigInteger.TEN.pow((int) -shift))).signum() == 0);
  }

  private static @Nullable Bound bound(
      Keywords schema, String inclusive, String exclusive, int direction) {
    // Draft 4 spells an exclusive bound as a flag beside the inclusive one.
    Bound bound =
        schema.is(inclusive, JsonNode::isNumber, "a number")
            ? new Bound(schema.get(inclusive).decimalValue(), schema.get(exclusive).booleanValue())
            : null;
    if (!schema.get(exclusive).isBoolean()
        && schema.is(exclusive, JsonNode::isNumber, "a number")) {
      BigDecimal value = schema.get(exclusive).decimalValue();
      return bound == null || bound.admits(value, direction) ? new Bound(value, true) : bound;
    }
    return bound;
  }
}
