package dev.toolguardrails;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.internal.state.Tickets;
import dev.toolguardrails.internal.text.Text;
import java.util.Optional;

/** Takes the application's answers to pending approvals, and records them. Thread-safe. */
final class ApprovalDesk {
  private static final int LONGEST_NOTE = 1_000;

  private final Tickets tickets;
  private final Events events;
  private final Recorder recorder;

  ApprovalDesk(Tickets tickets, Events events, Recorder recorder) {
    this.tickets = tickets;
    this.events = events;
    this.recorder = recorder;
  }

  /** Returns false if no request with the id is waiting. */
  boolean answer(String id, boolean approved, String note) {
    Tickets.Status status = approved ? Tickets.Status.APPROVED : Tickets.Status.REJECTED;
    Optional<Tickets.Answered> answered =
        tickets.answer(requireNonNull(id, "id"), status, Text.line(note, LONGEST_NOTE));
    if (answered.isEmpty()) {
      return false;
    }
    AuditEvent.Type type =
        approved ? AuditEvent.Type.APPROVAL_GRANTED : AuditEvent.Type.APPROVAL_REJECTED;
    if (!recorder.publish(events.ofAnswer(type, id, answered.get().about())) && approved) {
      Tickets.Ticket ticket = answered.get().ticket();
      tickets.replace(ticket, any -> true, ticket.with(Tickets.Status.PENDING, ""));
      throw new IllegalStateException("the approval could not be recorded, so it is still pending");
    }
    return true;
  }
}
