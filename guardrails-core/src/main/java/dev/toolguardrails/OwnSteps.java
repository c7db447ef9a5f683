package dev.toolguardrails;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.feedback.Refusals;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Asks the hooks that the user gave the builder about a valid call. */
final class OwnSteps {
  private final List<PreToolUseHook> hooks;

  OwnSteps(List<PreToolUseHook> hooks) {
    this.hooks = List.copyOf(hooks);
  }

  /**
   * The review with each step's answer taken up, as far as the first that blocks.
   *
   * @param validate judges a call that a step has changed, which must pass like any other
   */
  Review apply(
      Review valid, @Nullable Outer outer, BiFunction<ToolCall, @Nullable Outer, Review> validate) {
    Review review = valid;
    for (int i = 0; i < hooks.size() && !review.isBlocked(); i++) {
      ToolCall call = review.call();
      Decision answer = hooks.get(i).check(call);
      Notes notes = review.notes().warning(answer.warnings()).repaired(answer.repairs());
      if (answer.outcome() == Outcome.ASK) {
        review = review.noting(notes.needingApproval(answer.systemMessage()));
      } else if (!answer.isAllowed()) {
        review = review.blocked(new Block(Refusals.ofStep(answer), answer, false, List.of()));
      } else if (answer.call().equals(call)) {
        review = review.noting(notes);
      } else {
        review = validate.apply(answer.call(), outer).insteadOf(review.noting(notes));
      }
    }
    return review;
  }
}
