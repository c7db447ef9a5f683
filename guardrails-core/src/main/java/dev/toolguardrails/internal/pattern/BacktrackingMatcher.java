package dev.toolguardrails.internal.pattern;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Matches as ECMA-262 describes it, by trying each possibility in order. What is left to do and
 * what is left to try are kept on the heap; only a lookaround recurses.
 */
final class BacktrackingMatcher {
  /** Bounds the memory that untried alternatives hold, in units of about 32 bytes. */
  private static final int MAX_HELD = 1_000_000;

  private static final int UNSET = -1;

  private final SyntaxTree tree;
  private final String text;
  private final StepBudget budget;
  private int position;
  private int furthest = -1;
  private int held;

  /** The start and end of each group. Copied on write, since alternatives share it. */
  private int[] captures;

  private BacktrackingMatcher(SyntaxTree tree, String text, StepBudget budget) {
    this.tree = tree;
    this.text = text;
    this.budget = budget;
    this.captures = new int[2 * tree.groupCount()];
    Arrays.fill(captures, UNSET);
  }

  static boolean find(SyntaxTree tree, String text, StepBudget budget) {
    return new BacktrackingMatcher(tree, text, budget).find();
  }

  private boolean find() {
    int[] nothingCaptured = captures;
    int lastStart = Node.isAnchored(tree.root()) ? 0 : text.length();
    Attempt attempt = new Attempt(Direction.FORWARD);
    for (int start = 0; start <= lastStart; ) {
      position = start;
      captures = nothingCaptured;
      if (attempt.matches(tree.root())) {
        return true;
      }
      start = Direction.FORWARD.skip(start, Direction.FORWARD.read(text, start));
    }
    return false;
  }

  private void spend(int steps) {
    budget.spend(steps, Math.max(position - furthest, 0));
    furthest = Math.max(furthest, position);
  }

  /** One thing to do; returns false if the match fails there. */
  private interface Task {
    boolean run();
  }

  private record Todo(Task task, @Nullable Todo rest, int size) {
    Todo(Task task, @Nullable Todo rest) {
      this(task, rest, rest == null ? 1 : rest.size + 1);
    }
  }

  private static final class Alternative {
    final Todo todo;
    final int position;
    final int[] captures;

    Alternative(Todo todo, int position, int[] captures) {
      this.todo = todo;
      this.position = position;
      this.captures = captures;
    }

    /** Returns the most that this can hold on to; much of it is usually shared. */
    int weight() {
      return 2 + 2 * todo.size() + captures.length / 8;
    }
  }

  private final class Attempt {
    private final Direction direction;
    private final Deque<Alternative> alternatives = new ArrayDeque<>();
    private @Nullable Todo todo;

    Attempt(Direction direction) {
      this.direction = direction;
    }

    boolean matches(Node node) {
      todo = new Todo(() -> match(node), null);
      while (todo != null) {
        spend(1);
        Task task = todo.task();
        todo = todo.rest();
        if (!task.run() && !backtrack()) {
          return false;
        }
      }
      return true;
    }

    private boolean backtrack() {
      Alternative alternative = alternatives.poll();
      if (alternative == null) {
        return false;
      }
      todo = alternative.todo;
      position = alternative.position;
      captures = alternative.captures;
      held -= alternative.weight();
      return true;
    }

    /** Schedules a task ahead of those already waiting. */
    private void then(Task task) {
      todo = new Todo(task, todo);
    }

    /** Keeps a task to run from the present state if the match fails later. */
    private void otherwise(Task task) {
      Alternative alternative = new Alternative(new Todo(task, todo), position, captures);
      held += alternative.weight();
      if (held > MAX_HELD) {
        throw new StepBudget.ExhaustedException();
      }
      alternatives.push(alternative);
    }

    private boolean match(Node node) {
      if (node instanceof Node.Chars chars) {
        return read(chars.set());
      } else if (node instanceof Node.Sequence sequence) {
        return matchParts(sequence.parts(), 0);
      } else if (node instanceof Node.Choice choice) {
        return matchOptions(choice.options(), 0);
      } else if (node instanceof Node.Group group) {
        int start = position;
        then(() -> capture(group.index(), start));
        return match(group.body());
      } else if (node instanceof Node.Repeat repeat) {
        return (repeat.greedy() && repeat.body() instanceof Node.Chars chars)
            ? matchRun(chars.set(), repeat)
            : matchRepeat(repeat, 0);
      } else if (node instanceof Node.Look look) {
        return matchLook(look);
      } else if (node instanceof Node.BackReference reference) {
        return matchCaptured(tree.groupOf(reference));
      }
      return ((Node.Anchor) node).holds(text, position);
    }

    private boolean read(CharSet set) {
      int codePoint = direction.read(text, position);
      if (!set.contains(codePoint)) {
        return false;
      }
      position = direction.skip(position, codePoint);
      return true;
    }

    private boolean matchParts(List<Node> parts, int nth) {
      if (nth + 1 < parts.size()) {
        then(() -> matchParts(parts, nth + 1));
      }
      return parts.isEmpty() || match(parts.get(direction.index(nth, parts.size())));
    }

    private boolean matchOptions(List<Node> options, int nth) {
      if (nth + 1 < options.size()) {
        otherwise(() -> matchOptions(options, nth + 1));
      }
      return match(options.get(nth));
    }

    private boolean capture(int group, int start) {
      copyCaptures();
      captures[2 * group] = Math.min(start, position);
      captures[2 * group + 1] = Math.max(start, position);
      return true;
    }

    private void copyCaptures() {
      spend(1 + captures.length / 8);
      captures = captures.clone();
    }

    /** Matches a greedy repeat of one character with one alternative, however long the run. */
    private boolean matchRun(CharSet set, Node.Repeat repeat) {
      int count = 0;
      while (count < repeat.max() && read(set)) {
        count++;
      }
      spend(count);
      return count >= repeat.min() && offerBack(count - repeat.min());
    }

    private boolean offerBack(int spare) {
      if (spare > 0) {
        otherwise(
            () -> {
              Direction back = direction.opposite();
              position = back.skip(position, back.read(text, position));
              return offerBack(spare - 1);
            });
      }
      return true;
    }

    private boolean matchRepeat(Node.Repeat repeat, int count) {
      if (count == repeat.max()) {
        return true;
      }
      if (count >= repeat.min()) {
        if (!repeat.greedy()) {
          otherwise(() -> iterate(repeat, count));
          return true;
        }
        otherwise(() -> true);
      }
      return iterate(repeat, count);
    }

    private boolean iterate(Node.Repeat repeat, int count) {
      if (repeat.firstGroup() < repeat.endGroup()) {
        copyCaptures();
        Arrays.fill(captures, 2 * repeat.firstGroup(), 2 * repeat.endGroup(), UNSET);
      }
      int start = position;
      // An optional iteration must read something, or the repeat would never end.
      then(() -> (count < repeat.min() || position != start) && matchRepeat(repeat, count + 1));
      return match(repeat.body());
    }

    private boolean matchLook(Node.Look look) {
      int start = position;
      int[] before = captures;
      int heldBefore = held;
      boolean found =
          new Attempt(look.ahead() ? Direction.FORWARD : Direction.BACKWARD).matches(look.body());
      position = start;
      held = heldBefore;
      if (look.negated()) {
        captures = before;
      }
      return found != look.negated();
    }

    private boolean matchCaptured(int group) {
      int start = captures[2 * group];
      int length = captures[2 * group + 1] - start;
      if (length == 0) {
        return true;
      }
      int from = direction == Direction.FORWARD ? position : position - length;
      if (from < 0 || from > text.length() - length) {
        return false;
      }
      int same = 0;
      while (same < length && text.charAt(from + same) == text.charAt(start + same)) {
        same++;
      }
      position += direction == Direction.FORWARD ? same : -same;
      spend(same);
      return same == length && !splitsSurrogatePair();
    }

    private boolean splitsSurrogatePair() {
      return position > 0 && Character.isSupplementaryCodePoint(text.codePointAt(position - 1));
    }
  }
}
