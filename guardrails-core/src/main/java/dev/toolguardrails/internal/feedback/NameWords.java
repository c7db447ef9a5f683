package dev.toolguardrails.internal.feedback;

import dev.toolguardrails.internal.text.Spelling;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the English words of tool names do to their meaning. All words are in lower case. */
final class NameWords {
  /** Verbs that only look. */
  private static final Set<String> READS =
      setOf(
          """
          browse calc calculate check compute count describe estimate fetch find get inspect list
          load lookup query read retrieve search show view
          """);

  private static final Set<String> DESTROYS =
      setOf(
          """
          abort ban cancel clear del delete destroy drop erase flush kill purge remove reset revoke
          rm terminate truncate wipe
          """);

  /** Verbs whose two objects are a source and a target. */
  private static final Set<String> CARRIES =
      setOf("convert copy exchange map merge migrate move swap sync transfer translate");

  private static final Set<String> OTHER_VERBS =
      setOf(
          """
          accept activate add analyze append apply approve archive assign attach authenticate block
          book build buy call charge checkout click clone close commit compare complete confirm
          connect create deactivate decline decode decrypt deny deploy detach disable disconnect
          dismiss download edit enable encode encrypt end execute export fill follow fork forward
          generate grant hide import insert install invert invite join launch leave like link lint
          lock login logout make mark modify mount mute notify open order patch pause pay pin place
          play poll post print protect publish pull push put redo refresh refund register reject
          release rename reopen replace reply request resend reserve resolve restart restore resume
          retry return revert rollback run save scan schedule select sell send set share sign solve
          sort spend star start stop store submit subscribe suspend test toggle track trash trigger
          undo update upgrade upload upsert validate verify watch withdraw write
          """);

  /** Words that make another action of any verb, or name another system to act on. */
  private static final Set<String> MODIFIERS =
      setOf(
          """
          all and anti back batch bulk de dev draft dry every fake force hard inverse live max min
          mock no non not off out permanent permanently preview prod production re recursive
          recursively reverse sandbox simulate soft staging sub un without
          """);

  private static final Set<String> ARTICLES = setOf("a an the");

  private static final Set<String> DIRECTIONS = setOf("2 as by from in into of per to");

  /** Words that a name means the same without. */
  private static final Set<String> FILLERS =
      setOf(
          """
          api data detail details fn func function info information mcp tool tools
          """);

  private static final List<String> VERB_ENDINGS = List.of("ate", "ize", "ify");
  private static final int SHORTEST_BY_ENDING = 7;

  private NameWords() {}

  /** By our lists, or by an ending that mostly verbs have. */
  static boolean isVerb(String word) {
    return isListedVerb(word)
        || (word.length() >= SHORTEST_BY_ENDING && VERB_ENDINGS.stream().anyMatch(word::endsWith));
  }

  private static boolean isListedVerb(String word) {
    return READS.contains(word)
        || DESTROYS.contains(word)
        || CARRIES.contains(word)
        || OTHER_VERBS.contains(word)
        || (word.startsWith("un") && OTHER_VERBS.contains(word.substring(2)));
  }

  static boolean reads(String word) {
    return READS.contains(word);
  }

  static boolean destroys(String word) {
    return DESTROYS.contains(word);
  }

  static boolean modifies(String word) {
    return MODIFIERS.contains(word);
  }

  /** Whether the order of the words around this one says which way the action goes. */
  static boolean directs(String word) {
    return DIRECTIONS.contains(word) || CARRIES.contains(word);
  }

  /** The words of a name, less the articles between them. */
  static List<String> of(String name) {
    List<String> words = Spelling.words(name);
    return IntStream.range(0, words.size())
        .filter(i -> i == 0 || i == words.size() - 1 || !ARTICLES.contains(words.get(i)))
        .mapToObj(words::get)
        .toList();
  }

  static boolean isFiller(String word) {
    return FILLERS.contains(word);
  }

  /** Whether two words are one but for number or a typo. A verb is never a typo of another. */
  static boolean areAlike(String written, String meant) {
    return written.equals(meant)
        || isPlural(written, meant)
        || isPlural(meant, written)
        || (Spelling.isTypo(written, meant) && !isListedVerb(written) && !modifies(written));
  }

  private static boolean isPlural(String many, String one) {
    return one.length() > 2
        && many.length() > one.length()
        && many.endsWith("s")
        && (many.equals(one + "s")
            || many.equals(one + "es")
            || (one.endsWith("y") && many.equals(one.substring(0, one.length() - 1) + "ies")));
  }

  private static Set<String> setOf(String words) {
    return Arrays.stream(words.strip().split("\\s+", -1)).collect(Collectors.toUnmodifiableSet());
  }
}
