package dev.toolguardrails.internal.repair;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.text.Spelling;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Spots a Windows path whose single backslashes were read as escapes, so that {@code D:\temp\notes}
 * holds a tab and a line feed.
 */
public final class WindowsPaths {
  private static final String ESCAPES = "\t\n\r\b\f";

  /** What stands before a path's first backslash: a drive, dots, a home or a variable. */
  private static final String ROOT = "(?:[A-Za-z]:|\\.\\.?|~|%\\w++%|\\$env:\\w++)";

  private static final Pattern MISREAD =
      Pattern.compile(
          String.join(
              "|",
              // Nobody means a backspace or a form feed before a letter.
              "[\\x08\\f]\\p{L}",
              // "Plan B:" may well end a line, but the next one starts in capitals or indented.
              "\\A" + ROOT + "[\\t\\n\\r](?:[a-z0-9_.\\\\-]|\\z)",
              "(?<=[\\s\"'=(;,])" + ROOT + "[\\t\\n\\r][a-z0-9_]",
              // A path that kept some of its backslashes, but not a list of paths.
              "\\A(?:" + ROOT + ")?\\\\[^\\t\\n\\r:]*+[\\t\\n\\r](?![A-Za-z]:)[a-z0-9_]\\S*+\\z",
              "(?<=[\\s\"'=(;,]|\\A)" + ROOT + "\\\\\\S{0,260}+\\t[a-z0-9_]",
              // A relative one: no spaces, and only its last name has an extension.
              "\\A[\\w\\\\-]++[\\t\\n\\r][a-z0-9_][\\w\\\\\\t\\n\\r-]*+\\.[A-Za-z]\\w{0,4}+\\z"));

  private static final Pattern ESCAPE_IN_NAME = Pattern.compile("[\\t\\n\\r]\\S");

  private static final Set<String> PATH_WORDS =
      Set.of(
          "path",
          "paths",
          "filepath",
          "filename",
          "dir",
          "dirs",
          "directory",
          "folder",
          "cwd",
          "workdir");

  private WindowsPaths() {}

  /** Whether the value at a place in the arguments may be such a path. */
  public static boolean isMisread(Location at, JsonNode value) {
    String text = value.textValue();
    if (text == null || ESCAPES.chars().allMatch(c -> text.indexOf(c) < 0)) {
      return false;
    }
    return (namesPath(at) && ESCAPE_IN_NAME.matcher(text).find()) || MISREAD.matcher(text).find();
  }

  private static boolean namesPath(Location at) {
    String key = at.key();
    if (key == null) {
      return !at.isRoot() && namesPath(at.up());
    }
    List<String> words = Spelling.words(key);
    return !words.isEmpty() && PATH_WORDS.contains(words.get(words.size() - 1));
  }
}
