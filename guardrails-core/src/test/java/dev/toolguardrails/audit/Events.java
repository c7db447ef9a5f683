package dev.toolguardrails.audit;

import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.policy.Level;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Events for tests, and a way to read them back. */
final class Events {
  static final Instant NOON = Instant.parse("2026-03-02T12:00:00.250Z");

  private Events() {}

  static AuditEvent.Builder checked(String tool, Outcome outcome) {
    return AuditEvent.builder(AuditEvent.Type.TOOL_CALL_CHECKED, NOON, tool)
        .outcome(outcome)
        .level(Level.STRICT)
        .knownTool(true);
  }

  static AuditEvent allowed(String callId) {
    return checked("send_email", Outcome.ALLOW).callId(callId).build();
  }

  static AuditEvent blocked(String callId) {
    return checked("send_email", Outcome.RETRY).callId(callId).build();
  }

  /** All that a file holds. */
  record Contents(List<AuditEvent> events, long skipped, String firstSkipped, long lost) {
    List<String> callIds() {
      return events.stream().map(event -> event.callId().orElseThrow()).toList();
    }
  }

  static Contents read(Path file) throws IOException {
    try (AuditReader reader = AuditReader.open(file)) {
      List<AuditEvent> events = new ArrayList<>();
      for (Optional<AuditEvent> next = reader.next(); next.isPresent(); next = reader.next()) {
        events.add(next.get());
      }
      return new Contents(
          events, reader.skippedLines(), reader.firstSkipped().orElse(""), reader.lostCount());
    }
  }
}
