package dev.toolguardrails.internal.validate;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells whether text ends in one of the tokens that models' chat templates frame a call with. */
final class ControlTokens {
  private static final int LONGEST = 80;

  /** What no other kind of text is written with. */
  private static final Pattern TOKEN =
      Pattern.compile(
          String.join(
              "|",
              // Harmony, Kimi, and the turns of Qwen, GLM and Llama; DeepSeek's bars are
              // full-width.
              "<[|｜][\\w▁]{3,}[|｜]>",
              "<\\|start\\|>assistant",
              "<\\|channel\\|>(analysis|commentary|final)",
              "</?[|｜]DSML[|｜][^<>]*>",
              // GLM
              "</?arg_(key|value)>",
              // Gemma, whose strings stand between two quote tokens
              "(<\\|\"\\|>|(?<=.)<escape>)[\\]},]*",
              "<\\|(tool_call|tool_response|turn|channel)>",
              "<(tool_call|tool_response|turn|channel)\\|>",
              "<(start|end)_(of_turn|function_call|function_response)>"),
          Pattern.DOTALL);

  /** A whole element of these is a sample. Only its end is what a parser left behind. */
  private static final Pattern END_OF_CALL = Pattern.compile("</((?:\\w+:)?tool_call|think)>");

  /** These are ordinary XML as well. */
  private static final Pattern END_OF_PART =
      Pattern.compile("</(?:\\w+:)?(?:parameter|function|invoke|function_calls)>");

  private ControlTokens() {}

  static boolean end(String text) {
    int end = endOfText(text, text.length());
    int start = lastTag(text, end);
    if (start < 0) {
      return false;
    }
    if (TOKEN.matcher(text).region(start, end).useTransparentBounds(true).matches()) {
      return true;
    }
    Matcher call = END_OF_CALL.matcher(text).region(start, end);
    if (call.matches()) {
      return text.lastIndexOf("<" + call.group(1), text.indexOf(call.group())) < 0;
    }
    return endsInStrayTags(text, end);
  }

  /** In XML they come with other tags or indented, and in prose after a space. */
  private static boolean endsInStrayTags(String text, int end) {
    Matcher part = END_OF_PART.matcher(text);
    int first = -1;
    int rest = end;
    for (int start = lastTag(text, rest);
        start >= 0 && part.region(start, rest).matches();
        start = lastTag(text, rest)) {
      first = start;
      rest = endOfText(text, start);
    }
    return first > 0
        && rest > 0
        && " \t".indexOf(text.charAt(first - 1)) < 0
        && text.lastIndexOf("</", rest - 1) < 0
        && text.lastIndexOf("<" + text.substring(first + 2, text.indexOf('>', first)), first) < 0;
  }

  private static int lastTag(String text, int end) {
    for (int i = end - 1; i >= Math.max(0, end - LONGEST); i--) {
      if (text.charAt(i) == '<') {
        return i;
      }
    }
    return -1;
  }

  /** The index after the last character before an index that is not white space. */
  static int endOfText(String text, int before) {
    int end = before;
    while (end > 0 && Character.isWhitespace(text.charAt(end - 1))) {
      end--;
    }
    return end;
  }
}
