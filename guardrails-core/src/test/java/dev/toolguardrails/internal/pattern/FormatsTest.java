package dev.toolguardrails.internal.pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FormatsTest {
  /** A format, valid values and invalid ones. */
  static List<Arguments> formats() {
    return List.of(
        arguments(
            "date-time",
            List.of("2024-02-29t10:00:00.5z", "2024-01-01T00:00:00+05:30"),
            List.of("2024-01-01", "2024-01-01 10:00:00Z", "2024-01-01T10:00:00", "")),
        arguments(
            "date",
            List.of("2000-02-29", "2025-12-31"),
            List.of("1900-02-29", "2025-04-31", "2025-13-01", "2025-01-00", "2025-1-1")),
        arguments(
            "time",
            List.of("23:59:60Z", "18:59:60-05:00", "00:00:00.123456789012Z"),
            List.of("12:59:60Z", "24:00:00Z", "10:00:00", "10:00:00+24:00")),
        arguments(
            "duration",
            List.of("P3W", "P1Y6M", "P2DT3H4M", "PT90S"),
            List.of("P", "PT", "P3H", "P1W2D", "30m")),
        arguments(
            "email",
            List.of("ops+x@example.com", "\"on call\"@example.com", "ops@[IPv6:2001:db8::1]"),
            List.of("ops", "ops@", "a..b@example.com", "a@example.com,b@example.com", "a@[1]")),
        arguments(
            "hostname",
            List.of("localhost", "3.a-b.example.com"),
            List.of("", "a-.example.com", "a..com", "a_b", "a".repeat(64))),
        arguments(
            "ipv4",
            List.of("0.0.0.0", "203.0.113.255"),
            List.of("203.0.113", "203.0.113.256", "203.0.113.01")),
        arguments(
            "ipv6",
            List.of("::", "a:b:c:d:e:f:0:1", "a:b:c:d:e:f:0::", "::ffff:192.0.2.1"),
            List.of("", ":::", "a::b::c", "a:b:c:d:e:f:0::1", "192.0.2.1", "fffff::")),
        arguments(
            "uri",
            List.of(
                "urn:a:b", "file:///a%20b", "https://u:p@[2001:db8::1]:8/a?b=/c#d", "a://[v1.x]"),
            List.of("/a", "example.com", "https://example.com/a b", "a:%2", "a://b:c", "a://[b]")),
        arguments(
            "uri-reference",
            List.of("", "../a:b", "//example.com", "#a"),
            List.of("1:a", "a\\b", "#a#b")),
        arguments(
            "uuid",
            List.of("ABCDEF01-2345-6789-abcd-ef0123456789"),
            List.of("abcdef0123456789abcdef0123456789", "1-1-1-1-1")),
        arguments("json-pointer", List.of("", "/", "/a~0~1/0"), List.of("a", "#/a", "/a~", "/~2")),
        arguments("regex", List.of("[^]", "(?<=a*)b"), List.of("(", "(?i)a")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("formats")
  void tellsValidFromInvalid(String format, List<String> valid, List<String> invalid) {
    Predicate<String> checker = Formats.checker(format).orElseThrow();

    assertThat(valid).allMatch(checker);
    assertThat(invalid).noneMatch(checker);
    assertThat(Formats.sample(format).orElseThrow()).matches(checker);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("formats")
  void longTextGetsAVerdict(String format) {
    Predicate<String> checker = Formats.checker(format).orElseThrow();
    String sample = Formats.sample(format).orElseThrow();

    for (String unit : List.of("a", "1", "a.", ":", "/a", "%20", "@", "(")) {
      assertThat(checker.test(sample + unit.repeat(200_000) + "~(\\")).as(unit).isFalse();
    }
  }

  @Test
  void anUnknownFormatHasNoCheckerAndNoSample() {
    assertThat(Formats.checker("int32")).isEmpty();
    assertThat(Formats.sample("int32")).isEmpty();
  }
}
