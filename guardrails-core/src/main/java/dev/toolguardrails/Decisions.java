package dev.toolguardrails;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.feedback.Feedback;
import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.state.LoopBreaker;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.policy.StateStore;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Turns a finished review into a decision, firmer the longer its run has been failing. */
final class Decisions {
  private final Settings settings;
  private final LoopBreaker loops;

  Decisions(Settings settings, StateStore store) {
    this.settings = settings;
    this.loops = new LoopBreaker(store);
  }

  /** Decides on calls of which either all are allowed, or none. They are one round. */
  List<Decision> decide(List<Review> reviews) {
    if (reviews.size() == 1) {
      return List.of(decide(reviews.get(0), null));
    }
    String round = UUID.randomUUID().toString();
    int firstBlocked = reviews.stream().map(Review::isBlocked).toList().indexOf(true);
    return reviews.stream()
        .map(
            review ->
                firstBlocked < 0 || review.isBlocked()
                    ? decide(review, round)
                    : hold(review, Refusals.heldBack(review.call.name(), firstBlocked + 1)))
        .toList();
  }

  /** Blocks calls that passed, since no record of them could be made. */
  List<Decision> unrecorded(List<Review> reviews) {
    return reviews.stream()
        .map(
            review ->
                hold(
                    review,
                    Refusals.internalError(review.call.name(), "The call could not be recorded.")))
        .toList();
  }

  private Decision decide(Review review, @Nullable String sharedRound) {
    String run = review.call.runId().orElse(null);
    String round = review.call.roundId().orElse(sharedRound);
    Feedback block = review.block;
    if (block == null) {
      review.corrected = run != null && follows(run, review, round);
      return review.allow();
    }
    // Waiting for a person is not failing.
    return formatted(
        run == null || block.outcome() == Outcome.ASK
            ? block.block(review.proposed)
            : counted(block, run, review, round));
  }

  /** Blocks a call that was not at fault, which is no failed round. */
  private Decision hold(Review review, Feedback block) {
    review.block(block);
    return formatted(block.block(review.proposed));
  }

  private boolean follows(String run, Review review, @Nullable String round) {
    try {
      return loops.succeeded(run, review.call.name(), round);
    } catch (RuntimeException e) {
      Log.failed("The state store", e);
      return false;
    }
  }

  private Decision counted(Feedback block, String run, Review review, @Nullable String round) {
    ToolCall call = review.proposed;
    // Text that was never read may be far over the limits; its start tells calls apart well enough.
    JsonNode arguments =
        review.arguments.isMissingNode()
            ? TextNode.valueOf(Text.clip(call.argumentsJson(), settings.limits.json.length()))
            : review.arguments;
    LoopBreaker.Streak streak;
    try {
      streak =
          loops.failed(
              run,
              review.tool == null ? null : review.call.name(),
              round,
              Json.array().add(Text.clip(call.name(), settings.limits.nameLength)).add(arguments));
    } catch (RuntimeException e) {
      Log.failed("The state store", e);
      return block.block(call);
    }
    if (settings.failedRounds > 0 && streak.rounds() >= settings.failedRounds) {
      return block.stop(call, streak.rounds());
    }
    return streak.repeated() ? block.blockAgain(call) : block.block(call);
  }

  private Decision formatted(Decision block) {
    try {
      return block.toBuilder().systemMessage(settings.formatter.format(block)).build();
    } catch (RuntimeException e) {
      Log.ignored("the feedback formatter", e);
      return block;
    }
  }
}
