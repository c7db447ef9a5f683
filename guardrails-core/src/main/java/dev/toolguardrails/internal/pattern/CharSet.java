package dev.toolguardrails.internal.pattern;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** An immutable set of code points: ranges and Unicode properties, or everything but those. */
final class CharSet {
  static final CharSet DIGIT = ranges('0', '9');
  static final CharSet WORD = ranges('0', '9', 'A', 'Z', '_', '_', 'a', 'z');
  static final CharSet DOT = ranges('\n', '\n', '\r', '\r', 0x2028, 0x2029).negate();
  static final CharSet SPACE =
      ranges(
          '\t', '\r', ' ', ' ', 0xA0, 0xA0, 0x1680, 0x1680, 0x2000, 0x200A, 0x2028, 0x2029, 0x202F,
          0x202F, 0x205F, 0x205F, 0x3000, 0x3000, 0xFEFF, 0xFEFF);

  /** Ascending code points at which membership flips: in at even indexes, out at odd ones. */
  private final int[] edges;

  private final List<IntPredicate> properties;
  private final boolean negated;
  private final long asciiLow;
  private final long asciiHigh;

  private CharSet(int[] edges, List<IntPredicate> properties, boolean negated) {
    this.edges = edges;
    this.properties = properties;
    this.negated = negated;
    this.asciiLow = bitmap(0);
    this.asciiHigh = bitmap(Long.SIZE);
  }

  static CharSet of(int codePoint) {
    return ranges(codePoint, codePoint);
  }

  static CharSet of(IntPredicate property) {
    return new CharSet(new int[0], List.of(property), false);
  }

  /** Takes the first and last member of each range; the ranges ascend and do not touch. */
  static CharSet ranges(int... bounds) {
    int[] edges = bounds.clone();
    for (int i = 1; i < edges.length; i += 2) {
      edges[i]++;
    }
    return new CharSet(edges, List.of(), false);
  }

  static CharSet union(List<CharSet> sets) {
    List<int[]> ranges = new ArrayList<>();
    Set<IntPredicate> properties = new LinkedHashSet<>();
    for (CharSet set : sets) {
      if (set.negated) {
        properties.add(set::contains);
        continue;
      }
      properties.addAll(set.properties);
      for (int i = 0; i < set.edges.length; i += 2) {
        ranges.add(Arrays.copyOfRange(set.edges, i, i + 2));
      }
    }
    return new CharSet(merge(ranges), List.copyOf(properties), false);
  }

  private static int[] merge(List<int[]> ranges) {
    ranges.sort(Comparator.comparingInt(range -> range[0]));
    int[] edges = new int[2 * ranges.size()];
    int size = 0;
    for (int[] range : ranges) {
      if (size > 0 && range[0] <= edges[size - 1]) {
        edges[size - 1] = Math.max(edges[size - 1], range[1]);
      } else {
        edges[size++] = range[0];
        edges[size++] = range[1];
      }
    }
    return Arrays.copyOf(edges, size);
  }

  CharSet negate() {
    return new CharSet(edges, properties, !negated);
  }

  boolean contains(int codePoint) {
    if (codePoint >= 2 * Long.SIZE) {
      return lookUp(codePoint);
    }
    long bits = codePoint < Long.SIZE ? asciiLow : asciiHigh;
    return codePoint >= 0 && (bits >>> codePoint & 1) != 0;
  }

  /** Returns code points that include a member, unless the set is empty. */
  IntStream candidates() {
    return properties.isEmpty()
        ? IntStream.concat(Arrays.stream(edges), IntStream.of(0))
        : IntStream.rangeClosed(0, Character.MAX_CODE_POINT);
  }

  private boolean lookUp(int codePoint) {
    int found = Arrays.binarySearch(edges, codePoint);
    int edgesPassed = found >= 0 ? found + 1 : -found - 1;
    boolean listed = edgesPassed % 2 == 1;
    for (int i = 0; !listed && i < properties.size(); i++) {
      listed = properties.get(i).test(codePoint);
    }
    return listed != negated;
  }

  private long bitmap(int first) {
    long bits = 0;
    for (int i = 0; i < Long.SIZE; i++) {
      bits |= lookUp(first + i) ? 1L << i : 0;
    }
    return bits;
  }
}
