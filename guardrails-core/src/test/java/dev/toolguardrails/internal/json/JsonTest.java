package dev.toolguardrails.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
  @ParameterizedTest
  @CsvSource({
    "100, 100",
    "1e2, 100",
    "100.00, 100",
    "-0.0, 0",
    "0e-9, 0",
    "0.50, 0.5",
    "-12e-1, -1.2",
    "1000000000000000000, 1000000000000000000",
    "1e18, 1000000000000000000",
    "10000000000000000000, 1E+19",
    "1e19, 1E+19",
    "10e999999998, 1E+999999999",
    "1e-999999999, 1E-999999999"
  })
  void equalNumbersHaveOneCanonicalText(String number, String canonical) {
    assertThat(Json.canonical(Json.parse(number))).isEqualTo(canonical);
  }

  @Test
  void canonicalTextSortsKeysAtEveryDepth() {
    assertThat(Json.canonical(Json.parse("{\"b\": [{\"y\": 1.0, \"x\": null}], \"a\": true}")))
        .isEqualTo("{\"a\":true,\"b\":[{\"x\":null,\"y\":1}]}");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 10_000})
  void theHashIsThatOfTheCanonicalTextHoweverLong(int repeats) throws NoSuchAlgorithmException {
    String text = "a😀".repeat(repeats);
    byte[] expected =
        MessageDigest.getInstance("SHA-256").digest(("[\"" + text + "\"]").getBytes(UTF_8));

    assertThat(Json.hash(Json.array().add(text))).isEqualTo(HexFormat.of().formatHex(expected));
  }

  @Test
  void fingerprintsTellLongValuesApart() {
    String start = "[\"" + "a".repeat(10_000) + "\",";

    assertThat(Json.fingerprint(Json.parse(start + "1]")))
        .hasSize(64)
        .isEqualTo(Json.fingerprint(Json.parse(start + "1.0]")))
        .isNotEqualTo(Json.fingerprint(Json.parse(start + "2]")));
  }

  @Test
  void invisibleCharactersAndLoneSurrogatesAreWrittenAsEscapes() {
    assertThat(Json.write(List.of("é\n\u202e\ud800😀"))).isEqualTo("[\"é\\n\\u202e\\ud800😀\"]");
  }
}
