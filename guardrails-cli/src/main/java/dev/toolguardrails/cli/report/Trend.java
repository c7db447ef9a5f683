package dev.toolguardrails.cli.report;

/** How the success rate moved from the earlier half of some calls to the later. */
record Trend(Tally earlier, Tally later) {
  private static final int MIN_CALLS = 10;
  private static final double MIN_CHANGE = 0.02;
  private static final double MIN_STANDARD_ERRORS = 3;

  enum Direction {
    IMPROVING,
    DECLINING,
    STEADY,
    TOO_FEW_CALLS
  }

  double change() {
    return later.success() - earlier.success();
  }

  /**
   * The bar is high because among hundreds of steady agents, chance alone moves some a long way.
   */
  Direction direction() {
    if (Math.min(earlier.judged, later.judged) < MIN_CALLS) {
      return Direction.TOO_FEW_CALLS;
    }
    double pooled = new Tally().add(earlier).add(later).success();
    double error = Math.sqrt(pooled * (1 - pooled) * (1.0 / earlier.judged + 1.0 / later.judged));
    if (Math.abs(change()) < Math.max(MIN_CHANGE, MIN_STANDARD_ERRORS * error)) {
      return Direction.STEADY;
    }
    return change() > 0 ? Direction.IMPROVING : Direction.DECLINING;
  }

  boolean hasMoved() {
    return direction() == Direction.IMPROVING || direction() == Direction.DECLINING;
  }
}
