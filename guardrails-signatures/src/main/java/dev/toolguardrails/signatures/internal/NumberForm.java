package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.databind.util.ClassUtil;
import dev.toolguardrails.internal.json.Location;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A number. Binders read every fraction and exponent as a double first, so a whole number is passed
 * on in plain digits, and a {@link BigDecimal} as a string.
 *
 * @param limit the greatest value; a whole type's least is one below its negative
 * @param takesText whether a string that spells the number is as good
 */
record NumberForm(Kind kind, @Nullable BigDecimal limit, boolean takesText) implements Form {
  private static final int MOST_DIGITS = 1_000;
  private static final int DIGITS_OF_A_DOUBLE = 15;

  enum Kind {
    WHOLE,
    FLOATING,
    DECIMAL,
    /** A decimal that may have been rounded before the guard sees it, unless it is a string. */
    ROUNDED_DECIMAL
  }

  private static final Map<Class<?>, NumberForm> FORMS =
      Map.of(
          Byte.class,
          whole(Byte.MAX_VALUE),
          Short.class,
          whole(Short.MAX_VALUE),
          Integer.class,
          whole(Integer.MAX_VALUE),
          Long.class,
          whole(Long.MAX_VALUE),
          BigInteger.class,
          new NumberForm(Kind.WHOLE, null, true),
          Float.class,
          new NumberForm(Kind.FLOATING, BigDecimal.valueOf(Float.MAX_VALUE), false),
          Double.class,
          new NumberForm(Kind.FLOATING, BigDecimal.valueOf(Double.MAX_VALUE), false),
          BigDecimal.class,
          new NumberForm(Kind.DECIMAL, null, true));

  static Optional<NumberForm> of(Class<?> type, Dialect dialect) {
    if (type == BigDecimal.class && dialect.roundsNumbers()) {
      return Optional.of(new NumberForm(Kind.ROUNDED_DECIMAL, null, true));
    }
    return Optional.ofNullable(FORMS.get(type.isPrimitive() ? ClassUtil.wrapperType(type) : type));
  }

  /** The number that a value is or spells, unless it has too many digits to work with. */
  static Optional<BigDecimal> in(JsonNode value) {
    String text = value.textValue();
    if (!value.isNumber() && (text == null || text.length() > MOST_DIGITS)) {
      return Optional.empty();
    }
    try {
      return Optional.of(text == null ? value.decimalValue() : new BigDecimal(text))
          .filter(number -> Math.abs((long) number.scale()) <= MOST_DIGITS);
    } catch (NumberFormatException notANumber) {
      return Optional.empty();
    }
  }

  boolean isDecimal() {
    return kind == Kind.DECIMAL || kind == Kind.ROUNDED_DECIMAL;
  }

  NumberForm takingText() {
    return new NumberForm(kind, limit, true);
  }

  @Override
  public ObjectNode schema(Schemas schemas) {
    String type = kind == Kind.WHOLE ? "integer" : "number";
    return (takesText && schemas.isEnforced()) || kind == Kind.ROUNDED_DECIMAL
        ? Schemas.ofType(type, "string")
        : Schemas.ofType(type);
  }

  @Override
  public JsonNode exact(JsonNode value, Location at, Faults faults) {
    BigDecimal number = in(value).filter(this::admits).orElse(null);
    if (number == null) {
      faults.expect(at, words());
      return value;
    }
    if (kind == Kind.WHOLE && !value.isIntegralNumber()) {
      return BigIntegerNode.valueOf(number.toBigInteger());
    }
    if (!isDecimal() || !value.isFloatingPointNumber()) {
      return value;
    }
    if (kind == Kind.ROUNDED_DECIMAL && mayBeRounded(number)) {
      faults.expect(
          at, "a string with all its digits, as a number this long is rounded on its way");
    }
    return survivesDouble(number) ? value : TextNode.valueOf(number.toString());
  }

  private static NumberForm whole(long greatest) {
    return new NumberForm(Kind.WHOLE, BigDecimal.valueOf(greatest), false);
  }

  @SuppressWarnings("BigDecimalEquals") // The scale counts: 10.50 is not to arrive as 10.5.
  private static boolean survivesDouble(BigDecimal number) {
    double nearest = number.doubleValue();
    return Double.isFinite(nearest) && BigDecimal.valueOf(nearest).equals(number);
  }

  /** From 1E+15 up, digits may have been rounded to zeros. */
  private static boolean mayBeRounded(BigDecimal number) {
    return Math.max(number.stripTrailingZeros().precision(), number.precision() - number.scale())
        > DIGITS_OF_A_DOUBLE;
  }

  private boolean admits(BigDecimal number) {
    return (limit == null || (number.compareTo(limit) <= 0 && number.compareTo(least(limit)) >= 0))
        && (kind != Kind.WHOLE || number.stripTrailingZeros().scale() <= 0);
  }

  private BigDecimal least(BigDecimal greatest) {
    return kind == Kind.WHOLE ? greatest.negate().subtract(BigDecimal.ONE) : greatest.negate();
  }

  private String words() {
    String noun = kind == Kind.WHOLE ? "an integer" : "a number";
    return limit == null
        ? noun + " in plain digits, such as " + (kind == Kind.WHOLE ? "1250" : "1250.75")
        : noun + " from " + least(limit) + " to " + limit;
  }
}
