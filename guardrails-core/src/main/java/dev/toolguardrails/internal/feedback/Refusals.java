package dev.toolguardrails.internal.feedback;

import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.text.Text;

/** Feedback on calls that are blocked for something other than their name or their arguments. */
public final class Refusals {
  private static final String GIVE_UP = "Do not send it again. Go on without it, or tell the user.";

  private Refusals() {}

  /** The policy forbids the call, for the reason in the sentence. */
  public static Feedback denied(String tool, String reason) {
    return deny(tool, Violation.Code.POLICY_VIOLATION, reason);
  }

  /** A budget has no room for the call. */
  public static Feedback overBudget(String tool, String reason) {
    return deny(tool, Violation.Code.BUDGET_EXCEEDED, reason);
  }

  /** Something failed that the model has no hand in. */
  public static Feedback internalError(String tool, String what) {
    return deny(
        tool,
        Violation.Code.INTERNAL_ERROR,
        what + " This is a fault in the application, not in your call.");
  }

  /** The call is valid, and there is nobody to approve it. */
  public static Feedback needsApproval(String tool) {
    return new Feedback(Outcome.ASK, tool)
        .finding(
            Finding.ofTool(
                Violation.Code.POLICY_VIOLATION, "A person must approve this call before it runs."))
        .advice("Do not send it again. Tell the user that it awaits approval.");
  }

  /** The call is over a limit, which the words name. */
  public static Feedback tooLarge(String tool, String what) {
    return new Feedback(Outcome.RETRY, tool)
        .finding(
            Finding.ofArguments(
                Violation.Code.INPUT_TOO_LARGE, "The call is too large: " + what + "."))
        .advice("Send less, or split the work into several smaller calls.");
  }

  /** The call passed, but one that was to run with it did not. */
  public static Feedback heldBack(String tool, int position) {
    return new Feedback(Outcome.RETRY, tool)
        .finding(
            Finding.ofTool(
                Violation.Code.VALIDATION_ERROR,
                "This call is fine, but call " + position + " of its batch was blocked."))
        .notRun("None of the batch ran.")
        .advice("Send this call again unchanged.");
  }

  /** The calls that a tool carries are not where its rules say, so the policy cannot judge them. */
  public static Feedback unreadableCalls(String tool, String nameField) {
    return new Feedback(Outcome.RETRY, tool)
        .finding(
            Finding.ofArguments(
                Violation.Code.VALIDATION_ERROR, "The calls inside it cannot be read."))
        .advice(
            "Send valid JSON in which each call is an object with a "
                + Text.name(nameField)
                + " string.");
  }

  private static Feedback deny(String tool, Violation.Code code, String reason) {
    return new Feedback(Outcome.DENY, tool).finding(Finding.ofTool(code, reason)).advice(GIVE_UP);
  }
}
