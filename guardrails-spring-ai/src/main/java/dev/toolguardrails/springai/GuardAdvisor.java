package dev.toolguardrails.springai;

import dev.toolguardrails.springai.internal.Guarded;
import dev.toolguardrails.springai.internal.Wiring;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.ai.chat.client.ChatClientRequest;
import org.springframework.ai.chat.client.advisor.api.Advisor;
import org.springframework.ai.chat.memory.ChatMemory;
import org.springframework.ai.chat.messages.Message;
import org.springframework.ai.chat.messages.UserMessage;
import org.springframework.ai.model.tool.ToolCallingManager;

/**
 * The outermost advisor, which alone sees the whole chain. It guards whichever manager will run the
 * request's tools, and passes on the conversation's id, which a manager is not told.
 */
record GuardAdvisor(Object guard, UnaryOperator<ToolCallingManager> wrap)
    implements RequestAdvisor, Guarded {
  private static final Logger LOG = LoggerFactory.getLogger(SpringAiGuard.class);
  private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

  @Override
  public List<Message> advise(ChatClientRequest request, List<? extends Advisor> chain) {
    chain.forEach(this::secure);
    return withConversation(request);
  }

  private void secure(Advisor advisor) {
    String type = advisor.getClass().getName();
    if (!Wiring.secure(advisor, wrap) && Wiring.isToolAdvisor(advisor) && WARNED.add(type)) {
      LOG.warn(
          "Not guarded: the tool advisor {}, which has no ToolCallingManager field to replace."
              + " Give it a manager from SpringAiGuard.wrap.",
          type);
    }
  }

  private static List<Message> withConversation(ChatClientRequest request) {
    List<Message> messages = request.prompt().getInstructions();
    Object conversation = request.context().get(ChatMemory.CONVERSATION_ID);
    int index = History.last(messages, UserMessage.class);
    if (conversation == null || index < 0) {
      return messages;
    }
    UserMessage question = (UserMessage) messages.get(index);
    Map<String, Object> metadata = new HashMap<>(question.getMetadata());
    metadata.put(Origin.CONVERSATION, conversation.toString());
    List<Message> marked = new ArrayList<>(messages);
    marked.set(index, question.mutate().metadata(metadata).build());
    return marked;
  }

  @Override
  public String getName() {
    return "guardrails";
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }
}
