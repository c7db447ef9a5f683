package dev.toolguardrails.internal.feedback;

import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.text.ToolNames;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A tool's name, taken apart for comparing.
 *
 * @param letters the letters and digits, without prefix or leaked tokens
 * @param last the same of the part after the last namespace
 * @param pairs a bit for each pair of neighbouring letters, to rule most names out at a glance
 */
record NameLikeness(String letters, String last, List<String> words, BitSet pairs) {
  /** Two names this alike differ only in how they are spelt. */
  static final double SAME = 1;

  private static final int PAIR_BITS = 256;
  private static final int SHORTEST_STEM = 4;

  static NameLikeness of(String name) {
    String bare = ToolNames.withoutLeaks(ToolNames.withoutServer(ToolNames.withoutLeaks(name)));
    String letters = Spelling.squash(bare);
    BitSet pairs = new BitSet(PAIR_BITS);
    for (int i = 0; i < letters.length(); i++) {
      pairs.set((letters.charAt(i) * 37 + (i == 0 ? 0 : letters.charAt(i - 1)) * 11) % PAIR_BITS);
    }
    int namespaceEnd = IntStream.of('.', '/', ':').map(bare::lastIndexOf).max().orElse(-1);
    return new NameLikeness(
        letters, Spelling.squash(bare.substring(namespaceEnd + 1)), Spelling.words(bare), pairs);
  }

  /** A cheap stand-in for {@link #to}, good enough to pick the names worth comparing. */
  double roughlyTo(NameLikeness other) {
    int shared = 0;
    for (int bit = pairs.nextSetBit(0); bit >= 0; bit = pairs.nextSetBit(bit + 1)) {
      shared += other.pairs.get(bit) ? 1 : 0;
    }
    int mine = pairs.cardinality();
    int theirs = other.pairs.cardinality();
    return (double) shared / Math.max(1, mine + theirs - shared)
        + 0.5 * shared / Math.max(1, Math.min(mine, theirs));
  }

  /** From 0 to {@link #SAME}: the best of spelling, word order, namespaces and fusing. */
  double to(NameLikeness tool) {
    if (letters.isEmpty() || tool.letters.isEmpty()) {
      return 0;
    }
    if (letters.equals(tool.letters)) {
      return SAME;
    }
    double spelling = Spelling.similarity(letters, tool.letters);
    double overlap =
        (sharedWords(words, tool.words) + sharedWords(tool.words, words))
            / (words.size() + tool.words.size());
    double best = Math.max(spelling > 0.5 ? 0.95 * spelling : 0, 0.9 * overlap);
    if (last.equals(tool.last)) {
      best = Math.max(best, 0.75 + 0.2 * overlap);
    }
    return holds(tool) || tool.holds(this) ? Math.max(best, 0.65 + 0.2 * overlap) : best;
  }

  /** As with a namespace added, or two names fused. */
  private boolean holds(NameLikeness part) {
    return part.letters.length() >= SHORTEST_STEM
        && (letters.startsWith(part.letters) || letters.endsWith(part.letters));
  }

  private static double sharedWords(List<String> words, List<String> others) {
    return words.stream()
        .mapToDouble(
            word -> others.stream().mapToDouble(other -> likeness(word, other)).max().orElse(0))
        .sum();
  }

  private static double likeness(String a, String b) {
    if (a.equals(b)) {
      return 1;
    }
    boolean sameStem =
        Math.min(a.length(), b.length()) >= SHORTEST_STEM - 1
            && (a.startsWith(b) || b.startsWith(a));
    return sameStem || Spelling.similarity(a, b) >= 0.7 ? 0.8 : 0;
  }
}
