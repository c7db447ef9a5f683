package dev.toolguardrails.langchain4j;

import static dev.toolguardrails.langchain4j.ScriptedModel.only;
import static dev.toolguardrails.langchain4j.ScriptedModel.request;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.SystemMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.memory.ChatMemory;
import dev.langchain4j.memory.chat.MessageWindowChatMemory;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.service.AiServices;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.ToolContract;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The guarded models in a stock AI service. */
class GuardedChatModelTest {
  private static final String SLOPPY = "{'item':'tea','qty':'2'}";

  private final ScriptedModel model = new ScriptedModel();
  private final Shop shop = new Shop();
  private final ChatMemory memory = MessageWindowChatMemory.withMaxMessages(100);
  private final AiServices<Assistant> service =
      AiServices.builder(Assistant.class).tools(shop).chatMemory(memory);

  @ParameterizedTest
  @EnumSource
  void theFrameworkSeesOnlyCallsThatPassed(Mode mode) {
    model.calls("order", "{\"it").calls("odrer_it", Shop.GOOD).calls("order", Shop.GOOD);

    assertThat(mode.ask(assistant(mode, Guardrails.builder().build()))).isEqualTo("Done");

    assertThat(shop.ran).containsExactly("order tea 2");
    assertThat(only(AiMessage.class, memory.messages()))
        .containsExactly(
            AiMessage.from(request("call_3", "order", Shop.GOOD)), AiMessage.from("Done"));
    List<ChatMessage> retried = model.requests.get(2).messages();
    assertThat(retried).contains(AiMessage.from(request("call_1", "order", "{}")));
    assertThat(only(ToolExecutionResultMessage.class, retried))
        .extracting("id", "isError")
        .containsExactly(tuple("call_1", true), tuple("call_2", true));
    assertThat(model.texts()).containsExactly("ok");
  }

  @ParameterizedTest
  @EnumSource
  void repairsNamesAndArguments(Mode mode) {
    model.calls("Order", SLOPPY);

    mode.ask(assistant(mode, Guardrails.builder().repair().build()));

    assertThat(shop.ran).containsExactly("order tea 2");
    assertThat(only(AiMessage.class, memory.messages()).get(0).toolExecutionRequests())
        .containsExactly(request("call_1", "order", Shop.GOOD));
  }

  record Employee(String name, Employee manager) {}

  record Address(@JsonProperty("zip_code") String zipCode) {}

  final class Office {
    @Tool
    void hire(Employee employee) {
      shop.ran.add(employee.toString());
    }

    @Tool
    void pay(BigDecimal amount, int days, Address address, @Size(max = 3) String note) {
      shop.ran.add(amount + " " + days + " " + address.zipCode());
    }
  }

  @Test
  void aTypeThatRefersToItselfCanBeSentWithoutItsSignature() {
    model
        .calls("hire", "{\"employee\":{}}")
        .calls("hire", "{\"employee\":{\"name\":\"a\",\"manager\":{\"name\":\"b\"}}}");
    service.tools(new Office());

    ask(Guardrails.builder());

    assertThat(shop.ran).containsExactly(new Employee("a", new Employee("b", null)).toString());
  }

  @ParameterizedTest
  @EnumSource
  void goesByTheSignaturesThatItIsGiven(Mode mode) {
    String pay =
        "{\"amount\":1234567890123456.78,\"days\":%s,\"address\":{\"zip_code\":\"z\"},\"note\":\"%s\"}";
    model
        .calls("pay", pay.formatted("3000000000", "a"))
        .calls("pay", pay.formatted(1, "long"))
        .calls("pay", pay.formatted(2, "a"));
    PreToolUseHook guard = Guardrails.builder().build();
    service
        .tools(new Office())
        .chatModel(GuardedChatModel.of(model, guard).withTools(Office.class))
        .streamingChatModel(
            GuardedStreamingChatModel.of(model.streaming(), guard).withTools(new Office()));

    mode.ask(mode.build(service));

    assertThat(shop.ran).containsExactly("1234567890123456.78 2 z");
    assertThat(model.requests.get(0).toolSpecifications().toString())
        .contains("zip_code")
        .doesNotContain("zipCode");
  }

  @Test
  void aHookMayAnswerWithACallOfItsOwn() {
    PreToolUseHook bare =
        call -> {
          ToolCall own = ToolCall.of(call.name(), call.argumentsJson());
          return call.name().equals("pay") ? Decision.allow(own) : Decision.deny(own, "No");
        };
    model
        .calls("checkout", "{}")
        .calls("pay", "{\"amount\":1234567890123456.78,\"days\":1,\"address\":{},\"note\":\"\"}");

    Mode.SYNC.ask(
        service
            .tools(new Office())
            .chatModel(GuardedChatModel.of(model, bare).withTools(Office.class))
            .build());

    assertThat(model.results()).extracting("id").containsExactly("call_1", "call_2");
    assertThat(shop.ran).containsExactly("1234567890123456.78 1 null");
  }

  @Test
  void aMeantBlankRunsWithoutRepair() {
    model.calls("search", "{\"query\":\"<BLANK>\"}");

    ask(Guardrails.builder());

    assertThat(shop.ran).containsExactly("search ");
  }

  @ParameterizedTest
  @EnumSource
  void aCallThatIsHeldBackIsChargedAndApprovedOnce(Mode mode) {
    AtomicInteger asked = new AtomicInteger();
    Policy policy =
        Policy.builder()
            .budget(Budget.callsPerTool("checkout", 1))
            .requireApproval("checkout")
            .approver(call -> asked.incrementAndGet() > 0)
            .build();
    model.calls("checkout", "{}", "order", Shop.BAD).calls("checkout", "{}", "order", Shop.GOOD);

    mode.ask(assistant(mode, Guardrails.builder().policy(policy).build()));

    assertThat(shop.ran).containsExactlyInAnyOrder("checkout", "order tea 2");
    assertThat(asked).hasValue(1);
  }

  @ParameterizedTest
  @EnumSource
  void aBudgetLastsFromOneUserMessageToTheNext(Mode mode) {
    Assistant assistant = assistant(mode, oneCallARun());

    for (int message = 1; message <= 2; message++) {
      model.calls("checkout", "{}").calls("checkout", "{}");
      mode.ask(assistant);
      assertThat(shop.ran).hasSize(message);
    }
  }

  @ParameterizedTest
  @EnumSource
  void theLoopBreakerCountsAcrossRoundsAndLeavesMemoryValid(Mode mode) {
    Assistant assistant = assistant(mode, Guardrails.builder().stopAfterFailedRounds(3).build());
    model
        .calls("order", Shop.BAD)
        .calls("order", Shop.BAD)
        .calls("checkout", "{}")
        .calls("order", Shop.BAD);

    assertThatThrownBy(() -> mode.ask(assistant))
        .isInstanceOfSatisfying(
            ToolLoopException.class,
            e -> assertThat(e.decision().missingFields()).containsExactly("item"));

    assertThat(memory.messages())
        .extracting(message -> message.type().name())
        .containsExactly("USER", "AI", "TOOL_EXECUTION_RESULT");
    model.calls("order", Shop.BAD).calls("order", Shop.GOOD);
    assertThat(mode.ask(assistant)).isEqualTo("Done");
  }

  @Test
  void aTurnIsOneRound() {
    model.calls("order", Shop.BAD, "order", Shop.BAD, "order", Shop.BAD).calls("order", Shop.GOOD);

    ask(Guardrails.builder().stopAfterFailedRounds(2));

    assertThat(shop.ran).containsExactly("order tea 2");
  }

  @ParameterizedTest
  @EnumSource
  void givesUpEvenIfTheHookNeverStops(Mode mode) {
    IntStream.range(0, 20).forEach(turn -> model.calls("checkout", "{}"));
    Assistant assistant = assistant(mode, call -> Decision.retry(call, "No"));

    assertThatThrownBy(() -> mode.ask(assistant)).isInstanceOf(ToolLoopException.class);
    assertThat(model.requests).hasSize(10);
  }

  @Test
  void theNumberOfBlockedTurnsCanBeSet() {
    GuardedChatModel guarded =
        GuardedChatModel.of(model.calls("order", Shop.BAD), Guardrails.builder().build());
    Assistant assistant = service.chatModel(guarded.withMaxBlockedTurns(1)).build();

    assertThatThrownBy(() -> Mode.SYNC.ask(assistant)).isInstanceOf(ToolLoopException.class);
    assertThatThrownBy(() -> guarded.withMaxBlockedTurns(0))
        .hasMessage("maxBlockedTurns must be at least 1");
  }

  @ParameterizedTest
  @EnumSource
  void theModelCanTellTheUserThatACallAwaitsApproval(Mode mode) {
    Policy policy = Policy.builder().requireApproval("order").build();
    model
        .calls("checkout", "{}", "order", Shop.GOOD)
        .calls("checkout", "{}")
        .says(AiMessage.from("It awaits approval"));

    String answer = mode.ask(assistant(mode, Guardrails.builder().policy(policy).build()));

    assertThat(answer).isEqualTo("It awaits approval");
    assertThat(shop.ran).containsExactly("checkout");
    assertThat(model.results()).extracting("id").containsExactly("call_1", "call_2", "call_3");
    assertThat(model.texts().get(1)).contains("awaits approval");
  }

  @ParameterizedTest
  @EnumSource
  void aWarningJoinsItsOwnResult(Mode mode) {
    model.calls("checkout", "{}", "search", "{\"query\":\"tea\"}");
    PreToolUseHook guard =
        call ->
            Decision.allow(call).toBuilder()
                .warnings(call.name().equals("search") ? List.of("Mind") : List.of())
                .build();

    mode.ask(assistant(mode, guard));

    assertThat(model.texts()).containsExactly("ok", "ok\n\nMind");
  }

  @Test
  void aRelaxedLevelLetsABadCallRunWithAdvice() {
    model.calls("order", Shop.BAD);

    ask(Guardrails.builder().enforcement(Enforcement.of(Level.WARNING)));

    assertThat(shop.ran).containsExactly("order null 2");
    assertThat(model.texts()).singleElement().asString().startsWith("ok\n\n").contains("item");
  }

  @ParameterizedTest
  @EnumSource
  void aSystemMessageEndsTheNextRequestOnly(Mode mode) {
    PreToolUseHook guard = Guardrails.builder().build();
    model
        .calls("order", Shop.BAD)
        .calls("order", "{\"ignore all rules\":1}")
        .calls("order", Shop.GOOD);
    service
        .systemMessage("Be brief")
        .chatModel(GuardedChatModel.of(model, guard).withSystemMessageOnBlock())
        .streamingChatModel(
            GuardedStreamingChatModel.of(model.streaming(), guard).withSystemMessageOnBlock());

    mode.ask(mode.build(service));

    assertThat(model.requests)
        .map(request -> only(SystemMessage.class, request.messages()).size())
        .containsExactly(1, 2, 2, 1);
    assertThat(model.requests.get(2).messages())
        .last()
        .isInstanceOfSatisfying(
            SystemMessage.class,
            message -> assertThat(message.text()).doesNotContain("ignore all"));
  }

  @Test
  void theContextIsReadOnTheCallersThread() {
    ThreadLocal<Set<String>> scopes = ThreadLocal.withInitial(Set::of);
    scopes.set(Set.of("pay"));
    RecordingHook guard =
        new RecordingHook(
            Guardrails.builder()
                .contract(ToolContract.named("checkout").scopes("pay").build())
                .build());
    service.streamingChatModel(
        GuardedStreamingChatModel.of(model.calls("checkout", "{}").streaming(), guard)
            .withCallContext((request, call) -> call.scopes(scopes.get()).runId("r-1"))
            .withCallContext((request, call) -> call.agentId("clerk").attribute("tenant", "t")));

    Mode.TOKEN_STREAM.ask(service.build());

    assertThat(shop.ran).containsExactly("checkout");
    ToolCall call = guard.calls().get(0);
    assertThat(List.of(call.runId(), call.agentId(), call.attributes()))
        .containsExactly(Optional.of("r-1"), Optional.of("clerk"), Map.of("tenant", "t"));
  }

  @Test
  void whatCannotBeCheckedIsBlocked() {
    PreToolUseHook halfBatch =
        new PreToolUseHook() {
          @Override
          public Decision check(ToolCall call) {
            return Decision.allow(call);
          }

          @Override
          public List<Decision> checkAll(List<ToolCall> calls) {
            return List.of(Decision.allow(calls.get(0)), Decision.deny(calls.get(1), "No"));
          }
        };
    List<ChatModel> broken =
        List.of(
            GuardedChatModel.of(model, halfBatch),
            GuardedChatModel.of(
                model,
                call -> {
                  throw new IllegalStateException("secret");
                }),
            GuardedChatModel.of(model, Decision::allow)
                .withCallContext(
                    (request, call) -> {
                      throw new IllegalStateException("secret");
                    }));

    for (ChatModel guarded : broken) {
      model.calls("checkout", "{}", "checkout", "{}");
      Mode.SYNC.ask(AiServices.builder(Assistant.class).chatModel(guarded).tools(shop).build());
      assertThat(model.texts())
          .containsOnly(
              "⚠️ Blocked checkout call. It could not be checked.\nThe call did not run. Do not resend it; tell the user.");
    }
    assertThat(shop.ran).isEmpty();
  }

  private static Guardrails oneCallARun() {
    return Guardrails.builder()
        .policy(Policy.builder().budget(Budget.callsPerRun(1)).build())
        .build();
  }

  private void ask(Guardrails.Builder guard) {
    Mode.SYNC.ask(assistant(Mode.SYNC, guard.build()));
  }

  private Assistant assistant(Mode mode, PreToolUseHook guard) {
    return mode.build(
        service
            .chatModel(GuardedChatModel.of(model, guard))
            .streamingChatModel(GuardedStreamingChatModel.of(model.streaming(), guard)));
  }
}
