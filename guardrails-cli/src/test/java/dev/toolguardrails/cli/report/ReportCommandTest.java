package dev.toolguardrails.cli.report;

import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditLog;
import dev.toolguardrails.audit.GuardStats;
import dev.toolguardrails.audit.GuardStats.Count;
import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation.Code;
import dev.toolguardrails.policy.Level;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class ReportCommandTest {
  private static final Instant NOON = Instant.parse("2026-03-02T12:00:00Z");

  @TempDir Path folder;
  private byte[] standardInput = {};
  private int files;

  @Test
  void printsEverySection() throws IOException {
    List<AuditEvent.Builder> events = new ArrayList<>();
    for (int i = 0; i < 10; i++) {
      events.add(
          missing(0, "send_email", i < 7 ? "subject" : "body").agentId("planner").runId("r" + i));
      events.add(right(60, "search").agentId("planner"));
    }
    events.add(right(60, "send_email").runId("r1").corrected(true).repairs(List.of("trimmed")));
    events.add(
        right(60, "send_email")
            .level(Level.WARNING)
            .codes(List.of(Code.INVALID_FIELD_VALUE))
            .fields(List.of("to"))
            .agentId("support")
            .action("draft")
            .escalated(true));
    events.add(invented(60, "sendEmail"));
    events.add(
        right(60, "drop_table")
            .outcome(Outcome.DENY)
            .level(null)
            .codes(List.of(Code.POLICY_VIOLATION)));
    events.add(AuditEvent.builder(AuditEvent.Type.TOOL_CALL_STARTED, NOON, "search"));

    assertThat(report(log(events.stream())))
        .isEqualTo(Files.readString(Path.of("src/test/resources/report/every-section.txt")));
  }

  @Test
  void usesTheReadablePartOfACutOffGzip() throws IOException {
    byte[] three = Files.readAllBytes(log(Stream.of(right(0, "a"), right(1, "b"), right(2, "c"))));
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    Path cut = folder.resolve("cut.gz");
    try (GZIPOutputStream out = new GZIPOutputStream(zipped, true)) {
      out.write(three);
      out.flush();
      Files.write(cut, zipped.toByteArray());
    }

    assertThat(report(cut).replaceAll("\\s+", " "))
        .contains("3 calls from", "the gzip is cut off, so only its readable part is counted.");
    assertThat(report(Files.write(folder.resolve("whole.gz"), zipped.toByteArray())))
        .contains("3 calls from")
        .doesNotContain("cut off");
  }

  @Test
  void showsWhatEachKindOfRuleDidAndHowApprovalsWereAnswered() throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("config.yaml"),
            """
            version: 1
            audit: {file: audit.jsonl}
            policy:
              rules:
                - {tools: refund, after: {tool: look_up}}
                - {tools: refund, ask: Refunds need approval.}
                - {tools: look_up, rate: {calls: 1, window: 1h, per: run}}
                - {tools: wipe, deny: Never.}
            """);
    try (Guardrails guard = GuardrailsConfig.read(config).build()) {
      for (String tool : List.of("refund", "look_up", "look_up", "wipe")) {
        guard.check(ToolCall.of(tool, "{}"));
      }
      guard.approve(guard.check(ToolCall.of("refund", "{}")).pendingApprovals().get(0).id());
      guard.reject(
          guard.check(ToolCall.of("refund", "{\"a\":1}")).pendingApprovals().get(0).id(), "No.");
    }

    assertThat(report(folder.resolve("audit.jsonl")).replaceAll(" +", " "))
        .contains(
            "6 calls from",
            " refund 0 0 1 2 1 1\n",
            " look_up 0 1 0 0 0 0\n",
            " wipe 1 0 0 0 0 0\n");
  }

  @Test
  void agreesWithTheGuardsOwnCounts() {
    Path log = folder.resolve("scripted.jsonl");
    GuardStats stats = new ScriptedTraffic().play(log);
    assertThat(report(log).replaceAll(" +", " "))
        .contains(
            Figures.count(stats.checkCount()) + " calls from",
            "Blocked " + Figures.count(stats.blockedCount()) + " ",
            "Let through " + Figures.count(stats.count(Count.RELAXED)) + " ",
            "Self-correction " + Figures.percent(stats.correctionRate()) + " ")
        .containsPattern("planner \\S+% \\S+% improving")
        .containsPattern("billing \\S+% \\S+% declining")
        .containsPattern("researcher .* steady");
  }

  @Test
  void theOrderOfFilesMakesNoDifference() throws IOException {
    Path earlier =
        log(IntStream.range(0, 500).mapToObj(i -> missing(i * 7, "a", "x").agentId("p")));
    Path later =
        log(IntStream.range(0, 500).mapToObj(i -> right(9_000 + i * 11, "a").agentId("p")));
    standardInput = Files.readAllBytes(earlier);
    assertThat(report(later, "-")).isEqualTo(report(earlier, later)).contains("improving");
  }

  @Test
  void infersCorrectionsWhereNoProcessCouldMarkThem() {
    Path log =
        log(
            Stream.of(
                missing(0, "a", "x").runId("fixed"),
                missing(0, "a", "x").runId("gave up"),
                missing(0, "a", "x"),
                right(1, "a").runId("fixed"),
                right(1, "a").runId("fixed"),
                right(1, "b").runId("gave up")));
    assertThat(report(log))
        .containsPattern("Self-correction +50.0% +1 of 2 sent back, by log order");
  }

  @Test
  void aFloodOfNamesCrowdsOutNoFrequentOneAndIsAdmitted() {
    Path log =
        log(
            IntStream.range(0, 22_000)
                .mapToObj(i -> i % 20 == 0 ? invented(0, "frequent") : invented(0, "once" + i)));
    assertThat(report(log))
        .contains("22,000 calls named a tool that does not exist.")
        .containsPattern("frequent +1,100")
        .contains(
            "Over 10,000 distinct entries: rare ones are left out, and counts may be low by up to 2.");
  }

  @Test
  void saysHowManyRowsItLeftOut() {
    Path log =
        log(Stream.of(invented(0, "a"), invented(0, "b"), invented(0, "c"), invented(0, "c")));
    assertThat(report(log, "--top", 1))
        .contains("  c         2\n  And 2 more; raise --top to see them.\n");
    assertThat(report(log, "--top", 0)).isEqualTo("--top must be at least 1, but is 0");
  }

  @Test
  void textFromAModelStaysText() {
    String text = "</td><script>x</script>&{}\u001b[2J\n\u202e";
    Path log =
        log(
            Stream.of(
                invented(0, text),
                missing(0, text, text).agentId(text).action(text).escalated(true)));
    assertThat(report(log))
        .contains("\"</td><script>x</script>&{}\\u001b[2J\\n\\u202e\"")
        .doesNotContain("\u001b", "\u202e");
    assertThat(report(log, "--html"))
        .contains(
            "&quot;&lt;/td&gt;&lt;script&gt;x&lt;/script&gt;&amp;{}\\u001b[2J\\n\\u202e&quot;")
        .doesNotContain("<script", "\u001b", "\u202e");
  }

  @Test
  void writesOnePageThatLoadsNothing() throws IOException {
    Path log =
        log(Stream.of(missing(0, "a", "x").agentId("p"), right(1, "a").level(Level.DISABLED)));
    Path page = folder.resolve("out/report.html");
    for (int run = 0; run < 2; run++) {
      assertThat(report(log, "--html", page)).isEqualTo("Wrote " + page + "\n");
    }
    assertThat(Files.readString(page))
        .startsWith("<!doctype html>")
        .contains("<svg", "<h2>Problem tools</h2>", "default-src 'none'")
        .doesNotContain("src=", "href=", "url(", "@import", "NaN", "Infinity");
  }

  @Test
  void neverOverwritesALogWithThePage() throws IOException {
    Path first = log(Stream.of(right(0, "a")));
    String before = Files.readString(first);
    assertThat(report("--html", first, log(Stream.of())))
        .isEqualTo("--html would overwrite " + first + ", which is not a page; name another file");
    assertThat(first).hasContent(before);
  }

  @Test
  void warnsOfTornLinesAndLostEvents() throws IOException {
    Path log = log(Stream.of());
    assertThat(report(log)).isEqualTo("Tool Guardrails report\nNo calls are recorded.\n");
    Files.writeString(log, "{\"version\":1,\"type\":\"events_lost\",\"count\":3}\n{\"vers", APPEND);
    assertThat(report(log))
        .endsWith(
            """
            Warning: %1$s: skipped 1 line, torn or not a record, from line 2: the text ends before the JSON is complete.
            Warning: %1$s: 3 events went unrecorded while the log could not be written.
            """
                .formatted(log));
  }

  @Test
  void namesAFileThatItCannotUse() throws IOException {
    Path calls = Files.writeString(folder.resolve("calls.jsonl"), "{\"name\":\"a\"}\n");
    assertThat(report(calls))
        .isEqualTo(
            calls + ": no line is an audit record; line 1: \"version\" is missing or not a number");
    assertThat(report(folder.resolve("none"))).isEqualTo(folder.resolve("none") + ": no such file");
  }

  @Test
  void survivesAnyClock() {
    Path log =
        log(
            Stream.of(Instant.MIN, Instant.MAX)
                .map(
                    time ->
                        AuditEvent.builder(AuditEvent.Type.TOOL_CALL_CHECKED, time, "a")
                            .outcome(Outcome.ALLOW)));
    assertThat(report(log, "--html"))
        .contains("2 calls from 0001-01-01 00:00:00 to 9999-01-01 00:00:00 UTC");
  }

  @Test
  void progressCountsBytesAndWipesItself() throws IOException {
    StringWriter shown = new StringWriter();
    try (Progress progress = new Progress(new PrintWriter(shown), 10_000_000)) {
      progress.watch(new ByteArrayInputStream(new byte[10_000_000])).readAllBytes();
    }
    assertThat(shown.toString().replaceAll(" +\r", "\r"))
        .isEqualTo("\rRead 4 MB (40%)\r\rRead 8 MB (80%)\r\r\r");
  }

  private static AuditEvent.Builder right(int second, String tool) {
    return AuditEvent.builder(AuditEvent.Type.TOOL_CALL_CHECKED, NOON.plusSeconds(second), tool)
        .outcome(Outcome.ALLOW)
        .level(Level.STRICT)
        .knownTool(true);
  }

  private static AuditEvent.Builder missing(int second, String tool, String field) {
    return right(second, tool)
        .outcome(Outcome.RETRY)
        .codes(List.of(Code.MISSING_REQUIRED_FIELD))
        .fields(List.of(field))
        .missingFields(List.of(field));
  }

  private static AuditEvent.Builder invented(int second, String name) {
    return right(second, name)
        .outcome(Outcome.RETRY)
        .level(null)
        .knownTool(false)
        .codes(List.of(Code.UNKNOWN_TOOL));
  }

  private Path log(Stream<AuditEvent.Builder> events) {
    Path file = folder.resolve("audit-" + files++ + ".jsonl");
    try (AuditLog log = AuditLog.builder(file).timeout(Duration.ofMinutes(1)).build()) {
      events.forEach(event -> log.onEvent(event.build()));
    }
    return file;
  }

  /** What the command prints, or the message with which it fails. */
  private String report(Object... arguments) {
    StringWriter out = new StringWriter();
    new CommandLine(new ReportCommand(new ByteArrayInputStream(standardInput)))
        .setOut(new PrintWriter(out))
        .setParameterExceptionHandler((e, unused) -> fail(e, out))
        .setExecutionExceptionHandler((e, command, parsed) -> fail(e, out))
        .execute(Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
    return out.toString();
  }

  private static int fail(Exception failure, StringWriter out) {
    out.write(failure.getMessage());
    return 2;
  }
}
