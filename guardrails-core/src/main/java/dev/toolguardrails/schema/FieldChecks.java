package dev.toolguardrails.schema;

import static java.util.stream.Collectors.joining;

import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Ready-made field checks. Each is thread-safe, takes time in proportion to the text, and fails any
 * value that is not a string. The factories throw {@link IllegalArgumentException} for a count
 * below 1, an empty list of words or a blank word.
 */
public final class FieldChecks {
  private static final int QUOTED_LENGTH = 60;

  private static final Pattern ABSOLUTE =
      Pattern.compile("/|[A-Za-z]:[/\\\\]|\\\\\\\\[^/\\\\]++[/\\\\][^/\\\\]");
  private static final Pattern ROOTED = Pattern.compile("[/\\\\]|[A-Za-z]:|~(?![^/\\\\])");

  /** Windows ignores spaces at the end of a segment. */
  private static final Pattern PARENT = Pattern.compile("(?<![^/\\\\])\\.\\. *+(?![^/\\\\])");

  private FieldChecks() {}

  /** Exactly {@code length} hexadecimal digits, in either case: 40 for SHA-1, 64 for SHA-256. */
  public static FieldCheck hexDigest(int length) {
    Require.atLeast(length, 1, "length");
    return FieldCheck.text(
        "a hex digest of " + Text.count(length, "character"),
        text -> text.length() == length && text.chars().allMatch(HexFormat::isHexDigit));
  }

  /**
   * A Unix ({@code /srv/a}), Windows drive ({@code C:\a}) or UNC ({@code \\host\share}) path with
   * no NUL, whatever system the guard runs on.
   */
  public static FieldCheck absolutePath() {
    return FieldCheck.text(
        "an absolute path", text -> ABSOLUTE.matcher(text).lookingAt() && text.indexOf('\0') < 0);
  }

  /**
   * A path that starts with no slash, drive or {@code ~} segment, and has no {@code ..} segment and
   * no NUL. Both slashes separate segments. Only the text is judged: a symbolic link can still lead
   * out of a folder.
   */
  public static FieldCheck relativePath() {
    return FieldCheck.text(
        "a relative path with no \"..\" segment",
        text ->
            !Text.isBlank(text)
                && !ROOTED.matcher(text).lookingAt()
                && !PARENT.matcher(text).find()
                && text.indexOf('\0') < 0);
  }

  /**
   * At least {@code count} words. White space separates words, and each needs a letter or digit. In
   * scripts written without spaces, such as Chinese, Japanese and Thai, each letter counts as one.
   */
  public static FieldCheck minWords(int count) {
    Require.atLeast(count, 1, "count");
    return FieldCheck.text(
        "at least " + Text.count(count, "word"), text -> Prose.countWords(text) >= count);
  }

  /**
   * At least {@code count} sentences. One ends at a full stop, question mark or exclamation mark
   * (Chinese, Japanese, Arabic and Indic ones too), at a line break, or with the text. The dots in
   * {@code 3.14} and {@code pom.xml} end none.
   */
  public static FieldCheck minSentences(int count) {
    Require.atLeast(count, 1, "count");
    return FieldCheck.text(
        "at least " + Text.count(count, "sentence"), text -> Prose.countSentences(text) >= count);
  }

  /**
   * Text that holds one of the words or phrases, whole and in any case. Chinese, Japanese, Korean
   * and Thai words are found anywhere.
   */
  public static FieldCheck containsAny(String... words) {
    List<String> wanted = checked(words);
    String quoted = wanted.stream().map(FieldChecks::quote).collect(joining(", "));
    return FieldCheck.text(
        "text that contains " + (wanted.size() == 1 ? "" : "one of ") + quoted,
        text -> wanted.stream().anyMatch(word -> Prose.hasWord(text, word)));
  }

  /** {@link #noFiller(String...)} for todo, tbd, fixme, placeholder and lorem ipsum. */
  public static FieldCheck noFiller() {
    return noFiller("todo", "tbd", "fixme", "placeholder", "lorem ipsum");
  }

  /**
   * Text that holds none of the words or phrases, which replace the usual ones. They count in any
   * case, but only standing alone: "todo" is not in "mastodon", "todo-list" or "todo.md".
   */
  public static FieldCheck noFiller(String... words) {
    List<String> filler = checked(words);
    return value -> {
      if (!value.isTextual()) {
        return Optional.of("finished text");
      }
      return filler.stream()
          .filter(word -> Prose.hasLoneWord(value.textValue(), word))
          .findFirst()
          .map(word -> "finished text without the filler " + quote(word));
    };
  }

  private static List<String> checked(String[] words) {
    Require.that(words.length > 0, "words must not be empty");
    return Arrays.stream(words).map(word -> Require.text(word, "a word").strip()).toList();
  }

  private static String quote(String word) {
    return Text.quote(word, QUOTED_LENGTH);
  }
}
