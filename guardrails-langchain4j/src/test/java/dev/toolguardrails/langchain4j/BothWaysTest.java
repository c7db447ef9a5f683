package dev.toolguardrails.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.langchain4j.internal.StandIn;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A guarded model, with the same guard further on. */
class BothWaysTest {
  private static final String SLOPPY = "{'item':'<BLANK>','qty':'2'}";

  private final ScriptedModel model = new ScriptedModel();
  private final Shop shop = new Shop();
  private final RecordingHook guard = new RecordingHook(Guardrails.builder().repair().build());

  @ParameterizedTest
  @EnumSource
  void aGuardedServiceChecksOnceWithTheContextOfBoth(Mode mode) {
    model.calls("order", Shop.BAD, "order", SLOPPY);
    BiConsumer<ChatRequest, ToolCall.Builder> context = (request, call) -> call.agentId("clerk");

    mode.ask(
        mode.build(
            GuardedAiServices.builder(Assistant.class, guard)
                .callContext((invocation, call) -> call.scopes(Set.of("pay")))
                .chatModel(GuardedChatModel.of(model, guard).withCallContext(context))
                .streamingChatModel(
                    GuardedStreamingChatModel.of(model.streaming(), guard).withCallContext(context))
                .tools(shop)));

    assertThat(shop.ran).containsExactly("order  2");
    assertThat(guard.calls())
        .extracting(call -> call.agentId().orElse(""), ToolCall::scopes)
        .containsExactly(tuple("clerk", Set.of("pay")), tuple("clerk", Set.of("pay")));
  }

  @ParameterizedTest
  @EnumSource
  void aServiceThatCannotSeeTheGuardedModelChecksOnce(Mode mode) {
    model.calls("order", SLOPPY);

    mode.ask(
        mode.build(
            GuardedAiServices.builder(Assistant.class, guard)
                .chatModel(ModelProxy.of(ChatModel.class, GuardedChatModel.of(model, guard)))
                .streamingChatModel(
                    ModelProxy.of(
                        StreamingChatModel.class,
                        GuardedStreamingChatModel.of(model.streaming(), guard)))
                .tools(shop)));

    assertThat(shop.ran).containsExactly("order  2");
    assertThat(guard.decisions).hasSize(1);
  }

  @Test
  void aWrappedExecutorChecksOnceAndWarnsOnce() {
    RecordingHook warning =
        new RecordingHook(
            call -> Decision.allow(call).toBuilder().warnings(List.of("Mind")).build());
    model.calls("order", Shop.GOOD);

    run(GuardedChatModel.of(model, warning), GuardedTools.of(warning));

    assertThat(warning.decisions).hasSize(1);
    assertThat(model.texts()).containsExactly("ok\n\nMind");
  }

  @Test
  void aGuardThatKnowsMoreOfTheCallerIsAskedAgain() {
    PreToolUseHook noInterns =
        call -> call.agentId().isPresent() ? Decision.deny(call, "No") : Decision.allow(call);
    model.calls("order", Shop.GOOD);

    run(
        GuardedChatModel.of(model, noInterns),
        GuardedTools.of(noInterns).withCallContext((invocation, call) -> call.agentId("intern")));

    assertThat(model.texts()).containsExactly("No");
  }

  @Test
  void aGuardThatKnowsTheSignatureIsAskedAgainAboutACallThatBreaksIt() {
    model.calls("order", "{\"item\":\"tea\",\"qty\":3000000000}");

    Mode.SYNC.ask(
        GuardedAiServices.builder(Assistant.class, guard)
            .chatModel(ModelProxy.of(ChatModel.class, GuardedChatModel.of(model, guard)))
            .tools(shop)
            .build());

    assertThat(guard.outcomes()).containsExactly(Outcome.ALLOW, Outcome.RETRY);
  }

  @Test
  void anotherGuardIsAlwaysAsked() {
    model.calls("order", Shop.GOOD);

    run(GuardedChatModel.of(model, guard), GuardedTools.of(call -> Decision.deny(call, "No")));

    assertThat(model.texts()).containsExactly("No");
  }

  @Test
  void aDecisionCoversOneExecution() {
    ToolSpecification order = Shop.orderSpecification("order");
    ChatRequest request =
        ChatRequest.builder().messages(UserMessage.from("Go")).toolSpecifications(order).build();
    ToolExecutionRequest passed =
        GuardedChatModel.of(model.calls("order", Shop.GOOD), guard)
            .chat(request)
            .aiMessage()
            .toolExecutionRequests()
            .get(0);
    ToolExecutor executor = GuardedTools.of(guard).executor(order, shop.executor());

    executor.execute(passed, "m");
    assertThat(guard.decisions).hasSize(1);
    executor.execute(passed, "m");
    assertThat(guard.decisions).hasSize(2);
  }

  @Test
  void aModelThatIsWrappedTwiceChecksOnce() {
    GuardedChatModel once = GuardedChatModel.of(model.calls("order", SLOPPY), guard);
    ChatModel twice = GuardedChatModel.of(ModelProxy.of(ChatModel.class, once), guard);

    Mode.SYNC.ask(AiServices.builder(Assistant.class).chatModel(twice).tools(shop).build());

    assertThat(GuardedChatModel.of(once, guard)).isSameAs(once);
    assertThat(shop.ran).containsExactly("order  2");
    assertThat(guard.decisions).hasSize(1);
  }

  record Proxy(PreToolUseHook guard) implements PreToolUseHook, StandIn {
    @Override
    public Decision check(ToolCall call) {
      return guard.check(call);
    }

    @Override
    public <T> Optional<T> standsFor(Class<T> type) {
      return Optional.of(guard).filter(type::isInstance).map(type::cast);
    }
  }

  @Test
  void aContainersProxyCountsAsItsGuard() {
    GuardedChatModel guarded =
        GuardedChatModel.of(model.calls("order", Shop.GOOD), new Proxy(guard));

    run(guarded, GuardedTools.of(guard));

    assertThat(guard.decisions).hasSize(1);
    assertThat(GuardedChatModel.of(guarded, guard)).isSameAs(guarded);
  }

  @Test
  void theModelRemembersWhatEachOfTwoGuardsDenied() {
    model.calls("order", Shop.GOOD).calls("search", "{\"query\":\"tea\"}").calls("checkout", "{}");
    ChatModel guarded =
        GuardedChatModel.of(GuardedChatModel.of(model, denying("search")), denying("order"));

    Mode.SYNC.ask(AiServices.builder(Assistant.class).chatModel(guarded).tools(shop).build());

    assertThat(model.texts()).containsExactly("No order", "No search", "ok");
  }

  private static PreToolUseHook denying(String tool) {
    return call ->
        call.name().equals(tool) ? Decision.deny(call, "No " + tool) : Decision.allow(call);
  }

  private void run(ChatModel guarded, GuardedTools tools) {
    Mode.SYNC.ask(
        AiServices.builder(Assistant.class)
            .chatModel(guarded)
            .tools(tools.executors(Map.of(Shop.orderSpecification("order"), shop.executor())))
            .build());
  }
}
