package dev.toolguardrails.internal.pattern;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the grammar of ECMA-262 patterns. Its limits bound every later walk over the tree. */
final class PatternParser {
  private static final int MAX_LENGTH = 100_000;
  private static final int MAX_NESTING = 100;

  private final Cursor in;
  private final CharSetParser sets;
  private final Map<String, Integer> groups = new HashMap<>();
  private final List<String> references = new ArrayList<>();
  private int groupCount;
  private int nesting;
  private boolean sawPosixClass;

  private PatternParser(String source) {
    in = new Cursor(source);
    sets = new CharSetParser(in);
  }

  static SyntaxTree parse(String source) {
    if (source.length() > MAX_LENGTH) {
      throw new IllegalArgumentException("longer than " + MAX_LENGTH + " characters");
    }
    return new PatternParser(source).pattern();
  }

  private SyntaxTree pattern() {
    Node root = choice();
    if (!in.atEnd()) {
      throw in.error("unmatched )");
    }
    if (!groups.keySet().containsAll(references)) {
      throw new IllegalArgumentException("reference to a group that does not exist");
    }
    return new SyntaxTree(root, groupCount, Map.copyOf(groups));
  }

  private Node choice() {
    List<Node> options = new ArrayList<>();
    do {
      options.add(sequence());
    } while (in.take("|"));
    return options.size() == 1 ? options.get(0) : new Node.Choice(List.copyOf(options));
  }

  private Node sequence() {
    List<Node> parts = new ArrayList<>();
    while (!in.atEnd() && !in.sees("|") && !in.sees(")")) {
      Node assertion = assertion();
      parts.add(assertion != null ? assertion : quantifiedAtom());
    }
    return parts.size() == 1 ? parts.get(0) : new Node.Sequence(List.copyOf(parts));
  }

  /** Reads what takes no quantifier. A lookahead takes one under Annex B, so it is an atom. */
  private @Nullable Node assertion() {
    if (in.take("^")) {
      return Node.Anchor.START;
    } else if (in.take("$")) {
      return Node.Anchor.END;
    } else if (in.take("\\b")) {
      return Node.Anchor.WORD_BOUNDARY;
    } else if (in.take("\\B")) {
      return Node.Anchor.NOT_WORD_BOUNDARY;
    } else if (in.take("(?<=")) {
      return new Node.Look(groupBody(), false, false);
    } else if (in.take("(?<!")) {
      return new Node.Look(groupBody(), false, true);
    }
    return null;
  }

  private Node quantifiedAtom() {
    if (quantifier() != null) {
      throw in.error("nothing to repeat");
    }
    int firstGroup = groupCount;
    Node atom = atom();
    Bounds bounds = quantifier();
    return bounds == null
        ? atom
        : new Node.Repeat(atom, bounds.min(), bounds.max(), !in.take("?"), firstGroup, groupCount);
  }

  private @Nullable Bounds quantifier() {
    if (in.take("*")) {
      return new Bounds(0, Node.Repeat.UNBOUNDED);
    } else if (in.take("+")) {
      return new Bounds(1, Node.Repeat.UNBOUNDED);
    } else if (in.take("?")) {
      return new Bounds(0, 1);
    }
    return in.sees("{") ? braces() : null;
  }

  private @Nullable Bounds braces() {
    int start = in.position();
    in.take("{");
    int min = in.takeNumber(10);
    int max = in.take(",") ? in.takeNumber(10) : min;
    if (min < 0 || !in.take("}")) {
      in.moveTo(start);
      return null;
    }
    if (max >= 0 && max < min) {
      throw in.error("repeat counts out of order");
    }
    return new Bounds(min, max < 0 ? Node.Repeat.UNBOUNDED : max);
  }

  private Node atom() {
    int first = in.next();
    if (first == ']' && sawPosixClass) {
      throw in.error("ECMA-262 has no POSIX classes");
    }
    return switch (first) {
      case '.' -> new Node.Chars(CharSet.DOT);
      case '[' -> bracketClass();
      case '(' -> group();
      case '\\' -> escape();
      default -> new Node.Chars(CharSet.of(first));
    };
  }

  private Node bracketClass() {
    int start = in.position();
    CharSet set = sets.bracketClass();
    String members = in.takenSince(start);
    sawPosixClass |= members.contains("[:") && members.endsWith(":]");
    return new Node.Chars(set);
  }

  private Node escape() {
    if (in.take("k<")) {
      return reference(groupName());
    }
    if (in.peek() >= '1' && in.peek() <= '9') {
      return reference(Integer.toString(in.takeNumber(10)));
    }
    return new Node.Chars(sets.escape());
  }

  private Node reference(String group) {
    references.add(group);
    return new Node.BackReference(group);
  }

  private Node group() {
    if (in.take("?:")) {
      return groupBody();
    } else if (in.take("?=")) {
      return new Node.Look(groupBody(), true, false);
    } else if (in.take("?!")) {
      return new Node.Look(groupBody(), true, true);
    }
    int index = groupCount++;
    groups.put(Integer.toString(groupCount), index);
    if (in.take("?<")) {
      if (groups.put(groupName(), index) != null) {
        throw in.error("duplicate group name");
      }
    } else if (in.sees("?")) {
      throw in.error("unknown kind of group");
    }
    return new Node.Group(index, groupBody());
  }

  private Node groupBody() {
    if (++nesting > MAX_NESTING) {
      throw in.error("groups nested more than " + MAX_NESTING + " deep");
    }
    Node body = choice();
    if (!in.take(")")) {
      throw in.error("missing )");
    }
    nesting--;
    return body;
  }

  private String groupName() {
    StringBuilder name = new StringBuilder();
    do {
      int c = in.take("\\u") ? sets.unicodeEscape() : in.next();
      boolean fits =
          name.isEmpty()
              ? Character.isUnicodeIdentifierStart(c)
              : Character.isUnicodeIdentifierPart(c);
      if (!fits && c != '$' && c != '_') {
        throw in.error("invalid group name");
      }
      name.appendCodePoint(c);
    } while (!in.take(">"));
    return name.toString();
  }

  private record Bounds(int min, int max) {}
}
