package dev.toolguardrails.config;

import dev.toolguardrails.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.slf4j.LoggerFactory;

/**
 * Finds unquoted text that is valid YAML, but hardly what its writer meant. Such a name matches
 * nothing, and once the file is read, its line and how it was written are lost. A slip is a warning
 * and changes no meaning, since files that have one have always loaded. Quotes silence it.
 */
final class Slips {
  private static final String NO_BREAK_SPACE = "\u00a0";
  private static final String NO_COMMENT = "// and /* start no comment here, so remove it or use #";
  private static final String CURLY_QUOTES = "“”„‘’‚«»";
  private static final int QUOTED_LENGTH = 60;
  private static final int MOST_SLIPS = 20;

  /** Lists of names that seldom have a space, and that no list of tools can vouch for. */
  private static final Set<String> WORD_LISTS = Set.of("agents", "scopes", "sensitive");

  private final List<String> found = new ArrayList<>();

  static void log(String source, List<String> slips) {
    for (String slip : slips) {
      LoggerFactory.getLogger(GuardrailsConfig.class).warn("{}: {}", source, slip);
    }
  }

  /** What to mend, if a syntax error stems from a slip: the parser often fails lines later. */
  static Optional<String> causeOfError(String text, int errorLine) {
    List<String> lines = text.lines().limit(errorLine).toList();
    for (int number = lines.size(); number >= 1; number--) {
      String line = lines.get(number - 1).strip();
      String where = number == errorLine ? "" : "on line " + number + ", ";
      if (startsComment(line) || (number >= errorLine - 1 && line.contains(" // "))) {
        return Optional.of(where + NO_COMMENT);
      }
      if (line.startsWith("```")) {
        return Optional.of(where + "remove the Markdown fence");
      }
      if (line.startsWith(NO_BREAK_SPACE) || line.contains(":" + NO_BREAK_SPACE)) {
        return Optional.of(where + "replace the no-break space with a plain one");
      }
    }
    return Optional.empty();
  }

  List<String> found() {
    return List.copyOf(found);
  }

  void checkKey(String key, int line) {
    if (startsComment(key)) {
      add(line, key, "is read as a key; " + NO_COMMENT);
    } else if (isCurly(key)) {
      add(line, key, "is read with its curly quotes; use straight ones");
    }
  }

  /** Checks an item of the list under a key. */
  void checkItem(String key, String item, int line, boolean spansLines) {
    if (startsComment(item) || item.contains(" //")) {
      add(line, item, "is read as one item of " + Text.name(key) + "; " + NO_COMMENT);
    } else if (isCurly(item)) {
      add(line, item, "is read with its curly quotes; use straight ones");
    } else if (spansLines && item.contains(" - ")) {
      add(line, item, "is read as one item of " + Text.name(key) + "; indent all items alike");
    } else if (item.contains(" ") && (spansLines || WORD_LISTS.contains(key))) {
      add(line, item, "is read as one item of " + Text.name(key) + "; add a comma, or quote it");
    }
  }

  private void add(int line, String text, String problem) {
    if (found.size() < MOST_SLIPS) {
      found.add("line " + line + ": " + Text.quote(text, QUOTED_LENGTH) + " " + problem);
    }
  }

  private static boolean startsComment(String text) {
    return text.startsWith("//") || text.startsWith("/*");
  }

  private static boolean isCurly(String text) {
    return !text.isEmpty() && CURLY_QUOTES.indexOf(text.charAt(0)) >= 0;
  }
}
