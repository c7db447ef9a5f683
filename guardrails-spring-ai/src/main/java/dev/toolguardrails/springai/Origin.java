package dev.toolguardrails.springai;

import dev.toolguardrails.hook.ToolCall;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.chat.messages.Message;
import org.springframework.ai.chat.messages.ToolResponseMessage;
import org.springframework.ai.chat.messages.UserMessage;
import org.springframework.ai.chat.model.ToolContext;
import org.springframework.ai.chat.prompt.Prompt;
import org.springframework.ai.model.tool.ToolCallingChatOptions;

/**
 * Whose round it is, and which run it belongs to. Spring AI has no id for a run, and a stream
 * changes threads, so ids travel in the metadata of messages.
 */
record Origin(ToolContext context, @Nullable String conversation, String run, String round) {
  /** In a tool message's metadata. */
  static final String RUN = SpringAiGuard.RUN_ID;

  /** In a user message's metadata. */
  static final String CONVERSATION = "guardrails.conversationId";

  private static final Pattern SPACES = Pattern.compile("\\s+");

  static Origin of(Prompt prompt) {
    String round = UUID.randomUUID().toString();
    String run = round;
    List<Message> messages = prompt.getInstructions();
    for (int i = messages.size() - 1; i >= 0; i--) {
      Message message = messages.get(i);
      if (message instanceof UserMessage) {
        String conversation = text(message.getMetadata().get(CONVERSATION));
        return new Origin(contextOf(prompt), conversation, run, round);
      }
      if (message instanceof ToolResponseMessage
          && message.getMetadata().get(RUN) instanceof String earlier) {
        run = earlier;
      }
    }
    return new Origin(contextOf(prompt), null, run, round);
  }

  void describe(ToolCall.Builder call) {
    Map<String, Object> facts = context.getContext();
    call.runId(text(facts.getOrDefault(SpringAiGuard.RUN_ID, run)))
        .roundId(round)
        .agentId(text(facts.get(SpringAiGuard.AGENT_ID)))
        .scopes(scopes(facts.getOrDefault(SpringAiGuard.SCOPES, List.of())));
    if (conversation != null) {
      call.attribute("conversationId", conversation);
    }
    Object attributes = facts.getOrDefault(SpringAiGuard.ATTRIBUTES, Map.of());
    if (!(attributes instanceof Map<?, ?> map)) {
      throw wrongType(SpringAiGuard.ATTRIBUTES, "a map", attributes);
    }
    map.forEach((key, value) -> call.attribute(String.valueOf(key), String.valueOf(value)));
  }

  private static ToolContext contextOf(Prompt prompt) {
    Map<String, Object> facts =
        prompt.getOptions() instanceof ToolCallingChatOptions options
            ? options.getToolContext()
            : null;
    return new ToolContext(facts == null ? Map.of() : facts);
  }

  private static List<String> scopes(Object held) {
    if (held instanceof Collection<?> each) {
      return each.stream().map(String::valueOf).toList();
    }
    if (held instanceof String all) {
      return SPACES.splitAsStream(all).filter(scope -> !scope.isEmpty()).toList();
    }
    throw wrongType(SpringAiGuard.SCOPES, "a collection or a string", held);
  }

  private static IllegalArgumentException wrongType(String key, String expected, Object value) {
    return new IllegalArgumentException(
        "%s in the tool context must be %s, not %s"
            .formatted(key, expected, value.getClass().getTypeName()));
  }

  private static @Nullable String text(@Nullable Object value) {
    return value == null ? null : value.toString();
  }
}
