package dev.toolguardrails;

import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.policy.Approver;
import dev.toolguardrails.policy.Policy;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Asks for approval of the calls that need it. Anything but a timely yes blocks the call. */
final class Approvals {
  private final Policy policy;
  private final Permissions permissions;

  Approvals(Settings settings, Permissions permissions) {
    this.policy = settings.policy;
    this.permissions = permissions;
  }

  /** Stops at the first call that is not approved, since none will run then. */
  boolean obtain(List<Review> reviews) {
    if (!permissions.restricts()) {
      return true;
    }
    for (Review review :
        reviews.stream().flatMap(Review::withInner).filter(permissions::needsApproval).toList()) {
      Optional<Approver> approver = policy.approver();
      if (approver.isEmpty()) {
        return review.blockWithOuter(Refusals.needsApproval(review.call.name()));
      }
      Optional<String> refusal = ask(approver.get(), review);
      if (refusal.isPresent()) {
        return review.blockWithOuter(Refusals.denied(review.call.name(), refusal.get()));
      }
    }
    return true;
  }

  private Optional<String> ask(Approver approver, Review review) {
    ToolCall call = review.call;
    // Unlike a plain future, this one lets a fork-join pool make up for the thread that waits.
    CompletableFuture<Boolean> answer = new CompletableFuture<>();
    Thread thread = new Thread(() -> consult(approver, call, answer), "guardrails-approval");
    thread.setDaemon(true);
    thread.start();
    try {
      return answer.get(
              TimeUnit.NANOSECONDS.convert(policy.approvalTimeout()), TimeUnit.NANOSECONDS)
          ? Optional.empty()
          : Optional.of("Approval for this call was refused.");
    } catch (TimeoutException e) {
      return Optional.of("Approval for this call did not come in time.");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.of("The wait for approval was cancelled.");
    } catch (ExecutionException e) {
      review.failure = e.getCause();
      return Optional.of("Approval for this call could not be obtained.");
    } finally {
      thread.interrupt();
    }
  }

  private static void consult(Approver approver, ToolCall call, CompletableFuture<Boolean> answer) {
    try {
      answer.complete(approver.approves(call));
    } catch (Throwable e) {
      answer.completeExceptionally(new CompletionException(e));
    }
  }
}
