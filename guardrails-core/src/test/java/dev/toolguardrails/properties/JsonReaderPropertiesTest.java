package dev.toolguardrails.properties;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class JsonReaderPropertiesTest {
  @Property(seed = "1")
  void acceptsAndReadsExactlyWhatAStrictJacksonDoes(@ForAll("texts") String text) {
    Optional<JsonNode> ours = readWithOurs(text);
    Optional<JsonNode> jacksons = readWithJackson(text);

    assertThat(ours).isEqualTo(jacksons);
    // Equal trees can still differ in the order of keys and the scale of numbers.
    assertThat(ours.map(JsonNode::toString)).isEqualTo(jacksons.map(JsonNode::toString));
  }

  @Property(seed = "2")
  void jacksonReadsBackWhatIsWritten(
      @ForAll("anyString") String key, @ForAll("values") JsonNode value) {
    JsonNode tree = Json.object().put("text", key).set(key, value);

    assertThat(readWithJackson(Json.write(tree)).map(JsonNode::toString)).contains(tree.toString());
  }

  @Provide
  Arbitrary<String> texts() {
    Arbitrary<String> numbers = Arbitraries.strings().withChars("-+.eE0019").ofMaxLength(7);
    return Arbitraries.oneOf(Texts.any(), numbers, Texts.noise(4).map(text -> '"' + text + '"'));
  }

  @Provide
  Arbitrary<String> anyString() {
    return Arbitraries.oneOf(Texts.noise(6), Arbitraries.strings().ofMaxLength(6));
  }

  @Provide
  Arbitrary<JsonNode> values() {
    return Values.arbitrary(values -> values.any(2));
  }

  private static Optional<JsonNode> readWithOurs(String text) {
    try {
      return Optional.of(Json.parse(text));
    } catch (JsonSyntaxException refused) {
      return Optional.empty();
    }
  }

  private static Optional<JsonNode> readWithJackson(String text) {
    try {
      return Optional.of(Values.STRICT_JACKSON.readTree(text))
          .filter(tree -> !tree.isMissingNode());
    } catch (JsonProcessingException | NumberFormatException refused) {
      // JSON allows an escaped lone surrogate in a key, but Jackson does not.
      Assume.that(!String.valueOf(refused.getMessage()).contains("surrogate"));
      return Optional.empty();
    }
  }
}
