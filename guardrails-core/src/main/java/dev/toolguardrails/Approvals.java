package dev.toolguardrails;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PendingApproval;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.feedback.Feedback;
import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.internal.gate.Gate;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.state.Tickets;
import dev.toolguardrails.internal.state.Tickets.Status;
import dev.toolguardrails.internal.state.Tickets.Ticket;
import dev.toolguardrails.policy.Approver;
import dev.toolguardrails.policy.Policy;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Obtains approval of the calls that need it, now or from an earlier request. Thread-safe. */
final class Approvals {
  private static final String USUAL_REASON = "A person must approve this call before it runs.";

  /**
   * What came of asking about one call.
   *
   * @param block null if it is approved
   * @param stored whether the application knows the ticket's id, which the audit then names
   */
  record Answer(
      Review review,
      Ticket ticket,
      boolean stored,
      @Nullable Block block,
      @Nullable Throwable failure) {}

  private final Policy policy;
  private final InstantSource clock;
  private final Tickets tickets;
  private final Events events;

  Approvals(Settings settings, Tickets tickets, Events events) {
    this.policy = settings.policy;
    this.clock = settings.clock;
    this.tickets = tickets;
    this.events = events;
  }

  static boolean isNeededBy(Review review) {
    Target.Replacement replacement = review.target().replacement();
    return review.tool().access().needsApproval()
        || !review.notes().approvalReasons().isEmpty()
        || (replacement != null && replacement.tool().access().needsApproval());
  }

  /** Whether the call needs approval, and has been put to a person before. */
  boolean wasRequested(Review review) {
    return isNeededBy(review) && tickets.exists(identity(review) + 1);
  }

  /** Asks about each call, as far as the first that is denied, since none will run then. */
  List<Answer> obtain(List<Review> calls) {
    List<Answer> answers = new ArrayList<>();
    Map<String, Integer> copies = new HashMap<>();
    for (Review review : calls) {
      // The same call twice in a batch takes two approvals.
      String call = identity(review);
      Answer answer = obtain(review, call + copies.merge(call, 1, Integer::sum));
      answers.add(answer);
      if (answer.block != null && answer.block.feedback().outcome() == Outcome.DENY) {
        break;
      }
    }
    return answers;
  }

  /** Keeps the approvals of calls that did not run after all, so that nobody is asked twice. */
  void giveBack(List<Answer> answers) {
    answers.stream()
        .filter(answer -> answer.block == null)
        .forEach(answer -> tryStore(() -> tickets.giveBack(answer.ticket)));
  }

  private Answer obtain(Review review, String call) {
    Ticket fresh =
        new Ticket(
            call,
            UUID.randomUUID().toString(),
            Status.OPEN,
            clock.instant().plus(policy.approvalExpiry()).truncatedTo(ChronoUnit.MILLIS),
            "");
    Ticket ticket;
    try {
      ticket = tickets.claim(fresh, events.describe(review));
    } catch (Exception | LinkageError e) {
      // An approver who answers at once needs no store.
      Log.storeFailed(e);
      return ask(review, fresh, false);
    }
    return switch (ticket.status()) {
      case APPROVED -> new Answer(review, ticket, true, null, null);
      case REJECTED ->
          denied(
              review,
              ticket,
              true,
              ("Approval for this call was refused. " + ticket.note()).strip(),
              null);
      case PENDING -> pending(review, ticket, true);
      case OPEN -> ask(review, ticket, true);
    };
  }

  private Answer ask(Review review, Ticket ticket, boolean stored) {
    ApproverCall.Reply reply =
        policy
            .approver()
            .map(
                approver ->
                    ApproverCall.ask(approver, request(review, ticket), policy.approvalTimeout()))
            .orElse(ApproverCall.Reply.PENDING);
    if (reply.answer() == Approver.Answer.PENDING) {
      tryStore(
          () ->
              tickets.replace(
                  ticket, now -> now.status() == Status.OPEN, ticket.with(Status.PENDING, "")));
      return pending(review, ticket, stored);
    }
    if (stored) {
      tryStore(() -> tickets.replace(ticket, any -> true, null));
    }
    return reply.answer() == Approver.Answer.APPROVED
        ? new Answer(review, ticket.with(Status.APPROVED, ""), false, null, null)
        : denied(review, ticket, false, reply.refusal(), reply.failure());
  }

  private static Answer pending(Review review, Ticket ticket, boolean stored) {
    PendingApproval request = request(review, ticket);
    Feedback feedback = Refusals.needsApproval(review.call().name(), request.reason());
    return new Answer(
        review,
        ticket,
        stored,
        new Block(feedback, null, true, stored ? List.of(request) : List.of()),
        null);
  }

  private static Answer denied(
      Review review, Ticket ticket, boolean stored, String reason, @Nullable Throwable failure) {
    return new Answer(
        review, ticket, stored, Block.of(Refusals.denied(review.call().name(), reason)), failure);
  }

  private static PendingApproval request(Review review, Ticket ticket) {
    String reason = review.notes().approvalReasons().stream().distinct().collect(joining(" "));
    return PendingApproval.of(
        ticket.id(), review.call(), reason.isEmpty() ? USUAL_REASON : reason, ticket.expiresAt());
  }

  /**
   * The same for the same call by the same caller. The run is left out, since the person's next
   * message usually starts a new one; so is the idempotency key, which may be new each time.
   */
  private static String identity(Review review) {
    ToolCall call = review.call();
    Map<String, String> attributes = new TreeMap<>(call.attributes());
    attributes.remove(Gate.IDEMPOTENCY_KEY);
    String caller =
        Json.write(
            Arrays.asList(call.agentId().orElse(null), new TreeSet<>(call.scopes()), attributes));
    JsonNode arguments =
        review.arguments().isObject() ? review.arguments() : TextNode.valueOf(call.argumentsJson());
    return Json.hash(Json.array().add(caller).add(review.tool().id().fullName()).add(arguments))
        + "#";
  }

  private static void tryStore(Runnable write) {
    try {
      write.run();
    } catch (Exception | LinkageError e) {
      Log.storeFailed(e);
    }
  }
}
