package dev.toolguardrails.internal.pattern;

import java.util.Map;
import java.util.Objects;

/**
 * A parsed pattern.
 *
 * @param groups the index, from 0, of each group by its number and by its name
 */
record SyntaxTree(Node root, int groupCount, Map<String, Integer> groups) {
  int groupOf(Node.BackReference reference) {
    return Objects.requireNonNull(groups.get(reference.group()));
  }
}
