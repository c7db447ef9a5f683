package dev.toolguardrails.signatures.internal;

import dev.toolguardrails.internal.text.Text;
import java.lang.annotation.Annotation;
import java.math.BigDecimal;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The built-in constraints on a number, or on text that spells one. */
final class NumberConstraints {
  private NumberConstraints() {}

  /** Null for a constraint that a later version of the standard adds. */
  static @Nullable Constraint of(String name, Annotation annotation, Form form) {
    boolean inclusive = !Boolean.FALSE.equals(Marks.attribute(annotation, "inclusive"));
    return switch (name) {
      case "Min", "DecimalMin" -> least(limit(annotation), inclusive);
      case "Max", "DecimalMax" -> most(limit(annotation), inclusive);
      case "Positive", "PositiveOrZero" -> least(BigDecimal.ZERO, name.endsWith("Zero"));
      case "Negative", "NegativeOrZero" -> most(BigDecimal.ZERO, name.endsWith("Zero"));
      case "Digits" ->
          digits(
              Constraints.number(annotation, "integer"),
              Constraints.number(annotation, "fraction"),
              form instanceof NumberForm number && !number.isDecimal());
      default -> null;
    };
  }

  private static BigDecimal limit(Annotation annotation) {
    return new BigDecimal(String.valueOf(Marks.attribute(annotation, "value")));
  }

  private static Constraint least(BigDecimal limit, boolean inclusive) {
    return number(
            (inclusive ? "a number of at least " : "a number above ") + limit.toPlainString(),
            number -> number.compareTo(limit) >= (inclusive ? 0 : 1))
        .with(inclusive ? "minimum" : "exclusiveMinimum", limit);
  }

  private static Constraint most(BigDecimal limit, boolean inclusive) {
    return number(
            (inclusive ? "a number of at most " : "a number below ") + limit.toPlainString(),
            number -> number.compareTo(limit) <= (inclusive ? 0 : -1))
        .with(inclusive ? "maximum" : "exclusiveMaximum", limit);
  }

  /** Only a {@link BigDecimal} or text keeps the zeros at the end of a fraction. */
  private static Constraint digits(int whole, int fraction, boolean dropsZeros) {
    return number(
        "a number with at most %s before the point and %d after it"
            .formatted(Text.count(whole, "digit"), fraction),
        given -> {
          BigDecimal number = dropsZeros ? given.stripTrailingZeros() : given;
          return number.precision() - number.scale() <= whole && number.scale() <= fraction;
        });
  }

  private static Constraint number(String words, Predicate<BigDecimal> test) {
    return Constraint.of(words, value -> NumberForm.in(value).filter(test).isPresent());
  }
}
