package dev.toolguardrails.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.langchain4j.agent.tool.CompensateFor;
import dev.langchain4j.agent.tool.ReturnBehavior;
import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.agent.tool.ToolMemoryId;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.data.message.ImageContent;
import dev.langchain4j.data.message.TextContent;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.invocation.InvocationParameters;
import dev.langchain4j.memory.chat.MessageWindowChatMemory;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.request.ChatRequestParameters;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.MemoryId;
import dev.langchain4j.service.Result;
import dev.langchain4j.service.tool.HallucinatedToolNameStrategy;
import dev.langchain4j.service.tool.ToolErrorHandlerResult;
import dev.langchain4j.service.tool.ToolExecution;
import dev.langchain4j.service.tool.ToolExecutionResult;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PreToolUseHook;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What LangChain4j offers must work the same behind the guard. */
class StockFeaturesTest {
  private final List<String> events = new CopyOnWriteArrayList<>();
  private final Shop shop = new Shop();
  private final ScriptedModel model = new ScriptedModel();
  private final GuardedAiServices<Assistant> builder =
      GuardedAiServices.builder(
          Assistant.class, Guardrails.builder().repair().deprecated("buy", "order").build());

  interface Cashier {
    Result<String> serve(
        @MemoryId String customer, @dev.langchain4j.service.UserMessage String message);
  }

  final class Till {
    @Tool
    String greet(String name, @ToolMemoryId Object memoryId, InvocationParameters parameters) {
      events.add(name + " " + memoryId + " " + parameters.get("tenant"));
      return "hello";
    }

    @Tool(returnBehavior = ReturnBehavior.IMMEDIATE)
    int total(int cents) {
      return cents;
    }

    @Tool(returnBehavior = ReturnBehavior.IMMEDIATE)
    String receipt(String text) {
      return text;
    }

    @Tool
    String fail() {
      throw new IllegalStateException("jammed");
    }

    @Tool
    String reserve(List<String> seats) {
      events.add("reserve " + seats);
      return "reserved";
    }

    @CompensateFor("reserve")
    void release(List<String> seats) {
      events.add("release " + seats);
    }
  }

  @ParameterizedTest
  @EnumSource
  void toolsGetTheMemoryIdAndInvocationParameters(Mode mode) {
    model.calls("greet", "{\"name\":\"guest\"}");

    mode.ask(
        mode.build(builder.tools(new Till()), model), InvocationParameters.from("tenant", "a"));

    assertThat(events).containsExactly("guest default a");
  }

  @ParameterizedTest
  @EnumSource
  void anImmediateToolReturnsOnlyOnceItHasRun(Mode mode) {
    model.calls("receipt", "{}").calls("receipt", "{\"text\":\"paid\"}");
    builder
        .tools(new Till())
        .afterToolExecution(execution -> events.add("" + execution.resultObject()));

    mode.run(builder, model);

    assertThat(model.requests).hasSize(2);
    assertThat(events).containsExactly("null", "paid");
  }

  @Test
  void anImmediateResultKeepsItsObjectThroughRepair() {
    Cashier cashier =
        GuardedAiServices.builder(Cashier.class, Guardrails.builder().repair().build())
            .chatModel(
                model.calls("greet", "{\"name\":\"guest\"}").calls("total", "{\"cents\":\"5\"}"))
            .chatMemoryProvider(id -> MessageWindowChatMemory.withMaxMessages(10))
            .tools(new Till())
            .build();

    Result<String> result = cashier.serve("c-7", "Go");

    assertThat(events).containsExactly("guest c-7 null");
    assertThat(result.toolExecutions())
        .extracting(ToolExecution::resultObject)
        .containsExactly("hello", 5);
    assertThat(model.requests).hasSize(2);
  }

  @ParameterizedTest
  @EnumSource(names = {"SYNC", "CONCURRENT", "FUTURE", "PUBLISHER"})
  void compensationUndoesTheCallThatRan(Mode mode) {
    model.calls("reserve", "{'seats': ['1A']}").calls("fail", "{}");

    mode.run(
        builder
            .tools(new Till())
            .tools(shop)
            .compensateOnToolErrors(true)
            .toolExecutionErrorHandler((error, context) -> ToolErrorHandlerResult.text("failed")),
        model);

    assertThat(events).containsExactly("reserve [1A]", "release [1A]");
  }

  @Test
  void aBlockRollsBackAsAnyToolErrorDoes() {
    model.calls("reserve", "{\"seats\":[\"1A\"]}").calls("reserve", "{}");

    Mode.SYNC.run(builder.compensateOnToolErrors(true).tools(new Till()), model);

    assertThat(events).containsExactly("reserve [1A]", "release [1A]");
    assertThat(model.texts().get(0)).contains("was rolled back");
  }

  @ParameterizedTest
  @EnumSource
  void theUsersTransformerAndHandlersStillRun(Mode mode) {
    model
        .calls("fail", "{}")
        .calls("order", "{\"item\":\"tea\",\"qty\":3000000000}")
        .calls("order", Shop.BAD);
    builder
        .tools(new Till(), shop)
        .chatRequestTransformer(
            request ->
                request.toBuilder()
                    .parameters(
                        request
                            .parameters()
                            .overrideWith(
                                ChatRequestParameters.builder().temperature(0.25).build()))
                    .build())
        .toolExecutionErrorHandler(
            (error, context) -> ToolErrorHandlerResult.text(error.getMessage()))
        .toolArgumentsErrorHandler((error, context) -> ToolErrorHandlerResult.text("too many"))
        .beforeToolExecution(before -> events.add("before " + before.request().id()))
        .afterToolExecution(after -> events.add("failed " + after.hasFailed()));

    mode.run(builder, model);

    assertThat(model.requests).extracting(ChatRequest::temperature).containsOnly(0.25);
    assertThat(model.texts()).startsWith("jammed", "too many");
    assertThat(events)
        .containsExactly(
            "before call_1",
            "failed true",
            "before call_2",
            "failed true",
            "before call_3",
            "failed true");
  }

  @ParameterizedTest
  @EnumSource
  void theUsersStrategyAnswersUnknownNamesButNotDeprecatedOnes(Mode mode) {
    model.calls("purchase", "{}").calls("buy", Shop.GOOD);

    mode.run(
        builder
            .tools(shop)
            .hallucinatedToolNameStrategy(
                request -> ToolExecutionResultMessage.from(request, "mine")),
        model);

    assertThat(model.texts().get(0)).isEqualTo("mine");
    assertThat(model.texts().get(1)).contains("buy", "order");
  }

  @ParameterizedTest
  @EnumSource
  void aStrategyThatThrowsStillEndsTheInvocation(Mode mode) {
    builder.tools(shop).hallucinatedToolNameStrategy(HallucinatedToolNameStrategy.THROW_EXCEPTION);

    assertThatThrownBy(() -> mode.run(builder, model.calls("purchase", "{}")))
        .hasMessageContaining("no such tool exists");
    assertThat(model.requests).hasSize(1);
  }

  @Test
  void imagesAndAttributesSurviveAWarning() {
    ImageContent image = ImageContent.from("AAAA", "image/png");
    ToolExecutor camera =
        new ToolExecutor() {
          @Override
          public String execute(ToolExecutionRequest request, Object memoryId) {
            throw new AssertionError("the context would be lost");
          }

          @Override
          public ToolExecutionResult executeWithContext(
              ToolExecutionRequest request, InvocationContext context) {
            return ToolExecutionResult.builder()
                .resultContents(List.of(image))
                .attributes(Map.of("lens", "wide"))
                .build();
          }
        };
    PreToolUseHook warning =
        call -> Decision.builder(Outcome.ALLOW, call).warnings(List.of("Use the flash.")).build();

    Mode.SYNC.run(
        GuardedAiServices.builder(Assistant.class, warning)
            .tools(Map.of(ToolSpecification.builder().name("shoot").build(), camera)),
        model.calls("shoot", ""));

    assertThat(model.results().get(0).contents())
        .containsExactly(image, TextContent.from("Use the flash."));
    assertThat(model.results().get(0).attributes()).isEqualTo(Map.of("lens", "wide"));
  }

  @ParameterizedTest
  @EnumSource
  void theModelGetsTheSameRequestsAsWithoutAGuard(Mode mode) {
    ScriptedModel stock = new ScriptedModel().calls("order", Shop.GOOD, "checkout", "{}");

    mode.run(AiServices.builder(Assistant.class).tools(shop), stock);
    mode.run(builder.tools(shop), model.calls("order", Shop.GOOD, "checkout", "{}"));

    assertThat(model.requests).hasSize(2).isEqualTo(stock.requests);
  }

  @Test
  void theModelsOwnExceptionReachesTheCaller() {
    RuntimeException outage = new IllegalStateException("outage");
    ChatModel down =
        new ChatModel() {
          @Override
          public ChatResponse doChat(ChatRequest request) {
            throw outage;
          }
        };

    assertThatThrownBy(() -> Mode.SYNC.ask(builder.chatModel(down).build())).isSameAs(outage);
  }
}
