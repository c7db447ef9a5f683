package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.SystemMessage;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.request.ChatRequestParameters;
import dev.langchain4j.model.chat.request.ToolChoice;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.model.chat.response.ChatResponseMetadata;
import dev.langchain4j.model.output.TokenUsage;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One request to a guarded model, and the turns that it takes to get a response whose calls all
 * pass. One thread at a time uses it.
 */
final class Exchange {
  private final ModelGuard guard;
  private final List<ChatMessage> given;
  private final String run;
  private final TurnCheck check;
  private final boolean mustCall;
  private final List<ChatMessage> messages;
  private final List<ChatMessage> refused = new ArrayList<>();
  private ChatRequestParameters parameters;
  private ChatRequest request;
  private @Nullable TokenUsage spent;
  private int blockedTurns;

  /** Starts an exchange; the model's defaults count where the request is silent. */
  Exchange(ModelGuard guard, ChatRequest request, @Nullable ChatRequestParameters defaults) {
    ChatRequestParameters effective =
        defaults == null ? request.parameters() : defaults.overrideWith(request.parameters());
    List<ToolSpecification> offered = requireNonNullElse(effective.toolSpecifications(), List.of());
    List<ToolSpecification> advertised =
        offered.stream().map(guard.javaTools()::advertise).toList();
    this.guard = guard;
    given = request.messages();
    run = Runs.of(given);
    check = new TurnCheck(guard, request, offered, run);
    mustCall = effective.toolChoice() == ToolChoice.REQUIRED;
    messages = Aside.unfold(given);
    parameters = request.parameters();
    if (!advertised.equals(offered)) {
      parameters =
          parameters.overrideWith(
              ChatRequestParameters.builder().toolSpecifications(advertised).build());
    }
    boolean unchanged = messages.equals(given) && parameters.equals(request.parameters());
    this.request =
        History.sanitize(unchanged ? request : Messages.request(List.copyOf(messages), parameters));
  }

  private Exchange(Exchange unused) {
    guard = unused.guard;
    given = unused.given;
    run = unused.run;
    check = unused.check;
    mustCall = unused.mustCall;
    messages = new ArrayList<>(unused.messages);
    parameters = unused.parameters;
    request = unused.request;
  }

  /** A separate exchange for the same request; this one must not have had a turn. */
  Exchange copy() {
    return new Exchange(this);
  }

  /** What to send to the model now. */
  ChatRequest request() {
    return request;
  }

  /**
   * The response for the caller, or none if the model must be sent {@link #request()} again.
   *
   * @throws ToolLoopException if the model is to get no further turn
   */
  Optional<ChatResponse> review(ChatResponse response) {
    AiMessage turn = response.aiMessage();
    if (!turn.hasToolExecutionRequests()) {
      return Optional.of(blockedTurns == 0 ? response : finish(response, List.of()));
    }
    List<Decision> decisions = check.decide(turn.toolExecutionRequests());
    if (decisions.get(0).isAllowed()) {
      return Optional.of(finish(response, decisions));
    }
    blockedTurns++;
    endIfDue(decisions);
    spent = TokenUsage.sum(spent, response.tokenUsage());
    answer(turn, decisions);
    return Optional.empty();
  }

  private void endIfDue(List<Decision> blocked) {
    for (Decision decision : blocked) {
      if (decision.outcome() == Outcome.STOP) {
        throw new ToolLoopException(decision);
      }
    }
    if (blockedTurns >= guard.maxBlockedTurns()) {
      throw new ToolLoopException(
          blocked.stream().filter(Exchange::isFinal).findFirst().orElse(blocked.get(0)));
    }
  }

  private void answer(AiMessage turn, List<Decision> blocked) {
    List<ChatMessage> said = new ArrayList<>(List.of(turn));
    for (int i = 0; i < blocked.size(); i++) {
      ToolExecutionRequest call = turn.toolExecutionRequests().get(i);
      said.add(Messages.refusal(call.id(), requireNonNullElse(call.name(), ""), blocked.get(i)));
    }
    messages.addAll(said);
    if (blocked.stream().anyMatch(Exchange::isFinal)) {
      refused.addAll(said);
      if (mustCall) {
        // The model has to be able to tell the user, and must not be forced to some other action.
        parameters =
            parameters.overrideWith(
                ChatRequestParameters.builder().toolChoice(ToolChoice.AUTO).build());
      }
    }
    List<ChatMessage> next = new ArrayList<>(messages);
    if (guard.systemMessageOnBlock()) {
      next.add(
          SystemMessage.from(
              blocked.stream().map(Decision::trustedMessage).distinct().collect(joining("\n"))));
    }
    request = History.sanitize(Messages.request(next, parameters));
  }

  private ChatResponse finish(ChatResponse response, List<Decision> allowed) {
    AiMessage proposed = response.aiMessage();
    List<ToolExecutionRequest> calls =
        IntStream.range(0, allowed.size())
            .mapToObj(i -> check.pass(proposed.toolExecutionRequests().get(i), allowed.get(i)))
            .toList();
    AiMessage turn =
        new Aside(List.copyOf(refused), allowed.stream().map(Decision::warnings).toList())
            .and(Aside.of(proposed))
            .attachTo(Messages.withCalls(proposed, calls));
    if (!calls.isEmpty()) {
      Runs.continues(run, given, turn);
    }
    ChatResponseMetadata metadata = response.metadata();
    if (spent != null) {
      metadata = metadata.toBuilder().tokenUsage(spent.add(response.tokenUsage())).build();
    }
    return ChatResponse.builder().aiMessage(turn).metadata(metadata).build();
  }

  /** Whether a block still matters once the model has moved on, as a fixed mistake does not. */
  private static boolean isFinal(Decision decision) {
    return decision.outcome() == Outcome.DENY || decision.outcome() == Outcome.ASK;
  }
}
