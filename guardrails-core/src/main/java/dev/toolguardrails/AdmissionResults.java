package dev.toolguardrails;

import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PendingApproval;
import dev.toolguardrails.internal.feedback.Refusals;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes what admission found for single calls into the reviews of the calls that carry them. */
final class AdmissionResults {
  private final IdentityHashMap<Review, Approvals.Answer> answers = new IdentityHashMap<>();
  private final IdentityHashMap<Review, Block> blocks = new IdentityHashMap<>();

  AdmissionResults(List<Approvals.Answer> given, @Nullable Refused refused) {
    for (Approvals.Answer answer : given) {
      answers.put(answer.review(), answer);
      if (answer.block() != null) {
        blocks.put(answer.review(), answer.block());
      }
    }
    if (refused != null) {
      blocks.put(refused.review(), refused.block());
    }
  }

  List<Review> applyTo(List<Review> reviews) {
    return answers.isEmpty() && blocks.isEmpty()
        ? reviews
        : reviews.stream().map(this::applyTo).toList();
  }

  private Review applyTo(Review review) {
    List<Approvals.Answer> within =
        review.withInner().map(answers::get).filter(Objects::nonNull).toList();
    Notes notes =
        review
            .notes()
            .restingOn(
                within.stream()
                    .filter(Approvals.Answer::stored)
                    .map(answer -> answer.ticket().id())
                    .toList())
            .warning(
                within.stream()
                    .map(answer -> answer.ticket().note())
                    .filter(note -> !note.isEmpty())
                    .distinct()
                    .map(Refusals::approvedWith)
                    .toList());
    for (Approvals.Answer answer : within) {
      notes = notes.failed(answer.failure());
    }
    Review result =
        review
            .noting(notes)
            .carrying(
                review.inner().stream()
                    .map(inner -> new Review.Inner(inner.position(), applyTo(inner.review())))
                    .toList());
    Block own = blocks.get(review);
    Block ofInner = result.block();
    if (own == null || (ofInner != null && ofInner.feedback().outcome() == Outcome.DENY)) {
      return result;
    }
    // A batch may need approval itself, beside calls inside it.
    List<PendingApproval> pending =
        Stream.concat(
                own.pending().stream(),
                ofInner == null ? Stream.empty() : ofInner.pending().stream())
            .toList();
    return result.blocked(new Block(own.feedback(), null, own.temporary(), pending));
  }
}
