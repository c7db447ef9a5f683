package dev.toolguardrails.internal.pattern;

import java.util.List;

/** A part of a parsed pattern. */
sealed interface Node {
  /** One code point out of a set. */
  record Chars(CharSet set) implements Node {}

  record Sequence(List<Node> parts) implements Node {}

  record Choice(List<Node> options) implements Node {}

  /** A capturing group; {@code index} counts from 0. */
  record Group(int index, Node body) implements Node {}

  /** A quantified atom, which holds the groups from {@code firstGroup} up to {@code endGroup}. */
  record Repeat(Node body, int min, int max, boolean greedy, int firstGroup, int endGroup)
      implements Node {
    static final int UNBOUNDED = Integer.MAX_VALUE;
  }

  /** A lookahead, or else a lookbehind. */
  record Look(Node body, boolean ahead, boolean negated) implements Node {}

  /** The text that a group, given by number or name, has captured. */
  record BackReference(String group) implements Node {}

  /** A condition on a position between two characters. */
  enum Anchor implements Node {
    START,
    END,
    WORD_BOUNDARY,
    NOT_WORD_BOUNDARY;

    boolean holds(String text, int position) {
      return switch (this) {
        case START -> position == 0;
        case END -> position == text.length();
        case WORD_BOUNDARY -> isWord(text, position - 1) != isWord(text, position);
        case NOT_WORD_BOUNDARY -> isWord(text, position - 1) == isWord(text, position);
      };
    }

    private static boolean isWord(String text, int index) {
      return index >= 0 && index < text.length() && CharSet.WORD.contains(text.charAt(index));
    }
  }

  /** Returns true only if every match of {@code node} begins at the start of the text. */
  static boolean isAnchored(Node node) {
    if (node instanceof Sequence sequence) {
      return !sequence.parts().isEmpty() && isAnchored(sequence.parts().get(0));
    }
    if (node instanceof Choice choice) {
      return choice.options().stream().allMatch(Node::isAnchored);
    }
    return node instanceof Group group ? isAnchored(group.body()) : node == Anchor.START;
  }
}
