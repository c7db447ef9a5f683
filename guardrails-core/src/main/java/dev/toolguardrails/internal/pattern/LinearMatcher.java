package dev.toolguardrails.internal.pattern;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs an automaton over a text once, in all its possible states at the same time. A lookaround
 * costs one more scan, which notes every position where it holds.
 */
final class LinearMatcher {
  /** Bounds what lookarounds and counters hold: 16 MiB, or 16 scans of 8 Mi characters. */
  private static final long MAX_BITS = (1L << 27) + 16;

  private final String text;
  private final StepBudget budget;
  private @Nullable Map<Automaton, BitSet> looks;
  private long bitsHeld;

  private LinearMatcher(String text, StepBudget budget) {
    this.text = text;
    this.budget = budget;
  }

  static boolean find(Automaton automaton, String text, StepBudget budget) {
    return new LinearMatcher(text, budget).new Scan(automaton).toNextAccept();
  }

  private BitSet acceptingPositions(Automaton look) {
    if (looks == null) {
      looks = new HashMap<>();
    }
    BitSet positions = looks.get(look);
    if (positions == null) {
      hold(text.length() + 1);
      positions = new BitSet(text.length() + 1);
      Scan scan = new Scan(look);
      while (scan.toNextAccept()) {
        positions.set(scan.position);
      }
      looks.put(look, positions);
    }
    return positions;
  }

  private void hold(int bits) {
    bitsHeld += bits;
    if (bitsHeld > MAX_BITS) {
      throw new StepBudget.ExhaustedException();
    }
  }

  private final class Scan {
    private final Automaton automaton;
    private final Automaton.State[] states;

    /** The time, plus one, at which each state was last reached. */
    private final int[] reachedAt;

    /** States reached at this position and not yet looked at. */
    private final int[] pending;

    /** States that want to read the next character. */
    private final int[] waiting;

    private @Nullable Counter @Nullable [] counters;
    private int pendingCount;
    private int waitingCount;
    private int position;
    private int time = -1;
    private int steps;

    Scan(Automaton automaton) {
      this.automaton = automaton;
      states = automaton.states;
      reachedAt = new int[states.length];
      pending = new int[states.length];
      waiting = new int[states.length];
      position = automaton.direction == Direction.FORWARD ? 0 : text.length();
      steps = states.length / Long.SIZE;
    }

    /** Moves to the next position at which a match ends; returns false if there is none. */
    boolean toNextAccept() {
      while (advance()) {
        if (time == 0 || !automaton.anchored) {
          reach(automaton.start);
        }
        boolean accepted = followPending();
        budget.spend(steps, 1);
        steps = 0;
        if (accepted) {
          return true;
        }
      }
      return false;
    }

    private boolean advance() {
      if (++time == 0) {
        return true;
      }
      int codePoint = automaton.direction.read(text, position);
      if (codePoint == Direction.END || (automaton.anchored && waitingCount == 0)) {
        return false;
      }
      position = automaton.direction.skip(position, codePoint);
      int readers = waitingCount;
      waitingCount = 0;
      for (int i = 0; i < readers; i++) {
        read(waiting[i], codePoint);
      }
      return true;
    }

    private void read(int index, int codePoint) {
      if (states[index] instanceof Automaton.Read read) {
        if (read.set().contains(codePoint)) {
          reach(read.next());
        }
      } else if (states[index] instanceof Automaton.Count count) {
        steps++;
        Counter counter = counter(index, count);
        counter.advance(time, count.set().contains(codePoint));
        if (counter.isAlive(time)) {
          waiting[waitingCount++] = index;
        }
        if (counter.canLeave(time)) {
          reach(count.next());
        }
      }
    }

    private void reach(int index) {
      if (reachedAt[index] != time + 1) {
        reachedAt[index] = time + 1;
        pending[pendingCount++] = index;
      }
    }

    /** Follows every move that reads nothing, and returns whether one of them accepts. */
    private boolean followPending() {
      boolean accepted = false;
      while (pendingCount > 0) {
        steps++;
        int index = pending[--pendingCount];
        Automaton.State state = states[index];
        if (state instanceof Automaton.Read) {
          waiting[waitingCount++] = index;
        } else if (state instanceof Automaton.Fork fork) {
          reach(fork.first());
          reach(fork.second());
        } else if (state instanceof Automaton.AtAnchor at) {
          reachIf(at.anchor().holds(text, position), at.next());
        } else if (state instanceof Automaton.AtLook at) {
          reachIf(acceptingPositions(at.body()).get(position) != at.negated(), at.next());
        } else if (state instanceof Automaton.Count count) {
          enter(index, count);
        } else {
          accepted = true;
        }
      }
      return accepted;
    }

    private void reachIf(boolean condition, int index) {
      if (condition) {
        reach(index);
      }
    }

    private void enter(int index, Automaton.Count count) {
      Counter counter = counter(index, count);
      if (!counter.isAlive(time)) {
        waiting[waitingCount++] = index;
      }
      counter.enter(time);
      reachIf(count.min() == 0, count.next());
    }

    private Counter counter(int index, Automaton.Count count) {
      if (counters == null) {
        counters = new Counter[states.length];
      }
      Counter counter = counters[index];
      if (counter == null) {
        hold(Math.min(count.min(), text.length()));
        counter = new Counter(count.min(), count.max(), text.length());
        counters[index] = counter;
      }
      return counter;
    }
  }
}
