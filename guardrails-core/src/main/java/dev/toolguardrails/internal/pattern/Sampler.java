package dev.toolguardrails.internal.pattern;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiPredicate;

/**
 * Finds a text for a pattern by writing drafts from its tree until the matcher accepts one. The
 * first drafts are the plainest; later ones vary by a fixed seed, which is how lookarounds get met.
 */
final class Sampler {
  private static final int MAX_LENGTH = 10_000;
  private static final int DRAFTS = 200;
  private static final int STEPS = 2_000_000;
  private static final List<String> ALPHABETS =
      List.of(
          "abcdefghijklmnopqrstuvwxyz",
          "1234567890",
          "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
          "-_.!@#$%&*+=/:?,;~^|()[]{}<>'`\"\\ ");

  private final SyntaxTree tree;
  private final int minLength;
  private final int maxLength;
  private final BiPredicate<String, StepBudget> matcher;
  private final StepBudget budget = new StepBudget(STEPS);
  private final Map<CharSet, List<int[]>> members = new HashMap<>();

  private Sampler(
      SyntaxTree tree, int minLength, int maxLength, BiPredicate<String, StepBudget> matcher) {
    this.tree = tree;
    this.minLength = minLength;
    this.maxLength = Math.min(maxLength, MAX_LENGTH);
    this.matcher = matcher;
  }

  static Optional<String> sample(
      SyntaxTree tree, int minLength, int maxLength, BiPredicate<String, StepBudget> matcher) {
    try {
      return new Sampler(tree, Math.max(minLength, 0), maxLength, matcher).search();
    } catch (StepBudget.ExhaustedException tooHard) {
      return Optional.empty();
    }
  }

  private Optional<String> search() {
    if (minLength > maxLength) {
      return Optional.empty();
    }
    // Empty text shows nothing and often counts as missing, so it is the last resort.
    int shortest = Math.max(minLength, 1);
    for (int seed = 0; seed < DRAFTS; seed++) {
      int wanted = Math.min(shortest + seed / 8, maxLength);
      String text = new Draft(seed, 0).write();
      if (length(text) < wanted) {
        text = new Draft(seed, wanted - length(text)).write();
      }
      String padding = "a".repeat(Math.max(wanted - length(text), 0));
      for (String candidate : List.of(text, text + padding, padding + text)) {
        if (length(candidate) >= shortest && fits(candidate)) {
          return Optional.of(candidate);
        }
      }
    }
    return minLength == 0 && fits("") ? Optional.of("") : Optional.empty();
  }

  private boolean fits(String text) {
    budget.spend(text.length(), 0);
    return length(text) <= maxLength && matcher.test(text, budget);
  }

  private static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  /** Returns the set's members in each alphabet that has any; failing that, one other member. */
  private List<int[]> readableMembers(CharSet set) {
    List<int[]> readable =
        ALPHABETS.stream()
            .map(alphabet -> alphabet.chars().filter(set::contains).toArray())
            .filter(found -> found.length > 0)
            .toList();
    if (!readable.isEmpty()) {
      return readable;
    }
    int fallback = Direction.END;
    for (var candidates = set.candidates().iterator(); candidates.hasNext(); ) {
      budget.spend(1, 0);
      int candidate = candidates.nextInt();
      if (Character.isValidCodePoint(candidate) && set.contains(candidate)) {
        if (!Character.isISOControl(candidate)) {
          return List.of(new int[] {candidate});
        }
        fallback = fallback == Direction.END ? candidate : fallback;
      }
    }
    return fallback == Direction.END ? List.of() : List.of(new int[] {fallback});
  }

  private final class Draft {
    private final StringBuilder text = new StringBuilder();
    private final String[] captures = new String[tree.groupCount()];
    private final int seed;
    private final Random choices;
    private final Random letters;

    /** How many characters optional repeats should still add. */
    private int spare;

    Draft(int seed, int spare) {
      this.seed = seed;
      this.spare = spare;
      this.choices = new Random(seed * 0x9E3779B97F4A7C15L);
      this.letters = new Random(choices.nextLong());
      Arrays.fill(captures, "");
    }

    String write() {
      write(tree.root(), 0);
      return text.toString();
    }

    /** Writes a node as the {@code nth} round of the repeat around it, which spells abc or 123. */
    private void write(Node node, int nth) {
      budget.spend(1, 0);
      if (isTooLong()) {
        return;
      }
      if (node instanceof Node.Chars chars) {
        writeMember(chars.set(), nth);
      } else if (node instanceof Node.Sequence sequence) {
        sequence.parts().forEach(part -> write(part, nth));
      } else if (node instanceof Node.Choice choice) {
        write(choice.options().get(seed < 2 ? 0 : choices.nextInt(choice.options().size())), nth);
      } else if (node instanceof Node.Group group) {
        int start = text.length();
        write(group.body(), nth);
        captures[group.index()] = text.substring(start);
      } else if (node instanceof Node.Repeat repeat) {
        writeRepeat(repeat);
      } else if (node instanceof Node.BackReference reference) {
        text.append(captures[tree.groupOf(reference)]);
      } else if (node instanceof Node.Look look && !look.negated() && seed % 4 == 2) {
        // Spelling a lookaround out meets it whenever its neighbours accept any text.
        write(look.body(), nth);
      }
    }

    private boolean isTooLong() {
      return text.length() > 2 * maxLength;
    }

    private void writeRepeat(Node.Repeat repeat) {
      int count = 0;
      for (; count < repeat.min() && !isTooLong(); count++) {
        write(repeat.body(), count);
      }
      for (; count < repeat.max() && spare > 0 && !passesOn(); count++) {
        int start = text.length();
        int spareBefore = spare;
        spare = 0;
        write(repeat.body(), count);
        spare = spareBefore - Math.max(text.codePointCount(start, text.length()), 1);
      }
    }

    /** Now and then leaves the spare characters to a later repeat. */
    private boolean passesOn() {
      return seed >= 4 && letters.nextInt(2 * spare) == 0;
    }

    private void writeMember(CharSet set, int nth) {
      List<int[]> alphabets = members.computeIfAbsent(set, Sampler.this::readableMembers);
      if (alphabets.isEmpty()) {
        return;
      }
      // Odd drafts mix letters, digits and signs, as password rules demand.
      int kind = seed % 2 == 0 ? 0 : seed % 4 == 1 ? nth : letters.nextInt(ALPHABETS.size());
      int[] alphabet = alphabets.get(kind % alphabets.size());
      int index = seed < 4 ? nth : letters.nextInt(alphabet.length);
      text.appendCodePoint(alphabet[index % alphabet.length]);
    }
  }
}
