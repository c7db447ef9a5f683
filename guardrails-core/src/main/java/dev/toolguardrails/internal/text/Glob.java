package dev.toolguardrails.internal.text;

/** Matches names, in any letter case, against a pattern with {@code *} and {@code ?}. */
public record Glob(String pattern) {
  public Glob {
    pattern = ToolNames.fold(Require.text(pattern, "glob"));
  }

  /** Whether the whole text fits. */
  public boolean matches(String text) {
    String folded = ToolNames.fold(text);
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

  /** Whether any spelling of a tool's name fits: the test for rules that restrict. */
  public boolean matchesTool(String name) {
    return ToolNames.spellings(name).stream().anyMatch(this::matches);
  }
}
