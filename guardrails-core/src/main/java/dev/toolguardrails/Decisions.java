package dev.toolguardrails;

import static java.util.Objects.requireNonNull;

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
  List<Verdict> decide(List<Review> reviews) {
    String round = reviews.size() == 1 ? null : UUID.randomUUID().toString();
    List<Review> blocked = reviews.stream().filter(Review::isBlocked).toList();
    int position = reviews.stream().map(Review::isBlocked).toList().indexOf(true) + 1;
    boolean onlyWaiting =
        blocked.stream()
            .allMatch(review -> requireNonNull(review.block()).feedback().outcome() == Outcome.ASK);
    return reviews.stream()
        .map(
            review ->
                blocked.isEmpty() || review.isBlocked()
                    ? decide(review, round)
                    : hold(review, Refusals.heldBack(review.call().name(), position, onlyWaiting)))
        .toList();
  }

  /** Decides on one call, which shares a round with others or has one to itself. */
  Verdict decide(Review review, @Nullable String sharedRound) {
    String run = review.call().runId().orElse(null);
    String round = review.call().roundId().orElse(sharedRound);
    Block block = review.block();
    if (block == null) {
      return new Verdict(review, allow(review), endsStreak(review.call(), sharedRound));
    }
    // Waiting for a person is not failing.
    Decision decision =
        run == null || block.feedback().outcome() == Outcome.ASK
            ? plain(block, review)
            : counted(block, run, review, round, false);
    return new Verdict(review, formatted(decision), false);
  }

  /** Decides on a call that was allowed, and so has just ended the streak that it belongs to. */
  Verdict refusedByTool(Review review) {
    Block block = requireNonNull(review.block());
    String run = review.call().runId().orElse(null);
    Decision decision =
        run == null
            ? plain(block, review)
            : counted(block, run, review, review.call().roundId().orElse(null), true);
    return new Verdict(review, formatted(decision), false);
  }

  /** Blocks calls that passed, since no record of them could be made. */
  List<Verdict> unrecorded(List<Review> reviews) {
    return reviews.stream()
        .map(
            review ->
                hold(
                    review,
                    Refusals.internalError(
                        review.call().name(), "The call could not be recorded.")))
        .toList();
  }

  private static Decision allow(Review review) {
    Notes notes = review.notes();
    if (notes.tolerated().isEmpty() && notes.warnings().isEmpty() && notes.repairs().isEmpty()) {
      return Decision.allow(review.call());
    }
    return Decision.builder(Outcome.ALLOW, review.call())
        .violations(Feedback.violations(notes.tolerated()))
        .warnings(notes.warnings())
        .repairs(notes.repairs())
        .build();
  }

  private static Decision plain(Block block, Review review) {
    if (block.ownWords() != null) {
      return block.ownWords();
    }
    Decision.Builder decision = block.feedback().block(review.proposed()).toBuilder();
    if (block.feedback().outcome() == Outcome.ASK) {
      decision.pendingApprovals(block.pending());
    } else if (block.temporary()) {
      decision.trustedMessage(
          "A tool call was blocked for now and did not run. Its tool result says when it can run.");
    }
    return decision.build();
  }

  /** Blocks a call that was not at fault, which is no failed round. */
  private Verdict hold(Review review, Feedback why) {
    return new Verdict(review.blocked(why), formatted(why.block(review.proposed())), false);
  }

  /** Notes an allowed call, and returns whether it follows a block in an earlier round. */
  boolean endsStreak(ToolCall call, @Nullable String sharedRound) {
    String run = call.runId().orElse(null);
    try {
      return run != null && loops.succeeded(run, call.name(), call.roundId().orElse(sharedRound));
    } catch (Exception | LinkageError e) {
      Log.storeFailed(e);
      return false;
    }
  }

  private Decision counted(
      Block block, String run, Review review, @Nullable String round, boolean wasAllowed) {
    ToolCall call = review.proposed();
    // Text that was never read may be far over the limits; its start tells calls apart well enough.
    JsonNode arguments =
        review.arguments().isMissingNode()
            ? TextNode.valueOf(Text.clip(call.argumentsJson(), settings.limits.json.length()))
            : review.arguments();
    LoopBreaker.Streak streak;
    try {
      streak =
          loops.failed(
              run,
              review.target().exists() ? review.tool().id().name() : null,
              round,
              Json.array().add(Text.clip(call.name(), settings.limits.nameLength)).add(arguments),
              wasAllowed);
    } catch (Exception | LinkageError e) {
      Log.storeFailed(e);
      return plain(block, review);
    }
    if (settings.failedRounds > 0 && streak.rounds() >= settings.failedRounds) {
      return block.feedback().stop(call, streak.rounds());
    }
    boolean futile = streak.repeated() && !block.temporary() && block.ownWords() == null;
    return futile ? block.feedback().blockAgain(call) : plain(block, review);
  }

  private Decision formatted(Decision block) {
    try {
      return block.toBuilder().systemMessage(settings.formatter.format(block)).build();
    } catch (Exception | LinkageError | AssertionError e) {
      Log.ignored("the feedback formatter", e);
      return block;
    }
  }
}
