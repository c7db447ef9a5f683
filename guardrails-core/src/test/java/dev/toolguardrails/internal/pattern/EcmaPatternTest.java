package dev.toolguardrails.internal.pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class EcmaPatternTest {
  /** A pattern, a text it matches and a text it does not. */
  static List<Arguments> meanings() {
    return List.of(
        arguments("b", "abc", "ac"),
        arguments("^abc$", "abc", "abc\n"),
        arguments("^b", "b", "a\nb"),
        arguments("^.$", "😀", "\u2028"),
        arguments("^.$", "\u0085", "\r"),
        arguments("^..$", "\ude00\ud83d", "😀"),
        arguments("\\ud83d", "a\ud83d", "😀"),
        arguments("^\\ud83d\\ude00{2}$", "😀😀", "😀\ude00"),
        arguments("^[\\u{1F600}-\\u{1F64F}]$", "😀", "a"),
        arguments("^\\d$", "7", "٧"),
        arguments("^\\w+$", "a_Z9", "é"),
        arguments("a\\b", "aé", "ab"),
        arguments("a\\B", "ab", "a-"),
        arguments("^\\s+$", "\ufeff\u00a0\u2003\u000b", "\u0085"),
        arguments("^[^]$", "\n", ""),
        arguments("a[]|b", "b", "a]"),
        arguments("^[^\\W\\d]$", "a", "1"),
        arguments("^[a-cb-e&&[]+$", "e&[", "f"),
        arguments("^\\cJ\\x41\\0[\\b]\\v$", "\nA\0\b\u000b", "cJ"),
        arguments("^\\p{Letter}+$", "école東京", "a1"),
        arguments("^\\p{gc=Lu}\\P{L}$", "É1", "Éa"),
        arguments("^\\p{Script=Greek}\\p{sc=Hani}$", "α東", "a東"),
        arguments("^\\p{White_Space}\\p{AHex}$", "\u0085f", "\ufefff"),
        arguments("^(?=.*\\d)(?!.*\\s).{8,}$", "abcdefg1", "abc defg1"),
        arguments("(?<=^a+)b", "aaab", "caab"),
        arguments("(?<!a(?=b))b", "cb", "ab"),
        arguments("^a{5,7}$", "aaaaaaa", "aaaaaaaa"),
        arguments("a{5}b", "aaacaaaaaab", "aaaacaaaab"),
        arguments("^(?:a{5,6})+$", "a".repeat(11), "a".repeat(13)),
        arguments("^(?:ab){2,3}?$", "ababab", "ab"),
        arguments("^(?:a*)*b$", "aab", "aa"),
        arguments("^(['\"]).*\\1$", "'a'", "'a\""),
        arguments("^(?<pair_1>..)\\k<pair_1>$", "abab", "abba"),
        arguments("^\\1(a)$", "a", "aa"),
        arguments("^(?:(a)|b)*\\1$", "ab", "aba"),
        arguments("(?<=\\1(a))b", "aab", "cab"),
        arguments("^(?=(a+?))\\1b", "ab", "aab"),
        arguments("^(\\ud83d)x\\1", "\ud83dx\ud83d", "\ud83dx😀"),
        arguments("^{[a-z]+}]$", "{id}]", "id"),
        arguments("^a{,2}$", "a{,2}", "aa"),
        arguments("^\\_\\-\\@\\ $", "_-@ ", "_"),
        arguments("^[\\w-.]+$", "a-b.c", "a,b"),
        arguments("^[\\000-\\037]$", "\t", "0"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("meanings")
  void bothMatchersGiveAPatternItsEcmaMeaning(String source, String match, String mismatch) {
    EcmaPattern pattern = EcmaPattern.compile(source);
    SyntaxTree tree = PatternParser.parse(source);
    StepBudget budget = new StepBudget(10_000);

    assertThat(pattern.source()).isEqualTo(source);
    assertThat(pattern.find(match, budget)).isTrue();
    assertThat(pattern.find(mismatch, budget)).isFalse();
    assertThat(BacktrackingMatcher.find(tree, match, budget)).isTrue();
    assertThat(BacktrackingMatcher.find(tree, mismatch, budget)).isFalse();
  }

  static List<Arguments> mistakes() {
    return List.of(
        arguments("(a", "missing ) at index 2"),
        arguments("a)", "unmatched ) at index 1"),
        arguments("[a", "missing ] at index 2"),
        arguments("a\\", "unexpected end at index 2"),
        arguments("*a", "nothing to repeat at index 1"),
        arguments("a++", "nothing to repeat at index 3"),
        arguments("a{2,1}", "repeat counts out of order at index 6"),
        arguments("[b-a]", "range out of order at index 4"),
        arguments("(?i)a", "unknown kind of group at index 1"),
        arguments("(?<1>a)", "invalid group name at index 4"),
        arguments("(?<n>a)(?<n>b)", "duplicate group name at index 12"),
        arguments("(a)\\2", "reference to a group that does not exist"),
        arguments("\\Aa\\z", "unknown escape \\A at index 2"),
        arguments("[[:alpha:]]", "ECMA-262 has no POSIX classes at index 11"),
        arguments("\\xG0", "expected 2 hex digits at index 2"),
        arguments("\\u{110000}", "invalid code point at index 9"),
        arguments("\\p{Nope}", "unknown or unsupported Unicode property at index 8"),
        arguments("(".repeat(20_000), "groups nested more than 100 deep at index 101"),
        arguments("a".repeat(100_001), "longer than 100000 characters"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("mistakes")
  void saysWhyASourceIsNoPattern(String source, String reason) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> EcmaPattern.compile(source))
        .withMessage(reason);
  }

  @Test
  void samplesAreShortAndReadable() {
    assertThat(sample("^\\d{4}-\\d{2}-\\d{2}$", 0, 99)).isEqualTo("1234-12-12");
    assertThat(sample("^#[0-9a-fA-F]{6}$", 0, 99)).isEqualTo("#abcdef");
    assertThat(sample("^(open|closed)$", 0, 99)).isEqualTo("open");
    assertThat(sample("^([a-z]{3})-\\1$", 0, 99)).isEqualTo("abc-abc");
    assertThat(sample("^(?=.*[A-Z])(?=.*\\d)(?=.*\\W).{8,}$", 0, 99)).isEqualTo("a2C!e6G%");
    assertThat(sample("^[一-龥]$", 0, 99)).isEqualTo("一");
  }

  @Test
  void samplesKeepWithinTheLengthBounds() {
    assertThat(sample("^[a-z]+$", 5, 5)).isEqualTo("abcde");
    assertThat(sample("^(open|closed)$", 5, 99)).isEqualTo("closed");
    assertThat(sample("^v", 3, 99)).isEqualTo("vaa");
    assertThat(sample("^😀+$", 2, 2)).isEqualTo("😀😀");
    assertThat(sample("^a*$", 0, Integer.MAX_VALUE)).isEqualTo("a");
    assertThat(sample("^a*$", 0, 0)).isEmpty();
  }

  @Test
  void thereIsNoSampleOfTheImpossibleOrTheHuge() {
    assertThat(EcmaPattern.compile("^a{3}$").sample(4, 9)).isEmpty();
    assertThat(EcmaPattern.compile("a").sample(2, 1)).isEmpty();
    assertThat(EcmaPattern.compile("[]").sample(0, 9)).isEmpty();
    assertThat(EcmaPattern.compile("a").sample(Integer.MAX_VALUE, Integer.MAX_VALUE)).isEmpty();
    assertThat(EcmaPattern.compile("((a{999}){999}){999}").sample(0, Integer.MAX_VALUE)).isEmpty();
    assertThat(EcmaPattern.compile("((){99999}){99999}").sample(0, 9)).isEmpty();
  }

  private static String sample(String source, int minLength, int maxLength) {
    return EcmaPattern.compile(source).sample(minLength, maxLength).orElseThrow();
  }
}
