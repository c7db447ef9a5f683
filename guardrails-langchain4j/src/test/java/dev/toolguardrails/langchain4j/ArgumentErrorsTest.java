package dev.toolguardrails.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.langchain4j.agent.tool.CompensateFor;
import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.memory.ChatMemory;
import dev.langchain4j.memory.chat.MessageWindowChatMemory;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.tool.ToolErrorHandlerResult;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What only the binder can refuse. */
class ArgumentErrorsTest {
  private static final String BACKWARDS = "{\"range\":{\"from\":2,\"to\":1}}";
  private static final String FORWARDS = "{\"range\":{\"from\":1,\"to\":2}}";

  record Range(int from, int to) {
    Range {
      if (from > to) {
        throw new IllegalArgumentException("from is after to");
      }
    }
  }

  final class Tools {
    @Tool
    void list(Range range) {
      ran.add(range.toString());
    }

    @Tool
    void pay(BigDecimal amount) {
      ran.add("pay " + amount);
    }

    @CompensateFor("pay")
    void refund(BigDecimal amount) {
      ran.add("refund " + amount);
    }
  }

  private final List<String> ran = new CopyOnWriteArrayList<>();
  private final ScriptedModel model = new ScriptedModel();
  private final ChatMemory memory = MessageWindowChatMemory.withMaxMessages(50);
  private final Guardrails guard = Guardrails.builder().stopAfterFailedRounds(3).build();

  @ParameterizedTest
  @EnumSource
  void isToldWithItsReason(Mode mode) {
    model.calls("list", BACKWARDS, "list", FORWARDS);

    assertThat(mode.run(service(guard).tools(new Tools()), model)).isEqualTo("Done");

    assertThat(model.texts().get(0))
        .contains("range: expected a value that the tool can read (from is after to)");
    assertThat(ran).containsExactly("Range[from=1, to=2]");
  }

  @ParameterizedTest
  @EnumSource
  void countsTowardTheLoopBreakerAndLeavesMemoryValid(Mode mode) {
    assertStopsAfterThree(mode, service(guard).tools(new Tools()));
  }

  @ParameterizedTest
  @EnumSource
  void countsBehindAnExecutorThatHidesItsMethod(Mode mode) {
    assertStopsAfterThree(mode, service(guard).tools(hidden()));

    assertThat(model.texts().get(0))
        .startsWith("⚠️ Invalid list call.")
        .contains("from is after to");
  }

  @Test
  void aCallThatRunsStartsTheCountAgain() {
    for (String arguments : List.of(BACKWARDS, BACKWARDS, FORWARDS, BACKWARDS, BACKWARDS)) {
      model.calls("list", arguments);
    }

    assertThat(Mode.SYNC.run(service(guard).tools(hidden()), model)).isEqualTo("Done");
  }

  @ParameterizedTest
  @EnumSource(
      names = {"STRICT"},
      mode = EnumSource.Mode.EXCLUDE)
  void endsNoConversationAtARelaxedLevel(Level level) {
    model.calls("list", BACKWARDS).calls("list", "{\"range\":").calls("list", FORWARDS);
    Guardrails relaxed = Guardrails.builder().enforcement(Enforcement.of(level)).build();

    assertThat(Mode.SYNC.run(service(relaxed).tools(new Tools()), model)).isEqualTo("Done");

    assertThat(model.results())
        .extracting(ToolExecutionResultMessage::isError)
        .containsExactly(true, true, false);
  }

  @ParameterizedTest
  @EnumSource
  void theUsersHandlerAnswersItAndTheGuardStillCounts(Mode mode) {
    assertStopsAfterThree(
        mode,
        service(guard)
            .tools(new Tools())
            .toolArgumentsErrorHandler(
                (error, context) -> ToolErrorHandlerResult.text(error.getClass().getSimpleName())));

    assertThat(model.texts())
        .containsExactly("ValueInstantiationException", "ValueInstantiationException");
  }

  @Test
  void theUsersHandlerGetsNoBreachOfTheSchema() {
    model.calls("list", "{\"range\":{\"from\":\"one\",\"to\":1}}");

    Mode.SYNC.run(
        service(guard)
            .tools(new Tools())
            .toolArgumentsErrorHandler((error, context) -> ToolErrorHandlerResult.text("mine")),
        model);

    assertThat(model.texts().get(0)).startsWith("⚠️ Invalid list call.");
  }

  @Test
  void aCompensationLosesNoDigit() {
    model.calls("pay", "{\"amount\":1234567890123456.78}").calls("list", BACKWARDS);

    Mode.SYNC.run(service(guard).compensateOnToolErrors(true).tools(new Tools()), model);

    assertThat(ran).containsExactly("pay 1234567890123456.78", "refund 1234567890123456.78");
  }

  private AiServices<Assistant> service(PreToolUseHook hook) {
    return GuardedAiServices.builder(Assistant.class, hook).chatMemory(memory);
  }

  private void assertStopsAfterThree(Mode mode, AiServices<Assistant> service) {
    model
        .calls("list", BACKWARDS)
        .calls("list", BACKWARDS)
        .calls("list", BACKWARDS)
        .calls("list", FORWARDS);

    assertThatThrownBy(() -> mode.run(service, model)).isInstanceOf(ToolLoopException.class);

    assertThat(ran).isEmpty();
    assertThat(ScriptedModel.only(AiMessage.class, memory.messages())).hasSize(3);
    assertThat(ScriptedModel.only(ToolExecutionResultMessage.class, memory.messages()))
        .extracting(ToolExecutionResultMessage::id)
        .containsExactly("call_1", "call_2", "call_3");
  }

  /** The tools behind a decorator, such as one that traces them. */
  private Map<ToolSpecification, ToolExecutor> hidden() {
    Map<ToolSpecification, ToolExecutor> tools = new HashMap<>();
    for (var tool : dev.langchain4j.service.tool.ToolService.findTools(new Tools())) {
      Object decorator =
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {ToolExecutor.class},
              (proxy, method, values) -> {
                try {
                  return method.invoke(tool.toolExecutor(), values);
                } catch (InvocationTargetException e) {
                  throw e.getCause();
                }
              });
      tools.put(tool.toolSpecification(), (ToolExecutor) decorator);
    }
    return tools;
  }
}
