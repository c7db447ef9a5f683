package dev.toolguardrails;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.feedback.BatchFeedback;
import dev.toolguardrails.internal.feedback.Feedback;
import dev.toolguardrails.internal.feedback.Finding;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One call, and what the steps so far have made of it. Immutable.
 *
 * @param call what would run: the proposed call with its repairs
 * @param arguments those of {@code call}; a missing node until read, and if they are no JSON object
 * @param strictness null if the call never reached the checks of its arguments
 */
record Review(
    ToolCall proposed,
    ToolCall call,
    Target target,
    JsonNode arguments,
    @Nullable Strictness strictness,
    Notes notes,
    List<Inner> inner,
    @Nullable Block block) {

  /** A call inside this one, and where it stands. */
  record Inner(BatchFeedback.Position position, Review review) {}

  /** A call whose name is all that has been looked at. */
  static Review of(ToolCall proposed, Target target) {
    return new Review(
        proposed, proposed, target, MissingNode.getInstance(), null, Notes.NONE, List.of(), null);
  }

  ResolvedTool tool() {
    return target.tool();
  }

  boolean isBlocked() {
    return block != null;
  }

  /** The faults that blocked the call, or else those that were let through. */
  List<Finding> findings() {
    return block == null ? notes.tolerated() : block.feedback().findings();
  }

  /** This call and those inside it, at every depth. */
  Stream<Review> withInner() {
    return Stream.concat(Stream.of(this), inner.stream().flatMap(each -> each.review.withInner()));
  }

  Review running(ToolCall changed, JsonNode itsArguments) {
    return new Review(proposed, changed, target, itsArguments, strictness, notes, inner, block);
  }

  Review checked(ToolCall changed, JsonNode itsArguments, Strictness level, Notes all) {
    return new Review(proposed, changed, target, itsArguments, level, all, inner, block);
  }

  Review noting(Notes all) {
    return new Review(proposed, call, target, arguments, strictness, all, inner, block);
  }

  /** This review of a call that a step made of another one. */
  Review insteadOf(Review earlier) {
    Notes all = notes.warning(earlier.notes.warnings()).repaired(earlier.notes.repairs());
    for (String reason : earlier.notes.approvalReasons()) {
      all = all.needingApproval(reason);
    }
    return new Review(earlier.proposed, call, target, arguments, strictness, all, inner, block);
  }

  Review blocked(Feedback feedback) {
    return blocked(Block.of(feedback));
  }

  Review blocked(Block why) {
    return new Review(proposed, call, target, arguments, strictness, notes, inner, why);
  }

  /** This call with those inside it, and blocked if any of them is. */
  Review carrying(List<Inner> calls) {
    Notes all = notes;
    for (Inner each : calls) {
      all = all.failed(each.review.notes.failure());
    }
    Block ofInner = Block.ofInner(call.name(), calls);
    return new Review(
        proposed,
        call,
        target,
        arguments,
        strictness,
        all,
        calls,
        ofInner == null ? block : ofInner);
  }
}
