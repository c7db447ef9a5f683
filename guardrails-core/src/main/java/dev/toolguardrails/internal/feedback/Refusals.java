package dev.toolguardrails.internal.feedback;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.text.Text;
import java.time.Duration;

/** Feedback on calls that are blocked for something other than their name or their arguments. */
public final class Refusals {
  static final String AWAIT_APPROVAL =
      "Tell the user that it awaits approval. Once they say that it is decided, send exactly the same call again, and not before.";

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

  /** The call is valid, and waits for a person. */
  public static Feedback needsApproval(String tool, String reason) {
    return new Feedback(Outcome.ASK, tool)
        .finding(Finding.ofTool(Violation.Code.POLICY_VIOLATION, reason))
        .advice(AWAIT_APPROVAL);
  }

  /** What the model reads beside the result of a call that a person approved with a note. */
  public static String approvedWith(String note) {
    return "The person who approved this call adds: " + note;
  }

  /** A rate has no room for the call until some time has passed. */
  public static Feedback overRate(String tool, int calls, Duration window, Duration wait) {
    return new Feedback(Outcome.DENY, tool)
        .finding(
            Finding.ofTool(
                Violation.Code.BUDGET_EXCEEDED,
                rate(calls, window) + " Try again in " + inWords(wait) + "."))
        .advice("Until then, go on without it, or tell the user.");
  }

  /** A batch holds more calls than a rate ever admits at once. */
  public static Feedback batchOverRate(String tool, int calls, Duration window) {
    return overBudget(tool, rate(calls, window) + " Send no more than that in one batch.");
  }

  /** The call needs an earlier one, of which the words may say more. */
  public static Feedback outOfOrder(String tool, String earlier, String detail) {
    String first =
        earlier.contains("*") || earlier.contains("?")
            ? "a tool named like " + earlier
            : Text.name(earlier);
    return new Feedback(Outcome.RETRY, tool)
        .finding(
            Finding.ofTool(
                Violation.Code.POLICY_VIOLATION,
                "It needs an earlier call of " + first + detail + "."))
        .advice(
            "Call "
                + first
                + " first and read its result. Then send this call again, if it is still right.");
  }

  /** The executor could not run the call as it is, for the reason in the sentence. */
  public static Feedback cannotRun(String tool, String problem) {
    return new Feedback(Outcome.RETRY, tool)
        .finding(Finding.ofArguments(Violation.Code.VALIDATION_ERROR, problem))
        .advice("Fix it and send it again.");
  }

  /** The tool refused the arguments of an allowed call, for a reason that may be empty. */
  public static Feedback refusedByTool(String tool, String reason) {
    String why = reason.isEmpty() ? "" : " (" + Text.line(reason, 300) + ")";
    return cannotRun(tool, "The tool could not read these arguments" + why + ".");
  }

  /** The block of a step of the user's, for a batch's message and for the records. */
  public static Feedback ofStep(Decision decision) {
    boolean retry = decision.outcome() == Outcome.RETRY;
    Violation.Code usual =
        retry ? Violation.Code.VALIDATION_ERROR : Violation.Code.POLICY_VIOLATION;
    Violation.Code code =
        decision.violations().stream().map(Violation::code).findFirst().orElse(usual);
    return new Feedback(retry ? Outcome.RETRY : Outcome.DENY, decision.call().name())
        .finding(Finding.ofTool(code, decision.systemMessage()));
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
  public static Feedback heldBack(String tool, int position, boolean forApproval) {
    return new Feedback(Outcome.RETRY, tool)
        .finding(
            Finding.ofTool(
                Violation.Code.VALIDATION_ERROR,
                "This call is fine, but call "
                    + position
                    + (forApproval
                        ? " of its batch awaits approval."
                        : " of its batch was blocked.")))
        .notRun("None of the batch ran.")
        .advice(
            forApproval
                ? "Send this call again without that one, or with it once it is decided."
                : "Send this call again unchanged.");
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

  private static String rate(int calls, Duration window) {
    return "This call is over the limit of "
        + Text.count(calls, "call")
        + " in "
        + inWords(window)
        + ".";
  }

  /** Rounded up, to seconds or, from two minutes, to minutes. */
  private static String inWords(Duration time) {
    long seconds = Math.max(1, time.plusMillis(999).toSeconds());
    if (seconds % 3_600 == 0) {
      return Text.count(seconds / 3_600, "hour");
    }
    return seconds % 60 == 0 || seconds > 120
        ? Text.count((seconds + 59) / 60, "minute")
        : Text.count(seconds, "second");
  }

  private static Feedback deny(String tool, Violation.Code code, String reason) {
    return new Feedback(Outcome.DENY, tool).finding(Finding.ofTool(code, reason)).advice(GIVE_UP);
  }
}
