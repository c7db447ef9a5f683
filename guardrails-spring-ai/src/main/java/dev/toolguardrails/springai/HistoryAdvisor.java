package dev.toolguardrails.springai;

import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Set;
import org.springframework.ai.chat.client.ChatClientRequest;
import org.springframework.ai.chat.client.advisor.api.Advisor;
import org.springframework.ai.chat.messages.AssistantMessage;
import org.springframework.ai.chat.messages.Message;
import org.springframework.ai.chat.prompt.Prompt;
import org.springframework.ai.model.tool.ToolCallingChatOptions;

/**
 * The innermost advisor, which mends the history of each request. A memory inside the tool loop
 * stores the model's calls before any manager sees them, and replays them as they were.
 */
final class HistoryAdvisor implements RequestAdvisor {

  @Override
  public List<Message> advise(ChatClientRequest request, List<? extends Advisor> chain) {
    List<Message> messages = request.prompt().getInstructions();
    return messages.stream().anyMatch(m -> m instanceof AssistantMessage a && a.hasToolCalls())
        ? History.mend(messages, offered(request.prompt()))
        : messages;
  }

  @Override
  public String getName() {
    return "guardrails history";
  }

  @Override
  public int getOrder() {
    return LOWEST_PRECEDENCE - 1;
  }

  private static Set<String> offered(Prompt prompt) {
    return prompt.getOptions() instanceof ToolCallingChatOptions options
            && options.getToolCallbacks() != null
        ? options.getToolCallbacks().stream()
            .map(tool -> tool.getToolDefinition().name())
            .collect(toSet())
        : Set.of();
  }
}
