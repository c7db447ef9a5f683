package dev.toolguardrails.internal.feedback;

import static java.util.function.Predicate.not;

import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.text.ToolNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A tool's name, taken apart to tell the same name in another spelling from another tool's. In
 * doubt it is another tool's: a model does what it is told, so a wrong suggestion is a wrong
 * action.
 *
 * @param letters the letters and digits, without leaked tokens
 * @param words all its words, those of its namespaces first
 * @param own the words after the last namespace
 */
record NameLikeness(String letters, List<String> words, List<String> own) {
  /** Where arguments or markup start that a model ran into the name. */
  private static final Pattern TAIL = Pattern.compile("(?<=[\\p{L}\\p{N}])\\s*+[<({\\[\"'`\\n]");

  private static final Pattern NAMESPACE = Pattern.compile("[./:]|__");

  /** The ways in which two names can be the same, the closest first. */
  enum Kind {
    /** Only case, separators, leaked tokens or a server's prefix differ. */
    RESPELT,
    MISTYPED,
    /** The name is those of several calls, run together. */
    FUSED,
    /** One has a namespace or prefix that the other lacks, or its words in another order. */
    REARRANGED,
    /** A word was dropped or added, or the namespaces differ. */
    REWORDED,
    /** The name is only the tool's namespace, which says enough if no other tool is in it. */
    NAMESPACE
  }

  static NameLikeness of(String name) {
    String clean = ToolNames.withoutLeaks(name);
    clean = ToolNames.withoutLeaks(clean.substring(0, clean.length() - tail(clean).length()));
    List<String> words = new ArrayList<>();
    List<String> own = List.of();
    for (String part : NAMESPACE.split(clean, -1)) {
      List<String> partWords = NameWords.of(part);
      words.addAll(partWords);
      own = partWords.isEmpty() ? own : partWords;
    }
    return new NameLikeness(Spelling.squash(clean), words, own);
  }

  /** The arguments or markup at the end of a name; empty if it has none. */
  static String tail(String name) {
    Matcher tail = TAIL.matcher(name);
    return tail.find() ? name.substring(tail.start()) : "";
  }

  /** How this name, which a model wrote, is a tool's; empty if it is not. */
  Optional<Kind> to(NameLikeness tool) {
    if (letters.isEmpty() || tool.letters.isEmpty()) {
      return Optional.empty();
    }
    if (letters.equals(tool.letters) || isBehindServer(tool) || tool.isBehindServer(this)) {
      return Optional.of(Kind.RESPELT);
    }
    if (areAlike(words, tool.words) || isMistypedAsOneWord(tool)) {
      return Optional.of(Kind.MISTYPED);
    }
    if (isReordered(words, tool.words) || lacksPrefixOf(tool) || tool.lacksPrefixOf(this)) {
      return Optional.of(Kind.REARRANGED);
    }
    if (isReworded(tool)) {
      return Optional.of(Kind.REWORDED);
    }
    return words.equals(tool.namespace()) ? Optional.of(Kind.NAMESPACE) : Optional.empty();
  }

  private boolean isReworded(NameLikeness tool) {
    return lacksWord(words, tool.words, true)
        || lacksWord(tool.words, words, false)
        || (mayBeUnder(tool)
            && (areAlike(own, tool.own)
                || isReordered(own, tool.own)
                || lacksWord(own, tool.own, true)));
  }

  private List<String> namespace() {
    return words.subList(0, words.size() - own.size());
  }

  private boolean isBehindServer(NameLikeness bare) {
    return words.get(0).equals("mcp")
        && own.size() < words.size()
        && bare.own.size() == bare.words.size()
        && String.join("", own).equals(bare.letters);
  }

  /** Where one of the names has lost the gaps between its words. */
  private boolean isMistypedAsOneWord(NameLikeness tool) {
    return words.size() != tool.words.size()
        && Math.abs(letters.length() - tool.letters.length()) <= 1
        && Math.min(words.size(), tool.words.size()) == 1
        && NameWords.areAlike(letters, tool.letters);
  }

  private boolean lacksPrefixOf(NameLikeness longer) {
    int extra = longer.words.size() - words.size();
    if (extra <= 0 || !areAlike(words, longer.words.subList(extra, longer.words.size()))) {
      return false;
    }
    // What stands in the name itself may be its verb, as in "cancel_order" beside "order".
    List<String> inName = longer.words.subList(Math.min(extra, longer.namespace().size()), extra);
    if (inName.isEmpty()) {
      return hasVerb(words) || longer.namespace().stream().noneMatch(NameWords::destroys);
    }
    if (!hasVerb(words)) {
      return inName.stream().allMatch(word -> NameWords.reads(word) || NameWords.isFiller(word))
          || Character.isDigit(inName.get(inName.size() - 1).charAt(0));
    }
    // Before a verb that comes last stands its object: "branch_delete", "remote_branch_delete".
    return !NameWords.destroys(words.get(words.size() - 1))
        && inName.stream().noneMatch(word -> NameWords.isVerb(word) || NameWords.modifies(word));
  }

  /** Under another namespace, a name is the same only if it says what it acts on, and is safe. */
  private boolean mayBeUnder(NameLikeness tool) {
    if (own.size() < 2 || tool.own.size() < 2) {
      return false;
    }
    return namespace().isEmpty()
        || tool.namespace().isEmpty()
        || (own.stream().noneMatch(NameWords::destroys)
            && namespace().stream().noneMatch(NameWords::modifies)
            && tool.namespace().stream().noneMatch(NameWords::modifies));
  }

  /** This runs several times for each tool on offer, where a stream would cost most of the time. */
  private static boolean areAlike(List<String> written, List<String> meant) {
    boolean alike = written.size() == meant.size();
    for (int i = 0; alike && i < written.size(); i++) {
      alike = NameWords.areAlike(written.get(i), meant.get(i));
    }
    return alike;
  }

  /** A verb may stand anywhere, but "a_to_b" is not "b_to_a", nor "user_groups" "group_users". */
  private static boolean isReordered(List<String> written, List<String> meant) {
    if (written.size() != meant.size()) {
      return false;
    }
    if (written.containsAll(meant)
        && meant.containsAll(written)
        && written.stream().noneMatch(NameWords::directs)) {
      return true;
    }
    for (int i = 0; i < written.size(); i++) {
      int place = meant.indexOf(written.get(i));
      if (place >= 0
          && NameWords.isVerb(written.get(i))
          && areAlike(without(written, i), without(meant, place))) {
        return true;
      }
    }
    return false;
  }

  /** Whether a name is another less one word, and less any that say nothing. */
  private static boolean lacksWord(List<String> shorter, List<String> longer, boolean byModel) {
    if (shorter.size() >= longer.size() || !longer.contains(shorter.get(0))) {
      return false;
    }
    for (String word : shorter) {
      if (!longer.contains(word) && !NameWords.isFiller(word)) {
        return false;
      }
    }
    List<String> few = shorter.stream().filter(not(NameWords::isFiller)).toList();
    List<String> many = longer.stream().filter(not(NameWords::isFiller)).toList();
    return !few.isEmpty()
        && (few.equals(many)
            || IntStream.range(0, many.size())
                .anyMatch(i -> without(many, i).equals(few) && isSpare(many, i, byModel)));
  }

  /** Whether the words name the same action without the one at an index. */
  private static boolean isSpare(List<String> words, int index, boolean byModel) {
    String word = words.get(index);
    List<String> rest = without(words, index);
    if (NameWords.modifies(word)) {
      return false;
    }
    if (!hasVerb(rest)) {
      // The word may be the verb, whether we know it as one or not.
      return NameWords.reads(word)
          || (index > 0 && index < words.size() - 1 && !NameWords.isVerb(word));
    }
    if (NameWords.isVerb(word) || rest.stream().anyMatch(NameWords::destroys)) {
      return false;
    }
    // The last word is what the tool acts on: "update_user_photo" does not update the user.
    return (index > 0 && index < words.size() - 1)
        || (byModel && rest.stream().filter(NameWords::isVerb).allMatch(NameWords::reads));
  }

  private static boolean hasVerb(List<String> words) {
    return words.stream().anyMatch(NameWords::isVerb);
  }

  private static List<String> without(List<String> words, int index) {
    List<String> rest = new ArrayList<>(words);
    rest.remove(index);
    return rest;
  }
}
