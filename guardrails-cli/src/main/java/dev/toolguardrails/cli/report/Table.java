package dev.toolguardrails.cli.report;

import java.util.List;

/**
 * One list of a report, in terms that both the terminal and the page can draw.
 *
 * @param note what was left out; empty if nothing was
 */
record Table(
    String title, String about, List<String> headings, List<List<Cell>> rows, String note) {
  /** All text in a cell is visible and on one line. */
  sealed interface Cell {
    /** Empty for a cell that is only drawn. */
    default String text() {
      return "";
    }
  }

  /** The report's own words. */
  record Words(String text) implements Cell {}

  /** Names from the log, already escaped and clipped. */
  record Name(String text) implements Cell {}

  /** A number, set flush right. */
  record Figure(String text) implements Cell {}

  /** Blocked and let-through calls, each as a share of the longest bar. */
  record Bar(double blocked, double relaxed) implements Cell {}

  /** A success rate, drawn as a gauge. */
  record Gauge(double share) implements Cell {}

  /** The success rate over time. */
  record Spark(Timeline timeline) implements Cell {}

  /** Which way a success rate went. */
  record Badge(Trend.Direction direction) implements Cell {
    @Override
    public String text() {
      return Figures.words(direction);
    }
  }

  /** Whether a column holds numbers. */
  boolean isNumeric(int column) {
    return rows.get(0).get(column) instanceof Figure;
  }
}
