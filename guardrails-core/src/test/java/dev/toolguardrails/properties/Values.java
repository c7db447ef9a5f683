package dev.toolguardrails.properties;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/**
 * Random JSON values from a small stock, so that they often meet a schema's bounds and each other.
 * They are drawn from jqwik's seeded source directly, since its combinators are slow when nested.
 */
final class Values {
  static final JsonMapper STRICT_JACKSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  static final List<String> KEYS = List.of("a", "b", "c", "A", "x/y");
  private static final JsonNode NUMBERS = parse("[0,1,2,3,-1,6,1.0,0.5,2.5,-0.1,1e1,4294967296]");
  private static final JsonNode LITERALS = parse("[true,false,null]");
  private static final JsonNode STRINGS =
      parse(
          """
          ["", " ", "a", "A", "b", "ab", "abc", "1", "2.5", "true", "null", "[1]", "{\\"a\\":1}", "a,b", "😀", "é😀"]
          """);

  private final Random random;

  Values(Random random) {
    this.random = random;
  }

  static Arbitrary<JsonNode> arbitrary(Function<Values, JsonNode> draw) {
    return Arbitraries.randomValue(random -> draw.apply(new Values(random)));
  }

  JsonNode any(int depth) {
    return switch (random.nextInt(depth == 0 ? 3 : 7)) {
      case 0 -> number();
      case 1 -> itemOf(STRINGS);
      case 2 -> itemOf(LITERALS);
      case 3, 4 -> array(0, () -> any(depth - 1));
      default -> object(KEYS, () -> any(depth - 1));
    };
  }

  JsonNode number() {
    return itemOf(NUMBERS);
  }

  JsonNode itemOf(JsonNode array) {
    return array.get(random.nextInt(array.size()));
  }

  <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  int between(int min, int max) {
    return random.nextInt(min, max + 1);
  }

  ArrayNode array(int minSize, Supplier<JsonNode> item) {
    return Json.array().addAll(Stream.generate(item).limit(between(minSize, 3)).toList());
  }

  ObjectNode object(List<String> keys, Supplier<JsonNode> value) {
    ObjectNode object = Json.object();
    for (int left = between(0, 3); left > 0; left--) {
      object.set(oneOf(keys), value.get());
    }
    return object;
  }

  static JsonNode parse(String text) {
    try {
      return STRICT_JACKSON.readTree(text);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
