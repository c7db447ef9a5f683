package dev.toolguardrails.internal.state;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.policy.StateStore;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the requests for approval. A ticket is stored under a hash of its call and caller, so that
 * the same call finds it again and using it is one atomic step. A second record leads from its
 * random id to that hash. Neither holds the arguments. Thread-safe.
 */
public final class Tickets {

  /** How far a request has come. */
  public enum Status {
    /** The approver has not said that it is pending, so it is asked when the call comes again. */
    OPEN,
    PENDING,
    APPROVED,
    REJECTED
  }

  /**
   * One request.
   *
   * @param call the hash of the call and its caller
   * @param note what the person who answered tells the model
   */
  public record Ticket(String call, String id, Status status, Instant expiresAt, String note) {
    public Ticket with(Status next, String nextNote) {
      return new Ticket(call, id, next, expiresAt, nextNote);
    }

    public boolean isWaiting() {
      return status == Status.OPEN || status == Status.PENDING;
    }
  }

  /** A ticket that was just answered, and what was stored to describe its call. */
  public record Answered(Ticket ticket, JsonNode about) {}

  private final Records byCall;
  private final Records byId;
  private final InstantSource clock;

  public Tickets(StateStore store, InstantSource clock) {
    this.byCall = new Records(store, "approval", 1);
    this.byId = new Records(store, "approval-id", 1);
    this.clock = clock;
  }

  /** Whether a call has a ticket that has not expired. */
  public boolean exists(String call) {
    return read(call, byCall.read(call)) != null;
  }

  /**
   * Returns the call's ticket, which is the new one if it had none. An approved one is taken out of
   * the store, so that only one caller gets it.
   */
  public Ticket claim(Ticket fresh, ObjectNode about) {
    Ticket ticket =
        byCall.update(
            fresh.call,
            remaining(fresh),
            record -> {
              Ticket current = requireNonNullElse(read(fresh.call, record), fresh);
              write(current.status == Status.APPROVED ? null : current, record);
              return current;
            });
    if (ticket.isWaiting()) {
      // Also for an older ticket, whose maker may have failed between the two writes.
      byId.update(
          ticket.id,
          remaining(ticket),
          record -> record.put("call", ticket.call).set("about", about));
    }
    return ticket;
  }

  /** Moves a ticket on from one status, and says whether it still had that. Null removes it. */
  public boolean replace(Ticket known, Predicate<Ticket> from, @Nullable Ticket next) {
    return byCall.update(
        known.call,
        remaining(known),
        record -> {
          Ticket current = read(known.call, record);
          boolean replaces = current != null && current.id.equals(known.id) && from.test(current);
          if (replaces) {
            write(next, record);
          }
          return replaces;
        });
  }

  /** Puts back an approval that was not used after all, unless the call has been answered anew. */
  public void giveBack(Ticket approved) {
    byCall.update(
        approved.call,
        remaining(approved),
        record -> {
          Ticket current = read(approved.call, record);
          write(current == null || current.isWaiting() ? approved : current, record);
          return true;
        });
  }

  /** Answers the ticket with this id; empty if none is waiting. */
  public Optional<Answered> answer(String id, Status status, String note) {
    ObjectNode entry = byId.read(id);
    String call = entry.path("call").asText();
    Ticket waiting = entry.isEmpty() ? null : read(call, byCall.read(call));
    if (waiting == null || !waiting.id.equals(id)) {
      return Optional.empty();
    }
    Ticket answered = waiting.with(status, note);
    return replace(waiting, Ticket::isWaiting, answered)
        ? Optional.of(new Answered(answered, entry.path("about")))
        : Optional.empty();
  }

  private @Nullable Ticket read(String call, ObjectNode record) {
    Instant expiresAt = Instant.ofEpochMilli(record.path("expiresAt").longValue());
    return record.isEmpty() || !clock.instant().isBefore(expiresAt)
        ? null
        : new Ticket(
            call,
            record.path("id").asText(),
            Status.valueOf(record.path("status").asText()),
            expiresAt,
            record.path("note").asText());
  }

  private static void write(@Nullable Ticket ticket, ObjectNode record) {
    record.removeAll();
    if (ticket != null) {
      record
          .put("id", ticket.id)
          .put("status", ticket.status.name())
          .put("expiresAt", ticket.expiresAt.toEpochMilli())
          .put("note", ticket.note);
    }
  }

  private Duration remaining(Ticket ticket) {
    return Duration.ofMillis(Math.max(1, ticket.expiresAt.toEpochMilli() - clock.millis()));
  }
}
