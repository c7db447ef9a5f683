package dev.toolguardrails.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.guardrail.OutputGuardrail;
import dev.langchain4j.guardrail.OutputGuardrailResult;
import dev.langchain4j.memory.chat.MessageWindowChatMemory;
import dev.langchain4j.service.tool.AiServiceTool;
import dev.langchain4j.service.tool.ToolProvider;
import dev.langchain4j.service.tool.ToolProviderRequest;
import dev.langchain4j.service.tool.ToolProviderResult;
import dev.langchain4j.service.tool.search.simple.SimpleToolSearchStrategy;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.schema.ToolSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** However and whenever a tool is registered, the guard stands in front of it. */
class RegistrationTest {
  private final Shop shop = new Shop();
  private final RecordingHook guard = new RecordingHook(Guardrails.builder().build());
  private final GuardedAiServices<Assistant> builder =
      GuardedAiServices.builder(Assistant.class, guard);

  @ParameterizedTest
  @EnumSource
  void guardsEveryKindOfRegistration(Mode mode) {
    ScriptedModel model = new ScriptedModel();
    List<String> names = List.of("order", "mapped", "listed", "provided", "dynamic");
    names.forEach(name -> model.calls(name, Shop.BAD, name, Shop.GOOD));
    builder
        .toolProvider(provider("provided"))
        .tools(Map.of(Shop.orderSpecification("mapped"), shop.executor()))
        .tools(shop)
        .toolProviders(dynamic(provider("dynamic")))
        .tools(List.<AiServiceTool>of(tool("listed")));

    mode.run(builder, model);

    assertThat(shop.ran)
        .containsExactly(
            "order tea 2",
            "mapped " + Shop.GOOD,
            "listed " + Shop.GOOD,
            "provided " + Shop.GOOD,
            "dynamic " + Shop.GOOD);
    assertThat(model.results()).hasSize(10).filteredOn("isError", true).hasSize(5);
  }

  @Test
  void guardsAToolRegisteredAfterBuild() {
    ScriptedModel model = new ScriptedModel().calls("order", Shop.BAD);
    Assistant assistant = Mode.SYNC.build(builder, model);
    builder.tools(shop);

    Mode.SYNC.ask(assistant);

    assertThat(guard.decisions.get(0).missingFields()).containsExactly("item");
    assertThat(shop.ran).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void guardsAToolThatADynamicProviderAddsAndThenWithdraws(Mode mode) {
    ScriptedModel model =
        new ScriptedModel()
            .calls("late", Shop.GOOD)
            .calls("late", Shop.BAD)
            .calls("late", Shop.GOOD);
    builder.toolProvider(
        dynamic(
            request -> model.requests.size() == 1 ? provider("late").provideTools(request) : null));

    mode.run(builder, model);

    assertThat(guard.decisions)
        .flatExtracting(Decision::violations)
        .extracting(Violation::code)
        .containsExactly(Violation.Code.UNKNOWN_TOOL, Violation.Code.MISSING_REQUIRED_FIELD);
    assertThat(shop.ran).containsExactly("late " + Shop.GOOD);
  }

  @Test
  void guardsTheSearchToolAndTheToolsItHides() {
    ScriptedModel model =
        new ScriptedModel()
            .calls("tool_search_tool", "{}", "order", Shop.BAD)
            .calls("tool_search_tool", "{\"terms\":[\"order\"]}")
            .calls("order", Shop.GOOD);

    Mode.SYNC.run(builder.tools(shop).toolSearchStrategy(new SimpleToolSearchStrategy()), model);

    assertThat(guard.outcomes())
        .containsExactly(Outcome.RETRY, Outcome.RETRY, Outcome.ALLOW, Outcome.ALLOW);
    assertThat(model.requests.get(2).toolSpecifications())
        .extracting(ToolSpecification::name)
        .containsExactly("tool_search_tool", "order");
    assertThat(shop.ran).containsExactly("order tea 2");
  }

  @Test
  void checksAgainstTheDefinitionOfTheToolThatRuns() {
    builder
        .tools(
            Map.of(
                ToolSpecification.builder().name("twice").build(),
                (request, memoryId) -> "shadowed"))
        .tools(Map.of(Shop.orderSpecification("twice"), shop.executor()));

    Mode.SYNC.run(builder, new ScriptedModel().calls("twice", "{}", "twice", Shop.GOOD));

    assertThat(shop.ran).containsExactly("twice " + Shop.GOOD);
  }

  @Test
  void guardsTheCallsThatFollowAnOutputGuardrailsReprompt() {
    ScriptedModel model = new ScriptedModel().calls("order", "{\"item\":\"te");
    AtomicInteger answers = new AtomicInteger();
    OutputGuardrail onceMore =
        new OutputGuardrail() {
          @Override
          public OutputGuardrailResult validate(AiMessage answer) {
            if (answers.getAndIncrement() > 0) {
              return success();
            }
            model.calls("order", Shop.BAD).calls("order", Shop.GOOD);
            return reprompt("No order", "Order it");
          }
        };

    Mode.SYNC.run(
        builder
            .tools(shop)
            .chatMemory(MessageWindowChatMemory.withMaxMessages(50))
            .outputGuardrails(onceMore),
        model);

    assertThat(shop.ran).containsExactly("order tea 2");
    assertThat(model.requests)
        .flatExtracting(request -> ScriptedModel.only(AiMessage.class, request.messages()))
        .flatExtracting(AiMessage::toolExecutionRequests)
        .extracting(ToolExecutionRequest::arguments)
        .containsOnly("{}", Shop.BAD, Shop.GOOD);
  }

  @Test
  void answersACallWhenNoToolIsRegistered() {
    ScriptedModel model = new ScriptedModel().calls("order", Shop.GOOD);

    assertThat(Mode.SYNC.run(builder, model)).isEqualTo("Done");
    assertThat(model.results()).extracting("isError").containsExactly(true);
  }

  @Test
  @SuppressWarnings("deprecation")
  void refusesToStartWithoutAGuard() {
    assertThatThrownBy(() -> GuardedAiServices.builder(Assistant.class))
        .hasMessage("pass the guard too: builder(type, guard)");
  }

  @Test
  void reusesTheToolSetThoughTheProviderMakesItsToolsAnew() {
    ScriptedModel model = new ScriptedModel();
    Assistant assistant = Mode.SYNC.build(builder.toolProvider(dynamic(provider("fresh"))), model);

    for (int i = 0; i < 3; i++) {
      model.calls("fresh", Shop.GOOD);
      Mode.SYNC.ask(assistant);
    }

    ToolSet first = guard.calls().get(0).tools().orElseThrow();
    assertThat(guard.calls())
        .hasSize(3)
        .allSatisfy(call -> assertThat(call.tools()).containsSame(first));
  }

  private AiServiceTool tool(String name) {
    return AiServiceTool.builder()
        .toolSpecification(Shop.orderSpecification(name))
        .toolExecutor(shop.executor())
        .build();
  }

  private ToolProvider provider(String name) {
    return request -> new ToolProviderResult(List.of(tool(name)));
  }

  static ToolProvider dynamic(ToolProvider provider) {
    return new ToolProvider() {
      @Override
      public ToolProviderResult provideTools(ToolProviderRequest request) {
        return provider.provideTools(request);
      }

      @Override
      public boolean isDynamic() {
        return true;
      }
    };
  }
}
