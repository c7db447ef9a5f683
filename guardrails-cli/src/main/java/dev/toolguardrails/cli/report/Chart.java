package dev.toolguardrails.cli.report;

import dev.toolguardrails.cli.report.Timeline.Period;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** Draws a timeline in SVG: the success rate as a line and, in full, the calls as bars below it. */
final class Chart {
  private static final Box RATE = new Box(56, 10, 1010, 120);
  private static final Box CALLS = new Box(56, 154, 1010, 90);
  private static final Box SPARK = new Box(2, 2, 156, 22);
  private static final int RATE_STEPS = 4;
  private static final int MAX_LABELS = 8;
  private static final double MAX_BAR_WIDTH = 48;

  private final List<Period> periods;
  private final Duration length;
  private final Html html;

  Chart(Timeline timeline, Html html) {
    this.periods = timeline.periods();
    this.length = timeline.periodLength();
    this.html = html;
  }

  private record Box(double left, double top, double width, double height) {
    double y(double share) {
      return top + height * (1 - share);
    }
  }

  void drawSpark() {
    html.add("<svg viewBox=\"0 0 160 26\" role=\"img\" aria-label=\"Compliance over time\">");
    html.add("<rect class=\"track\" width=\"160\" height=\"26\" rx=\"3\"/>");
    line(SPARK, 0, 1);
    html.add("</svg>");
  }

  void drawFull() {
    long most = periods.stream().mapToLong(period -> period.tally().calls).max().orElse(1);
    html.add("<div class=\"scroll\"><svg class=\"chart\" viewBox=\"0 0 1090 268\" role=\"img\"");
    html.add(" aria-label=\"Success rate and calls over time\">\n");
    int range = rateRange();
    for (int i = 0; i <= RATE_STEPS; i++) {
      gridLine(RATE, (double) i / RATE_STEPS, (100 - range + range * i / RATE_STEPS) + "%");
    }
    gridLine(CALLS, 0, "0");
    gridLine(CALLS, 1, Figures.count(most));
    line(RATE, 1 - range / 100.0, 2.5);
    for (int i = 0; i < periods.size(); i++) {
      column(i, (double) most);
    }
    // These steps fall on round times for most lengths of period.
    int step =
        IntStream.of(1, 2, 4, 6)
            .filter(n -> n * MAX_LABELS >= periods.size())
            .findFirst()
            .orElse(8);
    for (int i = 0; i < periods.size(); i += step) {
      html.add(
          "<text x=\"{}\" y=\"262\" text-anchor=\"middle\">{}</text>",
          x(CALLS, i),
          label(periods.get(i)));
    }
    html.add("</svg></div>\n<p class=\"legend\"><i class=\"success\"></i>Success rate");
    html.add("<i class=\"blocked\"></i>Blocked<i class=\"relaxed\"></i>Let through");
    html.add(
        "<i class=\"allowed\"></i>Other calls<span>One bar for {}, UTC</span></p>",
        Figures.length(length));
  }

  /** How many points below 100% the axis starts, so that 99% can be told from 96%. */
  private int rateRange() {
    return IntStream.of(4, 8, 20, 40, 60)
        .filter(range -> periods.stream().noneMatch(p -> 100 * p.tally().success() < 100 - range))
        .findFirst()
        .orElse(100);
  }

  private void gridLine(Box box, double share, String label) {
    double y = box.y(share);
    html.add("<path class=\"grid\" d=\"M{} {}h{}\"/>", box.left(), y, box.width());
    html.add(
        "<text x=\"{}\" y=\"{}\" text-anchor=\"end\">{}</text>\n", box.left() - 6, y + 4, label);
  }

  /** Periods with no judged call get no point. */
  private void line(Box box, double floor, double radius) {
    int[] judged =
        IntStream.range(0, periods.size()).filter(i -> periods.get(i).tally().judged > 0).toArray();
    html.add("<polyline points=\"");
    for (int i : judged) {
      html.add("{},{} ", x(box, i), y(box, floor, i));
    }
    html.add("\"/>");
    for (int i : judged) {
      html.add("<circle cx=\"{}\" cy=\"{}\" r=\"{}\"/>", x(box, i), y(box, floor, i), radius);
    }
  }

  private void column(int index, double most) {
    Tally tally = periods.get(index).tally();
    html.add(
        "<g><title>{}: {}, {} blocked, {} let through, success rate {}</title>",
        label(periods.get(index)),
        Figures.count(tally.calls, "call"),
        Figures.count(tally.blocked),
        Figures.count(tally.relaxed),
        Figures.percent(tally.success()));
    bar("hover", index, RATE.top(), CALLS.y(0));
    bar("allowed", index, CALLS.y(tally.calls / most), CALLS.y(tally.flagged() / most));
    bar("relaxed", index, CALLS.y(tally.flagged() / most), CALLS.y(tally.blocked / most));
    bar("blocked", index, CALLS.y(tally.blocked / most), CALLS.y(0));
    html.add("</g>\n");
  }

  private void bar(String kind, int index, double top, double bottom) {
    double width = Math.min(MAX_BAR_WIDTH, 0.8 * CALLS.width() / periods.size());
    html.add(
        "<rect class=\"{}\" x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\"/>",
        kind,
        x(CALLS, index) - width / 2,
        top,
        width,
        bottom - top);
  }

  private double x(Box box, int index) {
    return box.left() + box.width() * (index + 0.5) / periods.size();
  }

  private double y(Box box, double floor, int index) {
    return box.y((periods.get(index).tally().success() - floor) / (1 - floor));
  }

  private String label(Period period) {
    String pattern = length.toSeconds() > 0 ? "HH:mm:ss" : "HH:mm:ss.SSS";
    if (length.toDays() > 0) {
      pattern = "d MMM yyyy";
    } else if (length.toMinutes() > 0) {
      pattern = "d MMM HH:mm";
    }
    return Figures.time(period.start(), pattern);
  }
}
