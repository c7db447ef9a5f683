package dev.toolguardrails.internal.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** How alike two names are. */
public final class Spelling {
  private static final int LONGEST_COMPARED = 128;
  private static final double NEAR = 0.7;
  private static final int SHORTEST_MISTYPED = 3;
  private static final int SHORTEST_WITH_WRONG_LETTER = 6;
  private static final int SHORTEST_WITH_TWO_SLIPS = 9;

  private static final List<String> NEGATIONS =
      List.of(
          "no", "not", "non", "un", "in", "dis", "de", "dont", "donot", "never", "skip", "without",
          "exclude", "disable");
  private static final List<List<String>> OPPOSITES =
      Stream.concat(
              NEGATIONS.stream().map(negation -> List.of(negation, "")),
              Stream.of(
                      "in ex",
                      "im ex",
                      "in de",
                      "in out",
                      "en de",
                      "en dis",
                      "asc desc",
                      "min max",
                      "up down",
                      "from to",
                      "start end",
                      "old new")
                  .map(pair -> List.of(pair.split(" ", -1))))
          .toList();

  private Spelling() {}

  /** The letters and digits of a name in lower case, so that all case styles give the same. */
  public static String squash(String name) {
    StringBuilder out = new StringBuilder(name.length());
    for (int i = 0; i < name.length(); ) {
      int c = name.codePointAt(i);
      i += Character.charCount(c);
      if (Character.isLetterOrDigit(c)) {
        out.appendCodePoint(Character.toLowerCase(c));
      }
    }
    return out.toString();
  }

  /** The lower-case words of a name in any case style. */
  public static List<String> words(String name) {
    List<String> words = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= name.length(); i++) {
      boolean gap = i == name.length() || !Character.isLetterOrDigit(name.charAt(i));
      if (gap || startsWord(name, i)) {
        if (i > start) {
          words.add(ToolNames.fold(name.substring(start, i)));
        }
        start = gap ? i + 1 : i;
      }
    }
    return words;
  }

  /**
   * The one candidate that a misspelt word most likely meant, if any is near. Never its opposite.
   */
  public static Optional<String> nearest(String word, Collection<String> candidates) {
    if (word.length() > LONGEST_COMPARED) {
      return Optional.empty();
    }
    String squashed = squash(word);
    List<String> words = words(word);
    String best = null;
    double bestScore = 0;
    for (String candidate : candidates) {
      String letters = squash(candidate);
      double score = similarity(squashed, letters);
      if (score < NEAR && holdsAll(words, words(candidate))) {
        score = NEAR + score / 10;
      }
      if (score >= NEAR && score >= bestScore && !areOpposites(squashed, letters)) {
        best = score > bestScore ? candidate : null;
        bestScore = score;
      }
    }
    return Optional.ofNullable(best);
  }

  /**
   * Whether two different words in lower case are one slip of the keys apart. Short words that
   * close, or those that differ in their first letter or a digit, are mostly words of their own.
   */
  public static boolean isTypo(String a, String b) {
    int shortest = Math.min(a.length(), b.length());
    int longest = Math.max(a.length(), b.length());
    if (shortest < SHORTEST_MISTYPED || longest > LONGEST_COMPARED || longest - shortest > 2) {
      return false;
    }
    return startAlike(a, b) && differBySlip(a, b, shortest, longest);
  }

  /** Every slip that counts leaves this true, and it spares most words the edit distance. */
  private static boolean startAlike(String a, String b) {
    return a.charAt(0) == b.charAt(0) || a.charAt(0) == b.charAt(1) || a.charAt(1) == b.charAt(0);
  }

  private static boolean differBySlip(String a, String b, int shortest, int longest) {
    int edits = distance(a, b);
    boolean swapped = edits == 1 && sorted(a).equals(sorted(b));
    boolean close =
        edits == 1
            ? swapped || longest > shortest || shortest >= SHORTEST_WITH_WRONG_LETTER
            : edits == 2 && shortest >= SHORTEST_WITH_TWO_SLIPS;
    return close
        && (swapped
            || a.charAt(0) == b.charAt(0)
            || lacksFirstLetter(a, b)
            || lacksFirstLetter(b, a))
        && digits(a).equals(digits(b))
        && !areOpposites(a, b);
  }

  /** From 0 to 1, by edit distance; two swapped neighbours count as one edit. */
  public static double similarity(String a, String b) {
    int longest = Math.max(a.length(), b.length());
    return longest == 0 || longest > LONGEST_COMPARED ? 0 : 1 - (double) distance(a, b) / longest;
  }

  /** Whether two names are the same but for a part that turns the meaning round. */
  private static boolean areOpposites(String a, String b) {
    for (int at = 0; at < Math.min(a.length(), b.length()) && a.regionMatches(0, b, 0, at); at++) {
      String restOfA = a.substring(at);
      String restOfB = b.substring(at);
      if (OPPOSITES.stream()
          .anyMatch(pair -> differBy(pair, restOfA, restOfB) || differBy(pair, restOfB, restOfA))) {
        return true;
      }
    }
    return false;
  }

  private static boolean differBy(List<String> starts, String a, String b) {
    return a.startsWith(starts.get(0))
        && b.equals(starts.get(1) + a.substring(starts.get(0).length()));
  }

  /** A leading "a" or "n" may well mean "not". */
  private static boolean lacksFirstLetter(String part, String whole) {
    return part.length() > SHORTEST_MISTYPED
        && whole.substring(1).equals(part)
        && "an".indexOf(whole.charAt(0)) < 0;
  }

  private static List<Integer> sorted(String word) {
    return word.chars().sorted().boxed().toList();
  }

  private static List<Integer> digits(String word) {
    return word.chars().filter(Character::isDigit).boxed().toList();
  }

  private static boolean holdsAll(List<String> a, List<String> b) {
    return !a.isEmpty() && !b.isEmpty() && (a.containsAll(b) || b.containsAll(a));
  }

  private static int distance(String a, String b) {
    int[] older = new int[b.length() + 1];
    int[] previous = new int[b.length() + 1];
    int[] row = new int[b.length() + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 1; i <= a.length(); i++) {
      int[] spare = older;
      older = previous;
      previous = row;
      row = spare;
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int change = previous[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        row[j] = Math.min(change, Math.min(previous[j], row[j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          row[j] = Math.min(row[j], older[j - 2] + 1);
        }
      }
    }
    return row[b.length()];
  }

  private static boolean startsWord(String name, int i) {
    if (i == 0 || !Character.isUpperCase(name.charAt(i))) {
      return false;
    }
    boolean endsAcronym = i + 1 < name.length() && Character.isLowerCase(name.charAt(i + 1));
    return !Character.isUpperCase(name.charAt(i - 1)) || endsAcronym;
  }
}
