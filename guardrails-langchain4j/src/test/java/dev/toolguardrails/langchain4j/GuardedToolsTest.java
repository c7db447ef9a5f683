package dev.toolguardrails.langchain4j;

import static dev.toolguardrails.langchain4j.ScriptedModel.request;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.langchain4j.agent.tool.ReturnBehavior;
import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.tool.AiServiceTool;
import dev.langchain4j.service.tool.ToolExecutionResult;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.langchain4j.service.tool.ToolProvider;
import dev.langchain4j.service.tool.ToolProviderRequest;
import dev.langchain4j.service.tool.ToolProviderResult;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The parts by themselves. */
class GuardedToolsTest {
  private final List<String> ran = new ArrayList<>();
  private final ToolExecutor recorder =
      (request, memoryId) -> {
        ran.add(request.arguments() + " " + memoryId);
        return "ok";
      };
  private final ToolSpecification order = Shop.orderSpecification("order");
  private final ToolSet offered = ToolDefinitions.toolSet(List.of(order));
  private final RecordingHook guard =
      new RecordingHook(Guardrails.builder().repair().deprecated("buy", "order").build());
  private final GuardedTools guarded = GuardedTools.of(guard);

  interface Chat {
    String chat(String message);
  }

  @Test
  void aWrappedExecutorBlocksAndRepairs() {
    ToolExecutor executor = guarded.executor(order, recorder);

    String blocked = executor.execute(request("1", "order", Shop.BAD), "m");
    ToolExecutionResult withoutContext =
        executor.executeWithContext(request("2", "order", Shop.BAD), null);
    String repaired =
        executor.execute(request("3", "order", "{\"item\":\"tea\",\"qty\":\"2\"}"), "m");

    assertThat(blocked).isNotEmpty().isEqualTo(guard.decisions.get(0).systemMessage());
    assertThat(withoutContext.isError()).isTrue();
    assertThat(repaired).startsWith("ok");
    assertThat(ran).containsExactly(Shop.GOOD + " m");
  }

  @Test
  void executorsWrappedTogetherKnowOfEachOther() {
    ToolSpecification buy = Shop.orderSpecification("buy");

    guarded.executor(buy, recorder).execute(request("1", "buy", Shop.GOOD), "m");
    guarded
        .executors(Map.of(buy, recorder, order, recorder))
        .get(buy)
        .execute(request("2", "buy", Shop.GOOD), "m");

    assertThat(guard.outcomes()).containsExactly(Outcome.ALLOW, Outcome.RETRY);
  }

  @Test
  void aWrappedExecutorNeverAnnouncesAStop() {
    GuardedTools inRun = guarded.withCallContext((invocation, call) -> call.runId("r-1"));
    ToolExecutor executor = inRun.executor(order, recorder);

    for (int i = 0; i < 8; i++) {
      executor.execute(request("1", "order", Shop.BAD), "m");
      inRun.unknownNameStrategy(offered).apply(request("2", "invented" + i, "{}"));
    }

    assertThat(guard.outcomes()).hasSize(16).containsOnly(Outcome.RETRY);
  }

  @Test
  void parallelCallsAreAllToldWhatToFix() {
    ScriptedModel model = new ScriptedModel();
    model.calls(
        Collections.nCopies(6, List.of("order", Shop.BAD)).stream()
            .flatMap(List::stream)
            .toArray(String[]::new));

    AiServices.builder(Chat.class)
        .chatModel(model)
        .tools(guarded.executors(Map.of(order, recorder)))
        .build()
        .chat("Go");

    assertThat(guard.outcomes()).hasSize(6).containsOnly(Outcome.RETRY);
    assertThat(model.texts()).containsOnly(model.texts().get(0));
  }

  @Test
  void runsTheDecidedArgumentsWithoutRepair() {
    GuardedTools.of(Guardrails.builder().build())
        .executor(order, recorder)
        .execute(request("1", "order", "{\"item\":\"<BLANK>\",\"qty\":2}"), "m");

    assertThat(ran).containsExactly("{\"item\":\"\",\"qty\":2} m");
  }

  @Test
  void aWrappedProviderKeepsWhatItWraps() {
    ToolProvider provider =
        request ->
            ToolProviderResult.builder().add(order, recorder, ReturnBehavior.IMMEDIATE).build();
    ToolProviderRequest request = new ToolProviderRequest("m", UserMessage.from("Go"));

    AiServiceTool tool = guarded.provider(provider).provideTools(request).aiServiceTools().get(0);

    assertThat(tool.toolSpecification()).isSameAs(order);
    assertThat(tool.returnBehavior()).isEqualTo(ReturnBehavior.IMMEDIATE);
    assertThat(guarded.provider(provider).isDynamic()).isFalse();
    assertThat(guarded.provider(RegistrationTest.dynamic(provider)).isDynamic()).isTrue();
    assertThat(guarded.provider(any -> null).provideTools(request)).isNull();
  }

  @Test
  void thePartsGuardAStockService() {
    Deque<ToolExecutionRequest> script =
        new ArrayDeque<>(
            List.of(
                request("1", "ordr", Shop.GOOD),
                request("2", "order", "{\"it"),
                request("3", "order", Shop.GOOD)));
    List<ChatRequest> requests = new ArrayList<>();
    ChatModel model =
        new ChatModel() {
          @Override
          public ChatResponse doChat(ChatRequest request) {
            requests.add(request);
            return ChatResponse.builder()
                .aiMessage(
                    script.isEmpty() ? AiMessage.from("Done") : AiMessage.from(script.remove()))
                .build();
          }
        };

    AiServices.builder(Chat.class)
        .chatModel(model)
        .toolProvider(guarded.provider(request -> new ToolProviderResult(Map.of(order, recorder))))
        .hallucinatedToolNameStrategy(guarded.unknownNameStrategy(offered))
        .chatRequestTransformer(GuardedTools::sanitize)
        .build()
        .chat("Go");

    assertThat(ran).containsExactly(Shop.GOOD + " default");
    assertThat(guard.decisions.get(0).suggestions()).containsExactly("order");
    assertThat(requests.get(3).messages()).contains(AiMessage.from(request("2", "order", "{}")));
  }

  @Test
  void checksARequestForAHandWrittenLoop() {
    GuardedTools inRun = guarded.withCallContext((invocation, call) -> call.runId("r-1"));

    Decision blocked = inRun.check(request("1", "order", Shop.BAD), offered);
    Decision repaired = inRun.check(request("2", "order", "{'item':'tea','qty':2}"), offered);

    assertThat(blocked.call().runId()).contains("r-1");
    assertThat(GuardedTools.answer(blocked))
        .isEqualTo(
            ToolExecutionResultMessage.builder()
                .id("1")
                .toolName("order")
                .text(blocked.systemMessage())
                .isError(true)
                .build());
    assertThat(GuardedTools.toRun(repaired)).isEqualTo(request("2", "order", Shop.GOOD));
    assertThatThrownBy(() -> GuardedTools.toRun(blocked))
        .hasMessage("the call is not allowed; send its answer instead");
    assertThatThrownBy(() -> GuardedTools.answer(repaired))
        .hasMessage("the call is allowed; answer it with the tool's result");
  }

  @Test
  void neverAllowsANameThatIsNotOnOffer() {
    GuardedTools lax = GuardedTools.of(Decision::allow);

    assertThat(lax.check(request("1", "Order", Shop.GOOD), offered).outcome())
        .isEqualTo(Outcome.RETRY);
    assertThat(lax.check(request(null, null, null), offered).outcome()).isEqualTo(Outcome.RETRY);
  }
}
