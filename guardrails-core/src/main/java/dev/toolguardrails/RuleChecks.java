package dev.toolguardrails;

import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.internal.policy.PolicyRule;
import java.util.List;

/** Applies the policy's rules that deny a call, or hold it for approval, by its arguments. */
final class RuleChecks {
  private RuleChecks() {}

  static Review apply(Review review) {
    if (review.tool().access().rules().isEmpty() && review.target().replacement() == null) {
      return review;
    }
    Notes notes = review.notes();
    for (Use use : Use.of(review)) {
      List<PolicyRule.Deny> denials = use.effects(PolicyRule.Deny.class);
      if (!denials.isEmpty()) {
        return review.blocked(Refusals.denied(review.call().name(), denials.get(0).reason()));
      }
      for (PolicyRule.Ask ask : use.effects(PolicyRule.Ask.class)) {
        notes = notes.needingApproval(ask.reason());
      }
    }
    return review.noting(notes);
  }
}
