package dev.toolguardrails.benchmarks;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The results, as a Markdown table that also reads well in a terminal. */
final class Table {
  private final List<List<String>> rows =
      new ArrayList<>(List.of(List.of("Measurement", "Result", "Compared", "Allocated", "Target")));

  void add(String measurement, String result, String compared, String allocated, String target) {
    rows.add(List.of(measurement, result, compared, allocated, target));
  }

  /** A target, and whether it was met. */
  static String target(String goal, boolean met) {
    return goal + (met ? ": met" : ": MISSED");
  }

  static String time(double nanos) {
    return time(nanos, Double.NaN);
  }

  /** A time with its error, if there were enough samples to give one. */
  static String time(double nanos, double error) {
    int step = Math.abs(nanos) < 1e4 ? 0 : Math.abs(nanos) < 1e6 ? 1 : 2;
    double unit = Math.pow(1000, step);
    String number = "%." + step + "f";
    return format(number, nanos / unit)
        + (Double.isNaN(error) ? "" : format(" +/- " + number, error / unit))
        + List.of(" ns", " us", " ms").get(step);
  }

  static String bytes(double count) {
    return count < 1e5 ? format("%,.0f B", count) : format("%.1f MB", count / 1e6);
  }

  static String times(double ratio, String yardstick) {
    return format("%.2f", ratio) + " x " + yardstick;
  }

  static String format(String pattern, double value) {
    return String.format(Locale.ROOT, pattern, value);
  }

  @Override
  public String toString() {
    int[] widths =
        IntStream.range(0, rows.get(0).size())
            .map(
                column ->
                    rows.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow())
            .toArray();
    List<List<String>> lines = new ArrayList<>(rows);
    lines.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toList());
    return lines.stream().map(cells -> line(cells, widths)).collect(joining());
  }

  private static String line(List<String> cells, int[] widths) {
    return IntStream.range(0, widths.length)
        .mapToObj(i -> cells.get(i) + " ".repeat(widths[i] - cells.get(i).length()))
        .collect(joining(" | ", "| ", " |\n"));
  }
}
