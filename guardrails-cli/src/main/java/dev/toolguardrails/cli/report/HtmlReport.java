package dev.toolguardrails.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.toolguardrails.cli.report.Table.Cell;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;

/** Draws a report as one page, which has no script and loads nothing. */
final class HtmlReport {
  private static final String HEAD =
      """
      <!doctype html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>{}</title>
      """;
  private static final int MAX_COLUMNS_SIDE_BY_SIDE = 5;

  private final Html html = new Html();

  private HtmlReport() {}

  static String render(Report report) throws IOException {
    HtmlReport page = new HtmlReport();
    page.html
        .add(HEAD, Report.TITLE)
        .add("<style>\n")
        .add(style())
        .add("</style>\n</head>\n<body>\n");
    page.html.add("<header><h1>{}</h1><p>{}</p></header>\n<main>\n", Report.TITLE, report.scope());
    report.warnings().forEach(text -> page.html.add("<p class=\"warning\">{}</p>\n", text));
    if (!report.isEmpty()) {
      page.overview(report);
      report.tables().forEach(page::table);
    }
    return page.html.add("</main>\n</body>\n</html>\n").toString();
  }

  private void overview(Report report) {
    html.add("<dl>\n");
    for (Report.Headline figure : report.headlines()) {
      html.add(
          "<div><dt>{}</dt><dd><b>{}</b>{}</dd></div>\n",
          figure.label(),
          figure.value(),
          figure.detail());
    }
    html.add("</dl>\n<section class=\"wide\"><h2>Trend</h2><p>{}</p>\n", report.trend());
    new Chart(report.timeline(), html).drawFull();
    html.add("</section>\n");
  }

  private void table(Table table) {
    String size = table.headings().size() > MAX_COLUMNS_SIDE_BY_SIDE ? "wide" : "half";
    html.add("<section class=\"{}\"><h2>{}</h2><p>{}</p>\n", size, table.title(), table.about());
    if (table.rows().isEmpty()) {
      html.add("<p class=\"note\">None.</p>");
    } else {
      html.add("<div class=\"scroll\"><table>\n<tr>");
      for (int column = 0; column < table.headings().size(); column++) {
        html.add(
            table.isNumeric(column) ? "<th class=\"figure\">{}</th>" : "<th>{}</th>",
            table.headings().get(column));
      }
      for (List<Cell> row : table.rows()) {
        html.add("</tr>\n<tr>");
        row.forEach(this::cell);
      }
      html.add("</tr>\n</table></div>");
    }
    if (!table.note().isEmpty()) {
      html.add("<p class=\"note\">{}</p>", table.note());
    }
    html.add("</section>\n");
  }

  private void cell(Cell cell) {
    html.add("<td class=\"{}\">", cell.getClass().getSimpleName().toLowerCase(Locale.ROOT));
    if (cell instanceof Table.Bar bar) {
      html.add("<div>");
      segment("blocked", bar.blocked());
      segment("relaxed", bar.relaxed());
      html.add("</div>");
    } else if (cell instanceof Table.Gauge gauge) {
      html.add("<div>");
      segment("success", gauge.share());
      html.add("</div>");
    } else if (cell instanceof Table.Spark spark) {
      new Chart(spark.timeline(), html).drawSpark();
    } else if (cell instanceof Table.Badge badge) {
      html.add(
          "<span class=\"{}\">{}</span>",
          badge.direction().name().toLowerCase(Locale.ROOT),
          badge.text());
    } else {
      html.add("{}", cell.text());
    }
    html.add("</td>");
  }

  private void segment(String kind, double share) {
    if (share > 0) {
      html.add("<i class=\"{}\" style=\"width:{}%\"></i>", kind, 100 * share);
    }
  }

  private static String style() throws IOException {
    try (InputStream css = HtmlReport.class.getResourceAsStream("report.css")) {
      return new String(requireNonNull(css, "report.css").readAllBytes(), UTF_8);
    }
  }
}
