package dev.toolguardrails.cli.report;

import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditReader;
import dev.toolguardrails.hook.Violation.Code;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.policy.Level;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** All that a report needs from the logs, gathered in one pass and in bounded memory. */
final class Summary {
  private static final int PERIODS = 60;
  private static final int AGENT_PERIODS = 30;
  private static final int MAX_NAME = 256;

  final Timeline timeline = new Timeline(PERIODS);
  final Leaders<String, Tally> tools = Leaders.ofTallies();
  final Leaders<Code, Tally> codes = Leaders.ofTallies();
  final Leaders<Optional<Level>, Tally> levels = Leaders.ofTallies();
  final Leaders<String, Timeline> agents =
      new Leaders<>(() -> new Timeline(AGENT_PERIODS), agent -> agent.total().calls);
  final Leaders<Escalation, Tally> escalations = Leaders.ofTallies();
  final Leaders<Field, Tally> fields = Leaders.ofTallies();
  final Leaders<String, Tally> inventedNames = Leaders.ofTallies();
  final Leaders<String, PolicyTally> policy = new Leaders<>(PolicyTally::new, PolicyTally::total);
  final Corrections corrections = new Corrections();

  /** What the reader must know to trust the figures. */
  final List<String> warnings = new ArrayList<>();

  Instant first = Instant.MAX;
  Instant last = Instant.MIN;
  long repaired;
  long escalated;
  long invented;

  /** Calls whose level progressive enforcement raised. */
  record Escalation(String agent, String tool, Optional<String> action, Optional<Level> level) {}

  /** A field at fault. */
  record Field(String tool, String path, boolean missing) {}

  /**
   * Adds a log.
   *
   * @throws IOException if it cannot be read, or is some other kind of file
   */
  void read(AuditReader reader, String name, BooleanSupplier cutOff) throws IOException {
    boolean any = false;
    for (Optional<AuditEvent> next = reader.next(); next.isPresent(); next = reader.next()) {
      any = true;
      next.filter(event -> event.outcome().isPresent()).ifPresent(this::add);
      next.filter(PolicyTally::counts).ifPresent(event -> policy.at(clip(event.tool())).add(event));
    }
    long skipped = reader.skippedLines();
    String cause = reader.firstSkipped().orElse("");
    if (!any && cutOff.getAsBoolean()) {
      throw new IOException(name + ": the gzip is cut off before its first audit record");
    }
    if (!any && reader.lostCount() == 0 && skipped > 0) {
      throw new IOException(name + ": no line is an audit record; " + cause);
    }
    String shown = Text.line(name, MAX_NAME);
    if (cutOff.getAsBoolean()) {
      warnings.add(shown + ": the gzip is cut off, so only its readable part is counted.");
    }
    if (skipped > 0) {
      warnings.add(
          "%s: skipped %s, torn or not a record, from %s."
              .formatted(shown, Figures.count(skipped, "line"), cause));
    }
    if (reader.lostCount() > 0) {
      warnings.add(
          "%s: %s went unrecorded while the log could not be written."
              .formatted(shown, Figures.count(reader.lostCount(), "event")));
    }
  }

  private void add(AuditEvent event) {
    Instant time = Timeline.clamp(event.time());
    first = time.isBefore(first) ? time : first;
    last = time.isAfter(last) ? time : last;
    timeline.add(event);
    levels.at(event.level()).add(event);
    event.codes().forEach(code -> codes.at(code).add(event));
    event.agentId().ifPresent(agent -> agents.at(clip(agent)).add(event));
    corrections.add(event);
    repaired += event.repairs().isEmpty() ? 0 : 1;
    String tool = clip(event.tool());
    if (event.isEscalated()) {
      escalated++;
      String agent = clip(event.agentId().orElse(""));
      escalations
          .at(new Escalation(agent, tool, event.action().map(Summary::clip), event.level()))
          .add(event);
    }
    if (!event.isKnownTool() && event.codes().contains(Code.UNKNOWN_TOOL)) {
      invented++;
      inventedNames.at(tool).add(event);
      return;
    }
    tools.at(tool).add(event);
    for (String path : event.fields()) {
      fields.at(new Field(tool, clip(path), event.missingFields().contains(path))).add(event);
    }
  }

  private static String clip(String name) {
    return Text.clip(name, MAX_NAME);
  }
}
