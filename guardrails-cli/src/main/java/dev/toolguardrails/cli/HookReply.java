package dev.toolguardrails.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.PendingApproval;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * Puts a decision into the words of the PreToolUse protocol. It never says "allow", which would
 * skip the host's own permission prompt.
 */
final class HookReply {
  static final String EVENT = "PreToolUse";

  /** The host replaces a longer string with a preview and a file's path. */
  private static final int MAX_TEXT = 10_000;

  private final ObjectNode reply = Json.object();
  private final ObjectNode answer =
      reply.putObject("hookSpecificOutput").put("hookEventName", EVENT);

  /** By a repair, or by taking off the marker of a blank that is meant. */
  private final boolean rewritten;

  private HookReply(boolean rewritten) {
    this.rewritten = rewritten;
  }

  /** The reply to a proposed call; empty if it is valid as it stands. */
  static Optional<ObjectNode> to(ToolCall proposed, Decision decision) {
    boolean rewritten = !decision.call().argumentsJson().equals(proposed.argumentsJson());
    if (decision.isAllowed() && !rewritten && decision.warnings().isEmpty()) {
      return Optional.empty();
    }
    HookReply hook = new HookReply(rewritten);
    switch (decision.outcome()) {
      case ALLOW -> hook.passOn(decision);
      case ASK -> hook.ask(decision);
      case RETRY, DENY -> hook.deny(decision);
      case STOP -> hook.stop(decision);
    }
    return Optional.of(hook.reply);
  }

  private void passOn(Decision decision) {
    if (rewritten) {
      answer.set("updatedInput", decision.call().arguments());
    }
    if (!decision.warnings().isEmpty()) {
      answer.put("additionalContext", String.join("\n", decision.warnings()));
    }
  }

  /** The reason of "ask" is for the user, and the decision's message for a model. */
  private void ask(Decision decision) {
    answer.put("permissionDecision", "ask");
    StringJoiner reason = new StringJoiner(" ");
    reason.add(
        "The guardrails policy needs your approval for " + Text.name(decision.call().name()) + ".");
    decision.pendingApprovals().stream()
        .map(PendingApproval::reason)
        .distinct()
        .forEach(reason::add);
    answer.put("permissionDecisionReason", reason.toString());
    passOn(decision);
  }

  /** The model reads both fields, so the second takes what does not fit the first. */
  private void deny(Decision decision) {
    String message = decision.systemMessage();
    int cut = fittingLength(message);
    answer.put("permissionDecision", "deny");
    answer.put("permissionDecisionReason", message.substring(0, cut));
    if (cut < message.length()) {
      answer.put("additionalContext", message.substring(cut));
    }
  }

  private void stop(Decision decision) {
    deny(decision);
    reply.put("continue", false);
    reply.put(
        "stopReason",
        "Guardrails stopped the run: the model keeps sending invalid calls to "
            + Text.name(decision.call().name())
            + ".");
  }

  private static int fittingLength(String message) {
    if (message.length() <= MAX_TEXT) {
      return message.length();
    }
    return Character.isHighSurrogate(message.charAt(MAX_TEXT - 1)) ? MAX_TEXT - 1 : MAX_TEXT;
  }
}
