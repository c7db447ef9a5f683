package dev.toolguardrails.langchain4j;

import static java.util.stream.Collectors.joining;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.model.chat.response.CompleteToolCall;
import dev.langchain4j.model.chat.response.PartialToolCall;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The tool call events of a streamed turn, kept back until its calls have passed. */
final class HeldCalls {
  private final List<PartialToolCall> parts = new ArrayList<>();
  private boolean announced;

  void hold(PartialToolCall part) {
    parts.add(part);
  }

  /** Notes that the model announces complete calls; what counts is the response's own. */
  void holdComplete() {
    announced = true;
  }

  /** Gives the same kinds of event as the model did, for the calls as they passed. */
  void release(
      AiMessage passed, Consumer<PartialToolCall> partial, Consumer<CompleteToolCall> complete) {
    List<ToolExecutionRequest> calls = passed.toolExecutionRequests();
    for (int i = 0; i < calls.size(); i++) {
      partsOf(i, calls.get(i)).forEach(partial);
      if (announced) {
        complete.accept(new CompleteToolCall(i, calls.get(i)));
      }
    }
  }

  /** A call that the guard changed comes in one part. */
  private List<PartialToolCall> partsOf(int index, ToolExecutionRequest call) {
    List<PartialToolCall> own = parts.stream().filter(part -> part.index() == index).toList();
    boolean unchanged =
        own.stream().allMatch(part -> part.name().equals(call.name()))
            && own.stream()
                .map(PartialToolCall::partialArguments)
                .collect(joining())
                .equals(call.arguments());
    if (own.isEmpty() || unchanged) {
      return own;
    }
    return List.of(
        PartialToolCall.builder()
            .index(index)
            .id(call.id())
            .name(call.name())
            .partialArguments(call.arguments())
            .build());
  }
}
