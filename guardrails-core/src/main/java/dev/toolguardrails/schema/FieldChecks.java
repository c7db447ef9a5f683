package dev.toolguardrails.schema;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.rules.Doubt;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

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
   * A path that is one of the folders or lies under it, once {@code .} and {@code ..} are resolved.
   * A relative folder admits only relative paths, and an absolute one only absolute paths.
   * Backslashes separate, and letter case is ignored, only for a folder with a drive or a
   * backslash. Only the text is judged: it cannot see symbolic links, or the tool's working
   * directory.
   */
  public static FieldCheck pathUnder(String... folders) {
    return among("a path under ", folders, Folder::of);
  }

  /**
   * A mail address, or several with commas between them, all at one of the domains. {@code
   * *.example.com} stands for subdomains. It cannot see where an address forwards to.
   */
  public static FieldCheck emailIn(String... domains) {
    FieldCheck one =
        among("a mail address at ", domains, domain -> new Domain(domain)::judgeAddress);
    return value ->
        value.isTextual() ? each(value.textValue().split("[,;]", -1), one) : one.expectation(value);
  }

  /**
   * An HTTP or HTTPS URL, on any port and with no user name, whose host is one of the domains.
   * {@code *.example.com} stands for subdomains. It cannot see redirects, or what a name resolves
   * to.
   */
  public static FieldCheck urlIn(String... domains) {
    return among("a URL at ", domains, domain -> new Domain(domain)::judgeUrl);
  }

  /**
   * One of the commands, word for word, with no shell operator, substitution or line break. An
   * entry that ends in {@code *}, such as {@code git log *}, takes any further arguments. It cannot
   * see what those make the program do, nor aliases or the {@code PATH}.
   */
  public static FieldCheck commandIn(String... commands) {
    return among("the command ", commands, Command::of);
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

  private static FieldCheck among(String what, String[] entries, Function<String, Fit.Test> test) {
    List<String> listed = checked(entries);
    List<Fit.Test> tests = listed.stream().map(test).toList();
    String expected = what + listed.stream().map(FieldChecks::quote).collect(joining(" or "));
    return value ->
        switch (value.isTextual() ? Fit.of(value.textValue(), tests) : Fit.UNCLEAR) {
          case YES -> Optional.empty();
          case NO -> Optional.of(expected);
          case UNCLEAR -> Optional.of(Doubt.about(expected));
        };
  }

  /** A list of which only some parts pass is neither inside nor outside. */
  private static Optional<String> each(String[] parts, FieldCheck check) {
    List<Optional<String>> answers =
        Stream.of(parts).map(part -> check.expectation(TextNode.valueOf(part))).distinct().toList();
    return answers.size() == 1
        ? answers.get(0)
        : answers.stream()
            .flatMap(Optional::stream)
            .findFirst()
            .map(expected -> Doubt.isIn(expected) ? expected : Doubt.about(expected));
  }

  private static List<String> checked(String[] words) {
    Require.that(words.length > 0, "words must not be empty");
    return Arrays.stream(words).map(word -> Require.text(word, "a word").strip()).toList();
  }

  private static String quote(String word) {
    return Text.quote(word, QUOTED_LENGTH);
  }
}
