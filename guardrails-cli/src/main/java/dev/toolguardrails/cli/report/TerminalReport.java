package dev.toolguardrails.cli.report;

import dev.toolguardrails.cli.report.Table.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** Draws a report as plain text, with no control characters but line ends. */
final class TerminalReport {
  private static final String HEIGHTS = "▁▂▃▄▅▆▇█";
  private static final int BAR_WIDTH = 20;
  private static final int GAUGE_WIDTH = 10;
  private static final String INDENT = "  ";

  private final StringBuilder out = new StringBuilder();

  private TerminalReport() {}

  static String render(Report report) {
    TerminalReport text = new TerminalReport();
    text.line(Report.TITLE);
    text.line(report.scope());
    report.warnings().forEach(warning -> text.line("Warning: " + warning));
    if (!report.isEmpty()) {
      text.overview(report);
      report.tables().forEach(text::table);
    }
    return text.out.toString();
  }

  private void overview(Report report) {
    line("");
    grid(
        report.headlines().stream()
            .map(figure -> List.of(figure.label(), figure.value(), figure.detail()))
            .toList(),
        column -> column == 1);
    line("");
    line("Trend. " + report.trend());
    line(INDENT + spark(report.timeline()));
    line(
        INDENT
            + "Success rate from 0 to 100%, one mark for "
            + Figures.length(report.timeline().periodLength())
            + ".");
  }

  private void table(Table table) {
    line("");
    line(table.title() + ". " + table.about());
    if (table.rows().isEmpty()) {
      line(INDENT + "None.");
    } else {
      List<List<String>> rows = new ArrayList<>(List.of(table.headings()));
      table.rows().forEach(row -> rows.add(row.stream().map(TerminalReport::text).toList()));
      grid(rows, table::isNumeric);
    }
    if (!table.note().isEmpty()) {
      line(INDENT + table.note());
    }
  }

  private void grid(List<List<String>> rows, IntPredicate flushRight) {
    int[] widths = new int[rows.get(0).size()];
    rows.forEach(
        row -> Arrays.setAll(widths, column -> Math.max(widths[column], width(row.get(column)))));
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        String text = row.get(column);
        String padding = " ".repeat(widths[column] - width(text));
        line.append(INDENT).append(flushRight.test(column) ? padding + text : text + padding);
      }
      line(line.toString());
    }
  }

  private void line(String text) {
    out.append(text.stripTrailing()).append('\n');
  }

  private static String text(Cell cell) {
    if (cell instanceof Table.Bar bar) {
      return "█".repeat(marks(bar.blocked(), BAR_WIDTH))
          + "░".repeat(marks(bar.relaxed(), BAR_WIDTH));
    }
    if (cell instanceof Table.Gauge gauge) {
      int full = (int) Math.round(gauge.share() * GAUGE_WIDTH);
      return "█".repeat(full) + "·".repeat(GAUGE_WIDTH - full);
    }
    return cell instanceof Table.Spark spark ? spark(spark.timeline()) : cell.text();
  }

  private static int marks(double share, int width) {
    return share == 0 ? 0 : (int) Math.max(1, Math.round(share * width));
  }

  private static String spark(Timeline timeline) {
    StringBuilder marks = new StringBuilder();
    for (Timeline.Period period : timeline.periods()) {
      int height = (int) Math.round(period.tally().success() * (HEIGHTS.length() - 1));
      marks.append(period.tally().judged == 0 ? ' ' : HEIGHTS.charAt(height));
    }
    return marks.toString();
  }

  private static int width(String text) {
    return text.codePoints().map(TerminalReport::width).sum();
  }

  /** East Asian letters and emoji take two columns, and combining marks none. */
  private static int width(int c) {
    if (Character.getType(c) == Character.NON_SPACING_MARK) {
      return 0;
    }
    return (c >= 0x2E80 && c <= 0xD7A3) || (c >= 0xFF01 && c <= 0xFF60) || c >= 0x1F300 ? 2 : 1;
  }
}
