package dev.toolguardrails.internal.text;

import java.text.Normalizer;
import java.util.regex.Pattern;

/** Matches names, in any letter case, against a pattern with {@code *} and {@code ?}. */
public record Glob(String pattern) {
  /**
   * Quotes, list and comment marks, invisible characters, a full stop, and the syntax of regular
   * expressions.
   */
  private static final Pattern FOREIGN =
      Pattern.compile(
          "[\\s\\p{Z}\\p{Cf},;#\"'`\\p{Pi}\\p{Pf}^$+|\\\\()\\[\\]{}]|^//|\\.$|(?:^|[_-])\\.\\*");

  public Glob {
    pattern = ToolNames.fold(Require.text(pattern, "glob"));
  }

  /** Whether the whole text fits. */
  public boolean matches(String text) {
    return matches(pattern, ToolNames.fold(text));
  }

  /** Whether the text fits, with any separator taken for any other. */
  public boolean matchesAsRespelt(String text) {
    return matches(ToolNames.respelt(pattern), ToolNames.respelt(ToolNames.fold(text)));
  }

  /** Whether it has {@code *} or {@code ?}. */
  public boolean hasWildcard() {
    return pattern.indexOf('*') >= 0 || pattern.indexOf('?') >= 0;
  }

  /** Whether it could be meant as a glob of tool names. */
  public boolean isPlausible() {
    return !FOREIGN.matcher(pattern).find()
        && Normalizer.isNormalized(pattern, Normalizer.Form.NFKC);
  }

  private static boolean matches(String pattern, String folded) {
    int next = 0;
    int star = -1;
    int starFrom = 0;
    int at = 0;
    while (at < folded.length()) {
      int wanted = next < pattern.length() ? pattern.charAt(next) : -1;
      if (wanted == '*') {
        star = next++;
        starFrom = at;
      } else if (wanted == '?' || wanted == folded.charAt(at)) {
        next++;
        at++;
      } else if (star >= 0) {
        next = star + 1;
        at = ++starFrom;
      } else {
        return false;
      }
    }
    return pattern.chars().skip(next).allMatch(c -> c == '*');
  }
}
