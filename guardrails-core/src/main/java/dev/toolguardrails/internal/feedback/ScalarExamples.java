package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.pattern.Formats;
import dev.toolguardrails.internal.validate.NumberRules;
import dev.toolguardrails.internal.validate.Placeholder;
import dev.toolguardrails.internal.validate.Schema;
import dev.toolguardrails.internal.validate.Shape;
import dev.toolguardrails.internal.validate.Size;
import dev.toolguardrails.internal.validate.StringRules;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Candidates for a string, number or boolean in an example, the best first. */
final class ScalarExamples {
  private static final int LONGEST_STRING = 2_000;
  private static final int MOST_DIGITS = 400;
  private static final int NEIGHBOURS = 8;

  private ScalarExamples() {}

  /** A placeholder wherever one is valid, so that a copy of the example cannot run. */
  static List<JsonNode> strings(Shape shape, String label) {
    List<StringRules> rules = shape.certain(Schema::string);
    Size length =
        rules.stream().map(StringRules::length).reduce(new Size(0, Integer.MAX_VALUE), Size::and);
    if (length.min() > LONGEST_STRING) {
      return List.of();
    }
    Optional<String> format =
        rules.stream()
            .map(StringRules::format)
            .filter(Objects::nonNull)
            .filter(name -> Formats.sample(name).isPresent())
            .findFirst();
    List<String> texts = new ArrayList<>();
    texts.add(
        Placeholder.of(
            label
                + format.filter(name -> !name.equals(label)).map(name -> " as " + name).orElse(""),
            length));
    format.flatMap(Formats::sample).ifPresent(texts::add);
    for (StringRules rule : rules) {
      if (rule.pattern() != null) {
        rule.pattern().sample(Math.max(length.min(), 1), length.max()).ifPresent(texts::add);
      }
    }
    texts.addAll(List.of("x".repeat(Math.max(length.min(), 1)), ""));
    return texts.stream().<JsonNode>map(TextNode::valueOf).toList();
  }

  static List<JsonNode> booleans(Shape shape) {
    return Stream.concat(
            samples(shape).filter(JsonNode::isBoolean),
            Stream.of(BooleanNode.FALSE, BooleanNode.TRUE))
        .toList();
  }

  /** The schema's own samples, then small numbers, then those next to the bounds and between. */
  static List<JsonNode> numbers(Shape shape) {
    List<NumberRules> rules = shape.certain(Schema::number);
    List<BigDecimal> bounds =
        rules.stream()
            .flatMap(rule -> Stream.of(rule.lower(), rule.upper()))
            .filter(Objects::nonNull)
            .map(NumberRules.Bound::value)
            .filter(ScalarExamples::isModest)
            .toList();
    BigDecimal step =
        rules.stream()
            .map(NumberRules::multipleOf)
            .filter(Objects::nonNull)
            .filter(ScalarExamples::isModest)
            .reduce(BigDecimal::multiply)
            .orElse(BigDecimal.ONE);
    List<BigDecimal> numbers = new ArrayList<>();
    for (BigDecimal start : Stream.concat(Stream.of(step), bounds.stream()).toList()) {
      BigDecimal multiple = start.divide(step, 0, RoundingMode.CEILING).multiply(step);
      numbers.add(multiple);
      IntStream.rangeClosed(1, NEIGHBOURS)
          .forEach(n -> numbers.add(multiple.add(step.multiply(BigDecimal.valueOf(n)))));
      numbers.add(multiple.subtract(step));
    }
    bounds.forEach(a -> bounds.forEach(b -> numbers.add(a.add(b).divide(BigDecimal.valueOf(2)))));
    numbers.add(BigDecimal.ONE);
    return Stream.concat(
            samples(shape).filter(JsonNode::isNumber),
            numbers.stream().map(number -> Json.parse(number.stripTrailingZeros().toPlainString())))
        .toList();
  }

  private static Stream<JsonNode> samples(Shape shape) {
    return shape.certain(Schema::notes).stream().flatMap(notes -> notes.samples().stream());
  }

  /** Arithmetic on 1e999999999 would never end. */
  private static boolean isModest(BigDecimal number) {
    return Math.abs((long) number.scale()) + number.precision() <= MOST_DIGITS;
  }
}
