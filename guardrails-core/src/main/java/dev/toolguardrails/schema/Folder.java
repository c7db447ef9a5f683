package dev.toolguardrails.schema;

import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.ToolNames;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A folder that paths are held to, by their text alone.
 *
 * @param root what an absolute path starts with; empty for a relative one
 */
record Folder(String root, List<String> segments, boolean windows) implements Fit.Test {
  private static final Pattern WINDOWS = Pattern.compile("^[A-Za-z]:|\\\\");
  private static final Pattern ROOT = Pattern.compile("[a-z]:/|//?");

  /** What a shell, a URL decoder or Windows would turn into another path. */
  private static final Pattern UNCLEAR =
      Pattern.compile(
          "\\p{Cc}|\\\\|^[\\s~%]|\\$|`|(?i)%(?:2e|2f|5c|25)|^[^/]*:|(?:^|/)\\.\\.[. ]++(?:/|$)");

  static Folder of(String folder) {
    Folder read = read(folder, WINDOWS.matcher(folder).find());
    if (read == null) {
      throw new IllegalArgumentException(
          Text.quote(folder, 80)
              + " is no plain folder; write it without ~, variables or a leading ..");
    }
    return read;
  }

  @Override
  public Fit judge(String text) {
    Folder path = Text.isBlank(text) ? null : read(text, windows);
    if (path == null || !path.root.equals(root)) {
      return Fit.UNCLEAR;
    }
    List<String> start = path.segments.subList(0, Math.min(segments.size(), path.segments.size()));
    if (start.equals(segments)) {
      return Fit.YES;
    }
    // Many file systems ignore letter case, and Windows drops dots and spaces at the end of a name.
    return loosely(start).equals(loosely(segments)) ? Fit.UNCLEAR : Fit.NO;
  }

  private static @Nullable Folder read(String written, boolean windows) {
    String path = windows ? ToolNames.fold(written).replace('\\', '/') : written;
    Matcher start = ROOT.matcher(path);
    String root = start.lookingAt() && (windows || path.startsWith("/")) ? start.group() : "";
    String rest = path.substring(root.length());
    if (UNCLEAR.matcher(root.isEmpty() ? rest : "/" + rest).find()) {
      return null;
    }
    List<String> segments = new ArrayList<>();
    for (String segment : rest.split("/", -1)) {
      if (segment.equals("..")) {
        if (segments.isEmpty()) {
          return null;
        }
        segments.remove(segments.size() - 1);
      } else if (!segment.isEmpty() && !segment.equals(".")) {
        segments.add(segment);
      }
    }
    return new Folder(root, List.copyOf(segments), windows);
  }

  private static List<String> loosely(List<String> segments) {
    return segments.stream().map(Spelling::squash).toList();
  }
}
