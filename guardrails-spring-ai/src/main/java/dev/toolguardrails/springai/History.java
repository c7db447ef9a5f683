package dev.toolguardrails.springai;

import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.chat.messages.AssistantMessage;
import org.springframework.ai.chat.messages.Message;
import org.springframework.ai.chat.messages.ToolResponseMessage;
import org.springframework.ai.chat.messages.ToolResponseMessage.ToolResponse;
import org.springframework.util.ClassUtils;

/**
 * Makes past tool calls fit to send again. Clients and providers refuse a history with arguments
 * that are no JSON object, a name that no tool could have, or a call without an answer.
 */
final class History {
  /** In a tool message's metadata: the arguments that ran in place of malformed ones. */
  static final String REPAIRED = "guardrails.repairedArguments";

  private static final int MAX_NAME_LENGTH = 64;
  private static final Pattern NOT_IN_NAMES = Pattern.compile("[^A-Za-z0-9_-]");
  private static final boolean CAN_MUTATE = ClassUtils.hasMethod(AssistantMessage.class, "mutate");
  private static final String UNANSWERED =
      Replies.error("The run ended before this call was answered. It may or may not have run.");

  private History() {}

  static List<Message> mend(List<Message> messages, Set<String> offered) {
    List<Message> mended = new ArrayList<>();
    for (int i = 0; i < messages.size(); i++) {
      Message next = i + 1 < messages.size() ? messages.get(i + 1) : null;
      if (messages.get(i) instanceof AssistantMessage turn && turn.hasToolCalls()) {
        Object repaired = next == null ? null : next.getMetadata().get(REPAIRED);
        AssistantMessage fit = fit(turn, repaired instanceof Map<?, ?> m ? m : Map.of(), offered);
        mended.add(fit);
        if (next != null && !(next instanceof ToolResponseMessage)) {
          mended.add(answer(fit));
        }
      } else {
        mended.add(messages.get(i));
      }
    }
    return mended;
  }

  /**
   * The turn itself if it is fit, as it may hold reasoning that a copy would lose.
   *
   * @param repaired arguments by position; with {@code {}} beside a success, the model would learn
   *     that the tool needs none
   */
  static AssistantMessage fit(AssistantMessage turn, Map<?, ?> repaired, Set<String> offered) {
    List<AssistantMessage.ToolCall> calls = new ArrayList<>();
    for (AssistantMessage.ToolCall call : turn.getToolCalls()) {
      String arguments = call.arguments();
      if (!isObject(arguments)) {
        arguments = repaired.get(String.valueOf(calls.size())) instanceof String ran ? ran : "{}";
      }
      String name = fitName(call.name(), offered);
      calls.add(new AssistantMessage.ToolCall(call.id(), call.type(), name, arguments));
    }
    return calls.equals(turn.getToolCalls()) ? turn : withCalls(turn, calls);
  }

  static AssistantMessage withCalls(AssistantMessage turn, List<AssistantMessage.ToolCall> calls) {
    // Only mutate, which came with 2.0.1, keeps what a provider's subclass holds.
    AssistantMessage.Builder<?> copy =
        CAN_MUTATE
            ? turn.mutate()
            : AssistantMessage.builder()
                .content(turn.getText())
                .properties(turn.getMetadata())
                .media(turn.getMedia());
    return copy.toolCalls(calls).build();
  }

  static String fitName(@Nullable String name, Set<String> offered) {
    if (name == null || name.isEmpty()) {
      return "unnamed";
    }
    return offered.contains(name)
        ? name
        : NOT_IN_NAMES
            .matcher(name.substring(0, Math.min(name.length(), MAX_NAME_LENGTH)))
            .replaceAll("_");
  }

  static boolean isObject(@Nullable String arguments) {
    try {
      return arguments != null && Json.parse(arguments).isObject();
    } catch (JsonSyntaxException malformed) {
      return false;
    }
  }

  /** The index of the last message of a kind, or -1. */
  static int last(List<Message> messages, Class<? extends Message> kind) {
    int index = messages.size() - 1;
    while (index >= 0 && !kind.isInstance(messages.get(index))) {
      index--;
    }
    return index;
  }

  private static ToolResponseMessage answer(AssistantMessage turn) {
    return ToolResponseMessage.builder()
        .responses(
            turn.getToolCalls().stream()
                .map(call -> new ToolResponse(call.id(), call.name(), UNANSWERED))
                .toList())
        .build();
  }
}
