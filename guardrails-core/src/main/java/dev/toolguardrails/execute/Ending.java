package dev.toolguardrails.execute;

import dev.toolguardrails.execute.ToolResult.Status;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How a call ended, with the words for the model. */
record Ending(
    Status status,
    String text,
    @Nullable ToolOutput output,
    @Nullable Throwable cause,
    boolean repeat) {
  private static final String WARNING = "⚠️ ";

  static Ending ok(ToolOutput output) {
    return new Ending(Status.OK, output.text(), output, null, false);
  }

  /** An error in the words of the guard or of the tool. */
  static Ending verbatim(Status status, String text) {
    return new Ending(status, text, null, null, false);
  }

  /** An error in the executor's words: what happened, why, and what to do next. */
  static Ending of(Status status, String tool, String reason) {
    String form =
        switch (status) {
          case SKIPPED -> "%s did not run: %s. Send it again if it is still needed.";
          case UNAVAILABLE -> "%s did not run: %s. You may send the same call again later.";
          case MISCONFIGURED, REPLAY_MISS -> "%s did not run: %s. Do not resend it; tell the user.";
          case KEY_CONFLICT -> "%s did not run: %s. Use a new key only for a new action.";
          case INVALID_OUTPUT ->
              "%s ran, but its result is withheld: %s. Do not resend the call; tell the user.";
          case TIMEOUT -> "%s gave no result: %s. Ask for less, or try again later.";
          case OUTCOME_UNKNOWN ->
              "The outcome of %s is unknown: %s. It may have taken effect, so find out before you repeat it.";
          case OK, BLOCKED, TOOL_ERROR, CANCELLED -> "%s gave no result: %s.";
        };
    return verbatim(
        status, WARNING + String.format(Locale.ROOT, form, tool, reason.replaceFirst("\\.$", "")));
  }

  Ending causedBy(@Nullable Throwable failure) {
    return new Ending(status, text, output, failure, repeat);
  }

  Ending repeated() {
    return new Ending(status, text, output, cause, true);
  }

  /** Whether the tool had its effect, or may have. */
  boolean ran() {
    return switch (status) {
      case OK, TOOL_ERROR, INVALID_OUTPUT, OUTCOME_UNKNOWN -> true;
      default -> false;
    };
  }
}
