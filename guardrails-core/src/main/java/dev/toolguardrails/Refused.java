package dev.toolguardrails;

import dev.toolguardrails.internal.feedback.Refusals;

/** One call, perhaps inside a batch, that keeps calls which passed from running. */
record Refused(Review review, Block block) {

  static Refused storeDown(Review review, String what, Throwable failure) {
    Log.storeFailed(failure);
    return new Refused(
        review,
        Block.of(Refusals.internalError(review.call().name(), what + " could not be checked.")));
  }
}
