package dev.toolguardrails.internal.validate;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Cuts the references that a check would never come back from: those by which a schema reaches
 * itself without descending into the value, and chains too long for the stack.
 */
final class Cycles {
  private static final int LONGEST_CHAIN = 200;
  private static final int UNFINISHED = -1;

  private final Map<Schema, Integer> chainLengths = new HashMap<>();
  private final BiConsumer<Composition.Reference, String> report;

  /** The listener hears of each reference that is cut, and why. */
  Cycles(BiConsumer<Composition.Reference, String> report) {
    this.report = report;
  }

  void cutFrom(Schema schema) {
    visit(schema, 0);
  }

  /** Returns the longest chain of schemas that apply to the same value, starting with this one. */
  private int visit(Schema schema, int depth) {
    Composition composition = schema.composition();
    if (composition == null) {
      return 1;
    }
    Integer known = chainLengths.putIfAbsent(schema, UNFINISHED);
    if (known != null) {
      return known;
    }
    Composition.Reference reference = composition.reference();
    int longest = reference == null ? 0 : follow(reference, depth);
    for (Schema part : composition.subschemas()) {
      longest = Math.max(longest, visit(part, depth + 1));
    }
    chainLengths.put(schema, longest + 1);
    return longest + 1;
  }

  private int follow(Composition.Reference reference, int depth) {
    if (holdsUnfinished(reference.target())) {
      return cut(reference, "refers to itself in a circle");
    }
    int length = depth < LONGEST_CHAIN ? visit(reference.target(), depth + 1) : LONGEST_CHAIN;
    return length < LONGEST_CHAIN
        ? length
        : cut(reference, "is part of a chain of more than " + LONGEST_CHAIN + " schemas");
  }

  private int cut(Composition.Reference reference, String why) {
    reference.pointAt(Schema.UNKNOWN);
    report.accept(reference, why);
    return 1;
  }

  /** Whether a schema is, or holds in place, one whose visit has not finished. */
  private boolean holdsUnfinished(Schema schema) {
    Integer length = chainLengths.get(schema);
    if (length != null || schema.composition() == null) {
      return length != null && length == UNFINISHED;
    }
    return schema.composition().subschemas().stream().anyMatch(this::holdsUnfinished);
  }
}
