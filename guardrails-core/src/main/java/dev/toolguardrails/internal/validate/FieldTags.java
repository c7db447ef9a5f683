package dev.toolguardrails.internal.validate;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the fields that tool-call markup names inside one string. Not thread-safe. */
final class FieldTags {
  /** Bounds the work for each angle bracket, and the names kept. */
  private static final int LONGEST_TAG = 200;

  private static final int LONGEST_ARGUMENTS = 2_000;
  private static final int MOST_NAMES = 100;

  private static final String NAME = "([\\p{L}\\p{N}_$@.-]++)";
  private static final String QUOTE = "\\\\?[\"']?";

  /** DeepSeek's DSML, MiniMax and others; Qwen; GLM; Kimi K3; Gemma. Each has one group. */
  private static final Pattern NAME_FOLLOWS =
      Pattern.compile(
          String.join(
              "|",
              "<(?:[|｜]DSML[|｜] ?|\\w++:)?parameter name="
                  + QUOTE
                  + NAME
                  + QUOTE
                  + "(?: string=[^<> ]*+)?\\s*+(?:>|\\z)",
              "<parameter=" + NAME + ">",
              "<arg_key>\\s*+" + NAME + "\\s*+(?=<|\\z)",
              "<\\|open\\|>argument key=\"" + NAME + "\"",
              "(?:<\\|\"\\|>|<escape>)[\\]}]*+,\\s*+" + NAME + ":"));

  /** What is left where a parser took the token before the name. */
  private static final Pattern NAME_PRECEDES =
      Pattern.compile("(?<=:)(?:<\\|\"\\|>|<escape>)|</arg_key>");

  /** Kimi K2, Harmony, DeepSeek V3 and Qwen's JSON form write the arguments after a token. */
  private static final Pattern JSON_FOLLOWS =
      Pattern.compile(
          "(?:<\\|(?:tool_call_argument_begin|message)\\|>|<｜tool▁sep｜>|<tool_call>)\\s*+\\{");

  private static final Pattern JSON_KEY = Pattern.compile("\"" + NAME + "\"\\s*+:");
  private static final Pattern PLAIN_TAG = Pattern.compile("\\s*+<" + NAME + ">");

  /** The start of a token, or of a tag that only a call is likely to go on with. */
  private static final Pattern MORE_MARKUP =
      Pattern.compile(
          "\\s*+(?:\\z|</?(?:[|｜]|(?:\\w++:)?(?:parameter|function|invoke|tool_call)))");

  private final String text;
  private final @Nullable String holder;
  private final Set<String> names = new LinkedHashSet<>();
  private int quotedUpTo;
  private int backticks;
  private boolean holderOpened;

  // Kept so that no stretch of the text is searched twice; -1 once there is no other.
  private int nextBacktick;
  private int nextClosingTag;

  private FieldTags(String text, @Nullable String holder) {
    this.text = text;
    this.holder = holder;
  }

  /** The names in the text of a field, which has no name of its own if it is an item. */
  static Set<String> in(String text, @Nullable String holder) {
    FieldTags tags = new FieldTags(text, holder);
    for (int at = text.indexOf('<');
        at >= 0 && tags.names.size() < MOST_NAMES;
        at = text.indexOf('<', at + 1)) {
      tags.read(at);
    }
    return tags.names;
  }

  private void read(int at) {
    readAfterHolder(at);
    if (!mayBeMarkup(at) || isQuoted(at)) {
      return;
    }
    Matcher follows = near(NAME_FOLLOWS, at, LONGEST_TAG);
    if (follows.lookingAt() && !isSample(at, follows.end())) {
      for (int group = 1; group <= follows.groupCount(); group++) {
        if (follows.group(group) != null) {
          names.add(follows.group(group));
        }
      }
    }
    if (near(NAME_PRECEDES, at, LONGEST_TAG).lookingAt()) {
      names.add(nameBefore(text.charAt(at + 1) == '/' ? at : at - 1));
    }
    Matcher json = near(JSON_FOLLOWS, at, LONGEST_TAG);
    if (json.lookingAt()) {
      int next = text.indexOf('<', json.end());
      int length = Math.min(LONGEST_ARGUMENTS, (next < 0 ? text.length() : next) - json.end());
      near(JSON_KEY, json.end(), length).results().forEach(key -> names.add(key.group(1)));
    }
  }

  /** Some models close a value with its field's name, and open the next field in the same way. */
  private void readAfterHolder(int at) {
    if (holder == null || holder.length() > LONGEST_TAG || holderOpened) {
      return;
    }
    if (text.startsWith(holder, at + 1)) {
      holderOpened = true;
    } else if (text.startsWith("/", at + 1)
        && text.startsWith(holder, at + 2)
        && text.startsWith(">", at + 2 + holder.length())) {
      Matcher tag = near(PLAIN_TAG, at + holder.length() + 3, LONGEST_TAG);
      if (tag.lookingAt() && !isQuoted(at)) {
        names.add(tag.group(1));
      }
    }
  }

  /** Spares the patterns for nearly every tag of HTML or XML, and every comparison in code. */
  private boolean mayBeMarkup(int at) {
    if (at + 1 == text.length()) {
      return false;
    }
    return switch (text.charAt(at + 1)) {
      case '|', '｜' -> true;
      case '/' -> text.startsWith("arg_key>", at + 2);
      default ->
          text.startsWith("parameter", at + 1)
              || text.startsWith("arg_key>", at + 1)
              || text.startsWith("escape>", at + 1)
              || text.startsWith("tool_call>", at + 1)
              || isPrefixedParameter(at);
    };
  }

  private boolean isPrefixedParameter(int at) {
    int end = at + 1;
    while (end < text.length() && Character.isLetter(text.charAt(end))) {
      end++;
    }
    return text.startsWith(":parameter", end);
  }

  /** Whether Markdown shows this place as code: a run of backticks opened and has yet to close. */
  private boolean isQuoted(int at) {
    for (; quotedUpTo < at; quotedUpTo++) {
      if (text.charAt(quotedUpTo) == '`' && !text.startsWith("`", quotedUpTo + 1)) {
        backticks++;
      }
    }
    if (backticks % 2 == 1 && nextBacktick >= 0 && nextBacktick < at) {
      nextBacktick = text.indexOf('`', at);
    }
    return backticks % 2 == 1 && nextBacktick >= 0;
  }

  /** A whole element in the midst of other text. A leak follows a value's end, or is the rest. */
  private boolean isSample(int start, int end) {
    if (!text.startsWith("<parameter", start) || followsClosingTag(start)) {
      return false;
    }
    if (nextClosingTag >= 0 && nextClosingTag < end) {
      nextClosingTag = text.indexOf("</parameter>", end);
    }
    return nextClosingTag >= 0
        && !near(MORE_MARKUP, nextClosingTag + "</parameter>".length(), LONGEST_TAG).lookingAt();
  }

  private boolean followsClosingTag(int at) {
    int end = ControlTokens.endOfText(text, at);
    return text.startsWith(">", end - 1) && text.startsWith("</", text.lastIndexOf('<', end - 1));
  }

  private String nameBefore(int end) {
    int start = end;
    while (start > 0
        && (Character.isLetterOrDigit(text.charAt(start - 1))
            || "_-".indexOf(text.charAt(start - 1)) >= 0)) {
      start--;
    }
    return text.substring(start, end);
  }

  private Matcher near(Pattern pattern, int start, int length) {
    return pattern
        .matcher(text)
        .region(start, Math.min(text.length(), start + length))
        .useTransparentBounds(true)
        .useAnchoringBounds(false);
  }
}
