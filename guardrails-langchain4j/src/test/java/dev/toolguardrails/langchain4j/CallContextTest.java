package dev.toolguardrails.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.langchain4j.invocation.InvocationParameters;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.TokenStream;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.ToolContract;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CallContextTest {
  private final Shop shop = new Shop();
  private final ScriptedModel model = new ScriptedModel();
  private final RecordingHook hook = new RecordingHook(Decision::allow);

  @ParameterizedTest
  @EnumSource
  void anInvocationIsARunAndABatchIsARound(Mode mode) {
    Assistant assistant =
        mode.build(GuardedAiServices.builder(Assistant.class, hook).tools(shop), model);
    model.calls("checkout", "{}", "unknown", "{}").calls("checkout", "{}");
    mode.ask(assistant);
    model.calls("checkout", "{}");
    mode.ask(assistant);

    assertThat(groups(ToolCall::runId)).containsExactly(0, 0, 0, 1);
    assertThat(groups(ToolCall::roundId)).containsExactly(0, 0, 1, 2);
    assertThat(hook.calls())
        .extracting(call -> call.id().orElseThrow())
        .containsExactlyInAnyOrder("call_1", "call_2", "call_3", "call_4");
  }

  @Test
  @Timeout(120)
  void aTokenStreamStartedAgainTakesItsRunFromTheCurrentInvocation() throws InterruptedException {
    List<String> invocations = new CopyOnWriteArrayList<>();
    BlockingQueue<Object> ends = new LinkedBlockingQueue<>();
    TokenStream stream =
        Mode.TOKEN_STREAM
            .build(GuardedAiServices.builder(Assistant.class, hook).tools(shop), model)
            .stream("Go", new InvocationParameters())
            .beforeToolExecution(
                before -> invocations.add(before.invocationContext().invocationId().toString()))
            .onCompleteResponse(ends::add)
            .onError(ends::add);

    for (int i = 0; i < 2; i++) {
      model.calls("checkout", "{}");
      stream.start();
      ends.take();
    }

    assertThat(hook.calls())
        .extracting(call -> call.runId().orElseThrow())
        .hasSize(2)
        .isEqualTo(invocations);
  }

  @ParameterizedTest
  @EnumSource
  void takesTheCallersIdentityFromEachInvocation(Mode mode) {
    RecordingHook guard =
        new RecordingHook(
            Guardrails.builder()
                .contract(ToolContract.named("checkout").scopes("buyer").build())
                .build());
    AiServices<Assistant> builder =
        GuardedAiServices.builder(Assistant.class, guard)
            .callContext(
                (invocation, call) -> call.scopes(invocation.invocationParameters().get("scopes")))
            .callContext(
                (invocation, call) -> call.agentId("clerk").traceId("t-1").attribute("tenant", "a"))
            .tools(shop);
    Assistant assistant = mode.build(builder, model);

    for (String scope : List.of("guest", "buyer")) {
      model.calls("checkout", "{}");
      mode.ask(assistant, InvocationParameters.from("scopes", Set.of(scope)));
    }

    assertThat(guard.outcomes()).containsExactly(Outcome.DENY, Outcome.ALLOW);
    assertThat(shop.ran).containsExactly("checkout");
    assertThat(guard.calls())
        .extracting(ToolCall::agentId, ToolCall::traceId, ToolCall::attributes)
        .containsOnly(tuple(Optional.of("clerk"), Optional.of("t-1"), Map.of("tenant", "a")));
  }

  @Test
  void aRunOfTheUsersOwnSpansInvocations() {
    Guardrails guard =
        Guardrails.builder().policy(Policy.builder().budget(Budget.callsPerRun(1)).build()).build();
    Assistant assistant =
        Mode.SYNC.build(
            GuardedAiServices.builder(Assistant.class, guard)
                .callContext((invocation, call) -> call.runId(invocation.chatMemoryId().toString()))
                .tools(shop),
            model);

    for (int i = 0; i < 2; i++) {
      model.calls("checkout", "{}");
      Mode.SYNC.ask(assistant);
    }

    assertThat(shop.ran).containsExactly("checkout");
  }

  @Test
  void contextCannotMakeTheGuardCheckAnotherCall() {
    Mode.SYNC.run(
        GuardedAiServices.builder(Assistant.class, hook)
            .callContext((invocation, call) -> call.name("tag").arguments("[]").reroutable(true))
            .tools(shop),
        model.calls("order", Shop.GOOD));

    assertThat(hook.calls())
        .extracting(ToolCall::name, ToolCall::argumentsJson, ToolCall::isReroutable)
        .containsExactly(tuple("order", Shop.GOOD, false));
  }

  @Test
  void blocksWhenTheContextCannotBeHad() {
    Mode.SYNC.run(
        GuardedAiServices.builder(Assistant.class, hook)
            .callContext(
                (invocation, call) -> call.scopes(invocation.invocationParameters().get("absent")))
            .tools(shop),
        model.calls("checkout", "{}"));

    assertThat(shop.ran).isEmpty();
    assertThat(model.results()).extracting("isError").containsExactly(true);
  }

  /** Numbers the distinct ids in the order they came. */
  private List<Integer> groups(Function<ToolCall, Optional<String>> id) {
    List<String> ids = hook.calls().stream().map(id).map(Optional::orElseThrow).toList();
    return ids.stream().map(ids.stream().distinct().toList()::indexOf).toList();
  }
}
