package dev.toolguardrails.internal.json;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RedactionTest {
  private final Redaction redaction = new Redaction(List.of("date_of_birth"));

  @ParameterizedTest
  @CsvSource({
    "password, true",
    "X-Api-Key, true",
    "refreshToken, true",
    "DateOfBirth, true",
    "user_pin, true",
    "max_tokens, false",
    "author, false",
    "shipping, false"
  })
  void knowsASecretByItsName(String key, boolean hidden) {
    assertThat(redaction.hides(key)).isEqualTo(hidden);
  }

  @Test
  void masksAtAnyDepth() {
    assertThat(masked("{'a':[{'secret':{'b':1},'c':2}]}"))
        .isEqualTo("{'a':[{'secret':'[redacted]','c':2}]}");
  }

  @Test
  void masksTheValueOfAPairThatNamesASecret() {
    assertThat(masked("[{'name':'Authorization','value':'a'},{'key':'LANG','value':'C'}]"))
        .isEqualTo("[{'name':'Authorization','value':'[redacted]'},{'key':'LANG','value':'C'}]");
  }

  @Test
  void masksInsideJsonThatWasSentAsAString() {
    assertThat(masked("['{\\'token\\':1}','{\\'token\\':1','{\\'a\\': 1}']"))
        .isEqualTo("['{\\'token\\':\\'[redacted]\\'}','[redacted]','{\\'a\\': 1}']");
  }

  @Test
  void theHashSaysNothingOfASecret() {
    JsonNode value = Json.parse("{\"a\":[{\"pin\":1,\"b\":\"{\\\"pin\\\":2}\"}]}");

    assertThat(redaction.hash(value))
        .isEqualTo(Json.hash(redaction.apply(value)))
        .isNotEqualTo(Json.hash(value));
  }

  private String masked(String singleQuoted) {
    return Json.write(redaction.apply(Json.parse(singleQuoted.replace('\'', '"'))))
        .replace('"', '\'');
  }
}
