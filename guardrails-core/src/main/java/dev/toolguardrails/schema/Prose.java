package dev.toolguardrails.schema;

import java.lang.Character.UnicodeScript;
import java.util.EnumSet;
import java.util.Set;

/** Finds words and sentences in text of any language, erring towards letting the text pass. */
final class Prose {
  private static final Set<UnicodeScript> UNSPACED_SCRIPTS =
      EnumSet.of(
          UnicodeScript.HAN,
          UnicodeScript.HIRAGANA,
          UnicodeScript.KATAKANA,
          UnicodeScript.THAI,
          UnicodeScript.LAO,
          UnicodeScript.KHMER,
          UnicodeScript.MYANMAR,
          UnicodeScript.TIBETAN);

  /** These also occur inside numbers and names, so they end a sentence only before a space. */
  private static final String WEAK_STOPS = ".!?…";

  private static final String STRONG_STOPS = "\n\r。｡！？؟۔।॥።։។။";
  private static final String NAME_JOINERS = "-.";

  private Prose() {}

  static int countWords(String text) {
    int count = 0;
    boolean inWord = false;
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      if (Character.isLetterOrDigit(c)) {
        boolean standsAlone = isUnspaced(c);
        count += standsAlone || !inWord ? 1 : 0;
        inWord = !standsAlone;
      } else if (isSpace(c)) {
        inWord = false;
      }
    }
    return count;
  }

  static int countSentences(String text) {
    int count = 0;
    boolean inSentence = false;
    boolean afterStop = false;
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      if (Character.isLetterOrDigit(c)) {
        count += !inSentence || (afterStop && isUnspaced(c)) ? 1 : 0;
        inSentence = true;
        afterStop = false;
      } else if (STRONG_STOPS.indexOf(c) >= 0 || (afterStop && isSpace(c))) {
        inSentence = false;
      } else {
        afterStop |= WEAK_STOPS.indexOf(c) >= 0;
      }
    }
    return count;
  }

  /** Whether the text holds the word, in any case, other than inside a longer word. */
  static boolean hasWord(String text, String word) {
    return has(text, word, "");
  }

  /** Like {@link #hasWord}, but a part of a compound or a file name does not count either. */
  static boolean hasLoneWord(String text, String word) {
    return has(text, word, NAME_JOINERS);
  }

  private static boolean has(String text, String word, String joiners) {
    boolean openStart = !extendsWord(word.codePointAt(0));
    boolean openEnd = !extendsWord(word.codePointBefore(word.length()));
    for (int start = 0; start <= text.length() - word.length(); start++) {
      if (text.regionMatches(true, start, word, 0, word.length())
          && (openStart || !continuesBefore(text, start, joiners))
          && (openEnd || !continuesAfter(text, start + word.length(), joiners))) {
        return true;
      }
    }
    return false;
  }

  private static boolean continuesBefore(String text, int start, String joiners) {
    int at = start > 0 && joiners.indexOf(text.charAt(start - 1)) >= 0 ? start - 1 : start;
    return at > 0 && extendsWord(text.codePointBefore(at));
  }

  private static boolean continuesAfter(String text, int end, String joiners) {
    int at = end < text.length() && joiners.indexOf(text.charAt(end)) >= 0 ? end + 1 : end;
    return at < text.length() && extendsWord(text.codePointAt(at));
  }

  /** Korean has spaces, but joins particles to its words, so its letters mark no edge either. */
  private static boolean extendsWord(int c) {
    int type = Character.getType(c);
    boolean isMark = type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
    return (Character.isLetterOrDigit(c) || isMark || c == '_')
        && !isUnspaced(c)
        && UnicodeScript.of(c) != UnicodeScript.HANGUL;
  }

  private static boolean isUnspaced(int c) {
    // Unicode files the Japanese long-vowel mark under no script.
    return c >= 0x80 && (c == 'ー' || UNSPACED_SCRIPTS.contains(UnicodeScript.of(c)));
  }

  private static boolean isSpace(int c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }
}
