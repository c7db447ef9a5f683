package dev.toolguardrails.internal.pattern;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A regular expression with the meaning ECMA-262 gives it under the {@code u} flag. Immutable and
 * thread-safe.
 *
 * <p>The harmless spellings of Annex B are accepted too: literal braces, escaped punctuation,
 * {@code [\w-.]}. Those that mean something else in other dialects ({@code \A}, {@code \z}, {@code
 * [[:alpha:]]}) are refused, since reading them as plain letters would reject good text.
 */
public final class EcmaPattern {
  private final String source;
  private final SyntaxTree tree;
  private final @Nullable Automaton automaton;

  private EcmaPattern(String source) {
    this.source = source;
    this.tree = PatternParser.parse(source);
    this.automaton = Automaton.compile(tree.root()).orElse(null);
  }

  /**
   * Compiles a pattern.
   *
   * @throws IllegalArgumentException with a short reason, if {@code source} is no ECMA-262 pattern,
   *     is over 100,000 characters long, nests over 100 groups, or names a Unicode property for
   *     which the JDK has no data
   */
  public static EcmaPattern compile(String source) {
    return new EcmaPattern(source);
  }

  /** Returns the pattern as it was written. */
  public String source() {
    return source;
  }

  /**
   * Returns whether the pattern matches anywhere in {@code text}.
   *
   * @throws StepBudget.ExhaustedException if the budget does not cover the work
   */
  public boolean find(String text, StepBudget budget) {
    if (automaton == null) {
      return BacktrackingMatcher.find(tree, text, budget);
    }
    try {
      return LinearMatcher.find(automaton, text, budget);
    } catch (StepBudget.ExhaustedException tooManyStates) {
      // Valid text for the likes of ^(\S+\s*){1,1000}$ has too many readings to follow at once,
      // but the first one matches, and is paid for by the characters it reads.
      return BacktrackingMatcher.find(tree, text, budget);
    }
  }

  /**
   * Returns a short, readable text that {@link #find} accepts and whose length in code points lies
   * within the bounds, or nothing if none was found. The same bounds always give the same text.
   */
  public Optional<String> sample(int minLength, int maxLength) {
    return Sampler.sample(tree, minLength, maxLength, this::find);
  }

  @Override
  public String toString() {
    return source;
  }
}
