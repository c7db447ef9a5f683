package dev.toolguardrails;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.hook.PendingApproval;
import dev.toolguardrails.policy.Approver;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Asks an approver on a thread of its own. Anything but a timely answer is a refusal. */
final class ApproverCall {

  /** An answer, and for a refusal, what to tell the model and what the approver threw. */
  record Reply(Approver.Answer answer, String refusal, @Nullable Throwable failure) {
    static final Reply PENDING = new Reply(Approver.Answer.PENDING, "", null);
  }

  private ApproverCall() {}

  static Reply ask(Approver approver, PendingApproval request, Duration timeout) {
    // Unlike a plain future, this one lets a fork-join pool make up for the thread that waits.
    CompletableFuture<Approver.Answer> answer = new CompletableFuture<>();
    Thread thread = new Thread(() -> consult(approver, request, answer), "guardrails-approval");
    thread.setDaemon(true);
    thread.start();
    try {
      return new Reply(
          answer.get(TimeUnit.NANOSECONDS.convert(timeout), TimeUnit.NANOSECONDS),
          "Approval for this call was refused.",
          null);
    } catch (TimeoutException e) {
      return refused("Approval for this call did not come in time.", null);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return refused("The wait for approval was cancelled.", null);
    } catch (ExecutionException e) {
      return refused("Approval for this call could not be obtained.", e.getCause());
    } finally {
      thread.interrupt();
    }
  }

  private static Reply refused(String why, @Nullable Throwable failure) {
    return new Reply(Approver.Answer.REJECTED, why, failure);
  }

  private static void consult(
      Approver approver, PendingApproval request, CompletableFuture<Approver.Answer> answer) {
    try {
      answer.complete(requireNonNull(approver.answer(request), "the approver returned null"));
    } catch (Throwable e) {
      answer.completeExceptionally(new CompletionException(e));
    }
  }
}
