package dev.toolguardrails.schema;

import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.text.Text;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A command that command lines are held to.
 *
 * @param open whether further arguments may follow the words
 */
record Command(List<String> words, boolean open) implements Fit.Test {
  /** What chains, redirects, substitutes or escapes in a POSIX shell, PowerShell or cmd. */
  private static final Pattern OPERATOR =
      Pattern.compile("[;&|<>`$(){}\\\\!#^\\p{Cc}\\p{Zl}\\p{Zp}]|%\\w++[%:]");

  static Command of(String entry) {
    List<String> words = words(entry);
    boolean open = words.get(words.size() - 1).equals("*");
    Require.that(
        !OPERATOR.matcher(entry).find() && words.size() > (open ? 1 : 0),
        Text.quote(entry, 80) + " is no plain command such as \"git status\" or \"git log *\"");
    return new Command(open ? words.subList(0, words.size() - 1) : words, open);
  }

  @Override
  public Fit judge(String text) {
    if (OPERATOR.matcher(text).find()) {
      return Fit.UNCLEAR;
    }
    List<String> sent = words(text);
    if (sent.equals(words)
        || (open && sent.size() > words.size() && sent.subList(0, words.size()).equals(words))) {
      return Fit.YES;
    }
    // As in /bin/rm, "rm" or sudo rm.
    return Spelling.words(text).containsAll(Spelling.words(String.join(" ", words)))
        ? Fit.UNCLEAR
        : Fit.NO;
  }

  private static List<String> words(String line) {
    return List.of(line.trim().split(" +", -1));
  }
}
