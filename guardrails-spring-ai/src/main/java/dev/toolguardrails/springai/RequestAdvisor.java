package dev.toolguardrails.springai;

import java.util.List;
import org.springframework.ai.chat.client.ChatClientRequest;
import org.springframework.ai.chat.client.ChatClientResponse;
import org.springframework.ai.chat.client.advisor.api.Advisor;
import org.springframework.ai.chat.client.advisor.api.CallAdvisor;
import org.springframework.ai.chat.client.advisor.api.CallAdvisorChain;
import org.springframework.ai.chat.client.advisor.api.StreamAdvisor;
import org.springframework.ai.chat.client.advisor.api.StreamAdvisorChain;
import org.springframework.ai.chat.messages.Message;
import org.springframework.ai.chat.prompt.Prompt;
import reactor.core.publisher.Flux;

/** An advisor of requests alone. Unlike {@code BaseAdvisor}, it leaves a stream on its thread. */
interface RequestAdvisor extends CallAdvisor, StreamAdvisor {

  /** The messages to send in place of the request's. */
  List<Message> advise(ChatClientRequest request, List<? extends Advisor> chain);

  @Override
  default ChatClientResponse adviseCall(ChatClientRequest request, CallAdvisorChain chain) {
    return chain.nextCall(with(request, advise(request, chain.getCallAdvisors())));
  }

  @Override
  default Flux<ChatClientResponse> adviseStream(
      ChatClientRequest request, StreamAdvisorChain chain) {
    return chain.nextStream(with(request, advise(request, chain.getStreamAdvisors())));
  }

  private static ChatClientRequest with(ChatClientRequest request, List<Message> messages) {
    Prompt prompt = request.prompt();
    return messages.equals(prompt.getInstructions())
        ? request
        : request.mutate().prompt(new Prompt(messages, prompt.getOptions())).build();
  }
}
