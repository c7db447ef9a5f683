package dev.toolguardrails.cli.report;

import static dev.toolguardrails.cli.report.Figures.count;
import static dev.toolguardrails.cli.report.Figures.percent;
import static java.util.stream.Collectors.joining;

import dev.toolguardrails.cli.report.Table.Badge;
import dev.toolguardrails.cli.report.Table.Bar;
import dev.toolguardrails.cli.report.Table.Cell;
import dev.toolguardrails.cli.report.Table.Figure;
import dev.toolguardrails.cli.report.Table.Gauge;
import dev.toolguardrails.cli.report.Table.Name;
import dev.toolguardrails.cli.report.Table.Spark;
import dev.toolguardrails.cli.report.Table.Words;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.policy.Level;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Map.Entry;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;

/** What a report says, however it is drawn. */
final class Report {
  static final String TITLE = "Tool Guardrails report";

  private static final String TIME = "yyyy-MM-dd HH:mm:ss";
  private static final double PROBLEM_BELOW = 0.5;
  private static final int FIELDS_SHOWN = 3;

  private final Summary summary;
  private final int top;

  Report(Summary summary, int top) {
    this.summary = summary;
    this.top = top;
  }

  /** A figure for the top of the report. */
  record Headline(String label, String value, String detail) {}

  boolean isEmpty() {
    return summary.timeline.total().calls == 0;
  }

  String scope() {
    if (isEmpty()) {
      return "No calls are recorded.";
    }
    return "%s from %s to %s UTC"
        .formatted(
            count(summary.timeline.total().calls, "call"),
            Figures.time(summary.first, TIME),
            Figures.time(summary.last, TIME));
  }

  List<String> warnings() {
    return summary.warnings;
  }

  Timeline timeline() {
    return summary.timeline;
  }

  String trend() {
    Trend trend = summary.timeline.trend();
    if (trend.direction() == Trend.Direction.TOO_FEW_CALLS) {
      return "Too few calls, or too short a time, to tell a trend.";
    }
    return "The success rate is %s: %s in the earlier half of the calls, %s in the later."
        .formatted(
            Figures.words(trend.direction()),
            percent(trend.earlier().success()),
            percent(trend.later().success()));
  }

  List<Headline> headlines() {
    Tally all = summary.timeline.total();
    return List.of(
        new Headline(
            "Success rate",
            percent(all.success()),
            count(all.judged - all.faulty) + " of " + count(all.judged, "judged call") + " right"),
        new Headline("Blocked", count(all.blocked), percent(all.blocked, all.calls) + " of calls"),
        new Headline("Let through", count(all.relaxed), "faulty, but under a relaxed level"),
        selfCorrection(),
        new Headline(
            "Repaired",
            count(summary.repaired),
            percent(summary.repaired, all.calls) + " of calls"),
        new Headline("Escalated", count(summary.escalated), "judged at a raised level"));
  }

  private Headline selfCorrection() {
    Corrections corrections = summary.corrections;
    String detail =
        count(corrections.corrected())
            + " of "
            + count(corrections.sentBack())
            + " sent back"
            + (corrections.isInferred() ? ", by log order" : "");
    return new Headline(
        "Self-correction",
        percent(corrections.corrected(), corrections.sentBack()),
        corrections.sentBack() == 0 ? "no call in a run was sent back" : detail);
  }

  List<Table> tables() {
    return List.of(
        blocks("tool", "Invented names have their own list.", summary.tools, Report::name),
        blocks(
            "code", "A call can have several codes.", summary.codes, code -> new Name(code.name())),
        blocks(
            "level",
            "Names and permission are checked before any level.",
            summary.levels,
            Report::level),
        policy(),
        inventedNames(),
        problemTools(),
        compliance(),
        movers(),
        escalations());
  }

  private <K> Table blocks(
      String kind, String about, Leaders<K, Tally> leaders, Function<K, Cell> label) {
    List<Entry<K, Tally>> ranked = leaders.ranked(Tally::flagged);
    double longest = ranked.isEmpty() ? 1 : (double) ranked.get(0).getValue().flagged();
    String heading = kind.substring(0, 1).toUpperCase(Locale.ROOT) + kind.substring(1);
    return table(
        "Blocks by " + kind,
        about,
        List.of(heading, "Blocked", "Let through", ""),
        ranked,
        leaders.shortfall(),
        (key, tally) ->
            List.of(
                label.apply(key),
                figure(tally.blocked),
                figure(tally.relaxed),
                new Bar(tally.blocked / longest, tally.relaxed / longest)));
  }

  private Table policy() {
    return table(
        "Policy",
        "A limit is a budget or a rate. Answers to pending approvals come last.",
        List.of("Tool", "Denied", "Over limit", "Out of order", "Asked", "Approved", "Rejected"),
        summary.policy.ranked(PolicyTally::total),
        summary.policy.shortfall(),
        (tool, tally) ->
            List.of(
                name(tool),
                figure(tally.denied),
                figure(tally.overLimit),
                figure(tally.outOfOrder),
                figure(tally.asked),
                figure(tally.approved),
                figure(tally.rejected)));
  }

  private Table inventedNames() {
    return table(
        "Invented names",
        count(summary.invented, "call") + " named a tool that does not exist.",
        List.of("Name", "Calls"),
        summary.inventedNames.ranked(tally -> tally.calls),
        summary.inventedNames.shortfall(),
        (name, tally) -> List.of(name(name), figure(tally.calls)));
  }

  private Table problemTools() {
    Map<String, List<Entry<Summary.Field, Tally>>> fields =
        summary.fields.ranked(tally -> tally.calls).stream()
            .collect(Collectors.groupingBy(field -> field.getKey().tool()));
    return table(
        "Problem tools",
        "Tools with a success rate under 50%.",
        List.of("Tool", "Judged", "Success", "", "Most missed", "Most often wrong"),
        summary.tools.ranked(tally -> tally.success() < PROBLEM_BELOW ? tally.faulty : 0),
        Math.max(summary.tools.shortfall(), summary.fields.shortfall()),
        (tool, tally) ->
            List.of(
                name(tool),
                figure(tally.judged),
                rate(tally),
                new Gauge(tally.success()),
                fields(fields.getOrDefault(tool, List.of()), true),
                fields(fields.getOrDefault(tool, List.of()), false)));
  }

  private Table compliance() {
    return table(
        "Compliance by agent",
        "Each agent's success rate; those with the most faulty calls come first.",
        List.of("Agent", "Judged", "Faulty", "Compliance", "", "Trend", "Over time"),
        summary.agents.ranked(agent -> agent.total().judged == 0 ? 0 : 1 + agent.total().faulty),
        summary.agents.shortfall(),
        (agent, timeline) ->
            List.of(
                name(agent),
                figure(timeline.total().judged),
                figure(timeline.total().faulty),
                rate(timeline.total()),
                new Gauge(timeline.total().success()),
                new Badge(timeline.trend().direction()),
                new Spark(timeline)));
  }

  private Table movers() {
    return table(
        "Who is improving",
        "Agents whose compliance moved by more than chance.",
        List.of("Agent", "Earlier", "Later", "Trend"),
        summary.agents.ranked(agent -> moverScore(agent.trend())),
        summary.agents.shortfall(),
        (agent, timeline) -> {
          Trend trend = timeline.trend();
          return List.of(
              name(agent),
              rate(trend.earlier()),
              rate(trend.later()),
              new Badge(trend.direction()));
        });
  }

  /** The greatest gain ranks first, and the greatest loss last. */
  private static long moverScore(Trend trend) {
    return trend.hasMoved() ? Math.round((2 + trend.change()) * 1e6) : 0;
  }

  private Table escalations() {
    return table(
        "Escalations",
        "Where progressive enforcement raised the level.",
        List.of("Agent", "Tool", "Raised to", "Calls", "Blocked"),
        summary.escalations.ranked(tally -> tally.calls),
        summary.escalations.shortfall(),
        (key, tally) ->
            List.of(
                name(key.agent()),
                new Name(
                    Text.name(key.tool())
                        + key.action().map(action -> " " + Text.name(action)).orElse("")),
                level(key.level()),
                figure(tally.calls),
                figure(tally.blocked)));
  }

  private <K, V> Table table(
      String title,
      String about,
      List<String> headings,
      List<Entry<K, V>> ranked,
      long shortfall,
      BiFunction<K, V, List<Cell>> row) {
    String note = "";
    if (shortfall > 0) {
      note =
          "Over %s distinct entries: rare ones are left out, and counts may be low by up to %s."
              .formatted(count(Leaders.LIMIT), count(shortfall));
    } else if (ranked.size() > top) {
      note = "And " + count(ranked.size() - top) + " more; raise --top to see them.";
    }
    List<List<Cell>> rows =
        ranked.stream()
            .limit(top)
            .map(entry -> row.apply(entry.getKey(), entry.getValue()))
            .toList();
    return new Table(title, about, headings, rows, note);
  }

  private static Cell fields(List<Entry<Summary.Field, Tally>> ranked, boolean missing) {
    String text =
        ranked.stream()
            .filter(field -> field.getKey().missing() == missing)
            .limit(FIELDS_SHOWN)
            .map(field -> Text.name(field.getKey().path()) + " ×" + count(field.getValue().calls))
            .collect(joining("  "));
    return new Name(text.isEmpty() ? Figures.NONE : text);
  }

  private static Cell name(String name) {
    return new Name(Text.name(name));
  }

  private static Cell level(Optional<Level> level) {
    return new Words(level.map(Figures::words).orElse("no level"));
  }

  private static Cell figure(long number) {
    return new Figure(count(number));
  }

  private static Cell rate(Tally tally) {
    return new Figure(percent(tally.success()));
  }
}
