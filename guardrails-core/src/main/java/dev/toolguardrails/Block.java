package dev.toolguardrails;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.PendingApproval;
import dev.toolguardrails.internal.feedback.BatchFeedback;
import dev.toolguardrails.internal.feedback.Feedback;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Why a call does not run.
 *
 * @param ownWords the decision of the user's step that blocked it, which is passed on as written
 * @param temporary whether the very same call can pass later
 */
record Block(
    Feedback feedback,
    @Nullable Decision ownWords,
    boolean temporary,
    List<PendingApproval> pending) {

  static Block of(Feedback feedback) {
    return new Block(feedback, null, false, List.of());
  }

  static Block forNow(Feedback feedback) {
    return new Block(feedback, null, true, List.of());
  }

  /** The block of a call for those of the calls that it carries; null if none is blocked. */
  static @Nullable Block ofInner(String tool, List<Review.Inner> inner) {
    Map<BatchFeedback.Position, Feedback> feedback = new LinkedHashMap<>();
    List<PendingApproval> pending = new ArrayList<>();
    boolean temporary = true;
    for (Review.Inner each : inner) {
      Block block = each.review().block();
      if (block != null) {
        feedback.put(each.position(), block.feedback);
        pending.addAll(block.pending);
        temporary &= block.temporary;
      }
    }
    return feedback.isEmpty()
        ? null
        : new Block(
            BatchFeedback.of(tool, inner.size(), feedback, temporary),
            null,
            temporary,
            List.copyOf(pending));
  }
}
