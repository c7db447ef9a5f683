package dev.toolguardrails.internal.pattern;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;

/**
 * A pattern as a Thompson automaton, which says whether a text matches but not how. States refer to
 * each other by their index.
 */
final class Automaton {
  private static final int MAX_STATES = 25_000;

  /** Longer repeats of one character are counted rather than written out. */
  private static final int MAX_WRITTEN_OUT = 4;

  sealed interface State {}

  record Accept() implements State {}

  record Read(CharSet set, int next) implements State {}

  /** Reads from {@code min} to {@code max} characters of a set. */
  record Count(CharSet set, int min, int max, int next) implements State {}

  record Fork(int first, int second) implements State {}

  record AtAnchor(Node.Anchor anchor, int next) implements State {}

  /** Passes where {@code body} accepts, or where it does not. */
  record AtLook(Automaton body, boolean negated, int next) implements State {}

  final State[] states;
  final int start;
  final Direction direction;

  /** Whether a match can begin only where the scan does. */
  final boolean anchored;

  private Automaton(Node root, Direction direction, IdentityHashMap<Node.Look, Automaton> looks) {
    Compiler compiler = new Compiler(direction, looks);
    this.start = compiler.add(root, compiler.add(new Accept()));
    this.states = compiler.states.toArray(new State[0]);
    this.direction = direction;
    this.anchored = direction == Direction.FORWARD && Node.isAnchored(root);
  }

  /** Returns nothing for a pattern with a backreference, or with a group repeated very often. */
  static Optional<Automaton> compile(Node root) {
    return size(root) > MAX_STATES
        ? Optional.empty()
        : Optional.of(new Automaton(root, Direction.FORWARD, new IdentityHashMap<>()));
  }

  /** Returns an upper bound on the number of states, or anything over the limit. */
  private static long size(Node node) {
    long size = 1;
    if (node instanceof Node.Sequence sequence) {
      size += size(sequence.parts());
    } else if (node instanceof Node.Choice choice) {
      size = choice.options().size() + size(choice.options());
    } else if (node instanceof Node.Group group) {
      size = size(group.body());
    } else if (node instanceof Node.Look look) {
      size += 1 + size(look.body());
    } else if (node instanceof Node.Repeat repeat && !isCounted(repeat)) {
      size += copies(repeat) * (1 + size(repeat.body()));
    } else if (node instanceof Node.BackReference) {
      size += MAX_STATES;
    }
    return Math.min(size, MAX_STATES + 1);
  }

  private static long size(List<Node> nodes) {
    long size = 0;
    for (Node node : nodes) {
      size += size(node);
    }
    return size;
  }

  private static int copies(Node.Repeat repeat) {
    return repeat.max() == Node.Repeat.UNBOUNDED ? Math.max(repeat.min(), 1) : repeat.max();
  }

  private static boolean isCounted(Node.Repeat repeat) {
    return repeat.body() instanceof Node.Chars && copies(repeat) > MAX_WRITTEN_OUT;
  }

  /** Builds from the end: each method takes the state that follows and returns the way in. */
  private static final class Compiler {
    private final List<State> states = new ArrayList<>();
    private final Direction direction;
    private final IdentityHashMap<Node.Look, Automaton> looks;

    Compiler(Direction direction, IdentityHashMap<Node.Look, Automaton> looks) {
      this.direction = direction;
      this.looks = looks;
    }

    int add(State state) {
      states.add(state);
      return states.size() - 1;
    }

    int add(Node node, int next) {
      if (node instanceof Node.Chars chars) {
        return add(new Read(chars.set(), next));
      } else if (node instanceof Node.Sequence sequence) {
        return addSequence(sequence.parts(), next);
      } else if (node instanceof Node.Choice choice) {
        return addChoice(choice.options(), next);
      } else if (node instanceof Node.Group group) {
        return add(group.body(), next);
      } else if (node instanceof Node.Repeat repeat) {
        return addRepeat(repeat, next);
      } else if (node instanceof Node.Look look) {
        return add(new AtLook(bodyOf(look), look.negated(), next));
      }
      return add(new AtAnchor((Node.Anchor) node, next));
    }

    private int addSequence(List<Node> parts, int next) {
      int entry = next;
      for (int nth = parts.size() - 1; nth >= 0; nth--) {
        entry = add(parts.get(direction.index(nth, parts.size())), entry);
      }
      return entry;
    }

    private int addChoice(List<Node> options, int next) {
      int entry = add(options.get(0), next);
      for (Node option : options.subList(1, options.size())) {
        entry = add(new Fork(entry, add(option, next)));
      }
      return entry;
    }

    private int addRepeat(Node.Repeat repeat, int next) {
      if (isCounted(repeat)) {
        return add(new Count(((Node.Chars) repeat.body()).set(), repeat.min(), repeat.max(), next));
      }
      int entry = next;
      int required = repeat.min();
      if (repeat.max() == Node.Repeat.UNBOUNDED) {
        int loop = add(new Fork(next, next));
        int body = add(repeat.body(), loop);
        states.set(loop, new Fork(body, next));
        entry = required == 0 ? loop : body;
        required--;
      } else {
        for (int i = repeat.min(); i < repeat.max(); i++) {
          entry = add(new Fork(add(repeat.body(), entry), next));
        }
      }
      for (int i = 0; i < required; i++) {
        entry = add(repeat.body(), entry);
      }
      return entry;
    }

    /** A lookahead is read backward, so that one scan accepts at every position where it holds. */
    private Automaton bodyOf(Node.Look look) {
      Automaton body = looks.get(look);
      if (body == null) {
        body =
            new Automaton(
                look.body(), look.ahead() ? Direction.BACKWARD : Direction.FORWARD, looks);
        looks.put(look, body);
      }
      return body;
    }
  }
}
