package dev.toolguardrails.langchain4j;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.schema.ToolSet;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts the calls of a model's turn to the hook together, with all that their request tells. */
final class TurnCheck {
  private final ModelGuard guard;
  private final List<ToolSpecification> offered;
  private final String run;
  private final ToolCall context;
  private @Nullable RuntimeException contextFailure;

  /** Reads the user's context at once, while still on the thread that called the model. */
  TurnCheck(ModelGuard guard, ChatRequest request, List<ToolSpecification> offered, String run) {
    this.guard = guard;
    this.offered = offered;
    this.run = run;
    ToolCall.Builder call = ToolCall.named(null).rewritable(true);
    try {
      if (guard.callContext() != null) {
        guard.callContext().accept(request, call);
      }
    } catch (RuntimeException e) {
      contextFailure = e;
    }
    context = call.build();
  }

  /** A decision for each request; all are allowed, or none. */
  List<Decision> decide(List<ToolExecutionRequest> requests) {
    try {
      if (contextFailure != null) {
        throw contextFailure;
      }
      ToolSet tools = tools();
      List<ToolCall> calls =
          requests.stream()
              .map(request -> proposed(request).toBuilder().tools(tools).build())
              .toList();
      if (!guard.checks()) {
        return calls.stream().map(Decision::allow).toList();
      }
      List<Decision> earlier =
          IntStream.range(0, calls.size())
              .mapToObj(i -> Handover.take(guard.hook(), requests.get(i), calls.get(i)))
              .flatMap(Optional::stream)
              .toList();
      return earlier.size() == calls.size() ? earlier : ask(calls);
    } catch (RuntimeException e) {
      return requests.stream()
          .map(request -> Blocks.unchecked(Handover.proposed(guard.hook(), request), e))
          .toList();
    }
  }

  /** The request that the framework gets in place of an allowed one. */
  ToolExecutionRequest pass(ToolExecutionRequest request, Decision allowed) {
    // A hook may make a call of its own, and only the tools on offer lead to its signature.
    ToolCall call =
        allowed.call().tools().isPresent()
            ? allowed.call()
            : allowed.call().toBuilder().tools(tools()).build();
    ToolExecutionRequest passed =
        guard.checks()
            ? Messages.call(request.id(), call.name(), JavaTools.argumentsToRun(call))
            : Messages.call(request.id(), request.name(), request.arguments());
    new Handover(guard.hook(), proposed(request), guard.checks() ? allowed : null).attachTo(passed);
    return passed;
  }

  private ToolSet tools() {
    return ToolDefinitions.toolSet(offered, tool -> null, guard.javaTools());
  }

  private List<Decision> ask(List<ToolCall> calls) {
    String round = UUID.randomUUID().toString();
    List<ToolCall> inRun =
        calls.stream()
            .map(call -> call.toBuilder().runId(call.runId().orElse(run)).roundId(round).build())
            .toList();
    List<Decision> decisions = BlockingCheck.ask(() -> guard.hook().checkAll(inRun));
    Require.that(
        decisions.size() == calls.size()
            && decisions.stream().map(Decision::isAllowed).distinct().count() == 1,
        "checkAll must decide on every call, and allow all or none");
    return decisions;
  }

  private ToolCall proposed(ToolExecutionRequest request) {
    ToolCall call = Handover.proposed(guard.hook(), request);
    return context.toBuilder()
        .name(call.name())
        .arguments(call.argumentsJson())
        .id(request.id())
        .build();
  }
}
