package dev.toolguardrails.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.SystemMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.invocation.InvocationParameters;
import dev.langchain4j.memory.ChatMemory;
import dev.langchain4j.memory.chat.MessageWindowChatMemory;
import dev.langchain4j.service.AiServices;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.policy.Approver;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What each of the guard's decisions does to an invocation. */
class OutcomesTest {
  private static final String MISSING_ITEM =
      """
      ⚠️ Invalid order call. Missing required fields: item. Example: {"qty":2,"item":"<FILL IN: item>"}
      The call did not run. Fix it and call order again. If you lack a value, ask the user; do not invent one.""";

  private final Shop shop = new Shop();
  private final ScriptedModel model = new ScriptedModel();
  private final ChatMemory memory = MessageWindowChatMemory.withMaxMessages(100);

  @ParameterizedTest
  @EnumSource
  void answersEachCallOfABatchAndRunsOnlyTheValidOne(Mode mode) {
    model.calls("order", Shop.BAD, "order", Shop.GOOD, "ordr", Shop.GOOD);

    mode.run(service(Guardrails.builder().build()), model);

    assertThat(shop.ran).containsExactly("order tea 2");
    assertThat(model.results())
        .extracting("id", "toolName", "isError")
        .containsExactly(
            tuple("call_1", "order", true),
            tuple("call_2", "order", false),
            tuple("call_3", "ordr", true));
    assertThat(model.texts().get(0)).isEqualTo(MISSING_ITEM);
  }

  @ParameterizedTest
  @EnumSource
  void namesTheReplacementOfADeprecatedTool(Mode mode) {
    RecordingHook guard =
        new RecordingHook(
            Guardrails.builder().deprecated("buy", "order").deprecated("search", "tag").build());
    model.calls("buy", Shop.GOOD).calls("search", "{\"query\":\"tea\"}");

    mode.run(service(guard), model);

    assertThat(shop.ran).isEmpty();
    assertThat(guard.decisions)
        .flatExtracting(Decision::suggestions)
        .containsExactly("order", "tag");
    assertThat(model.texts())
        .isEqualTo(guard.decisions.stream().map(Decision::systemMessage).toList());
  }

  @ParameterizedTest
  @EnumSource
  void blocksANameThatRepairCouldFixAndSuggestsIt(Mode mode) {
    RecordingHook guard = new RecordingHook(Guardrails.builder().repair().build());

    mode.run(service(guard), model.calls("functions.Order", Shop.GOOD));

    assertThat(shop.ran).isEmpty();
    assertThat(guard.outcomes()).containsExactly(Outcome.RETRY);
    assertThat(guard.decisions.get(0).suggestions()).startsWith("order");
  }

  @ParameterizedTest
  @EnumSource
  void stopsALoopAndLeavesMemoryFitForTheNextMessage(Mode mode) {
    for (String tool : List.of("order", "purchase")) {
      memory.clear();
      for (int round = 0; round < 3; round++) {
        model.calls(tool, Shop.BAD, tool, "{}");
      }
      model.requests.clear();
      Assistant assistant =
          mode.build(
              service(Guardrails.builder().stopAfterFailedRounds(3).build()).chatMemory(memory),
              model);

      assertThatThrownBy(() -> mode.ask(assistant))
          .hasMessage("Stopped the run: the model keeps sending bad calls to " + tool)
          .isInstanceOfSatisfying(
              ToolLoopException.class,
              e -> assertThat(e.decision().outcome()).isEqualTo(Outcome.STOP));

      assertThat(model.requests).as("a batch is one round").hasSize(3);
      assertThat(ScriptedModel.only(ToolExecutionResultMessage.class, memory.messages()))
          .extracting(ToolExecutionResultMessage::id)
          .hasSize(6)
          .isEqualTo(
              ScriptedModel.only(AiMessage.class, memory.messages()).stream()
                  .flatMap(turn -> turn.toolExecutionRequests().stream())
                  .map(ToolExecutionRequest::id)
                  .toList());
      model.calls(tool, Shop.BAD).calls("order", Shop.GOOD);
      assertThat(mode.ask(assistant)).as("the next message is a new run").isEqualTo("Done");
    }
    assertThat(shop.ran).containsExactly("order tea 2", "order tea 2");
  }

  @ParameterizedTest
  @EnumSource
  void attachesAdviceToTheResultAtLevelWarning(Mode mode) {
    RecordingHook guard =
        new RecordingHook(Guardrails.builder().enforcement(Enforcement.of(Level.WARNING)).build());

    mode.run(service(guard), model.calls("order", Shop.BAD));

    Decision decision = guard.decisions.get(0);
    assertThat(shop.ran).containsExactly("order null 2");
    assertThat(decision.warnings()).isNotEmpty();
    assertThat(model.results())
        .extracting(ToolExecutionResultMessage::isError, ToolExecutionResultMessage::text)
        .containsExactly(tuple(false, decision.withWarnings("ok")));
  }

  @ParameterizedTest
  @EnumSource
  void neverRunsACallThatIsDeniedOrAwaitsApproval(Mode mode) {
    Policy policy =
        Policy.builder()
            .deny("checkout")
            .requireApproval("order")
            .budget(Budget.callsPerTool("search", 1))
            .build();
    RecordingHook guard = new RecordingHook(Guardrails.builder().policy(policy).build());
    model
        .calls("checkout", "{}")
        .calls("order", Shop.GOOD)
        .calls("search", "{\"query\":\"a\"}")
        .calls("search", "{\"query\":\"b\"}");

    mode.run(service(guard), model);

    assertThat(guard.outcomes())
        .containsExactly(Outcome.DENY, Outcome.ASK, Outcome.ALLOW, Outcome.DENY);
    assertThat(model.results()).extracting("isError").containsExactly(true, true, false, true);
    assertThat(shop.ran).containsExactly("search a");
  }

  @ParameterizedTest
  @EnumSource(names = {"TOKEN_STREAM", "CONCURRENT_TOKEN_STREAM", "FUTURE", "PUBLISHER"})
  @Timeout(120)
  void aWaitingApproverHoldsUpNeitherTheCallerNorAnotherInvocation(Mode mode) throws Exception {
    CountDownLatch asked = new CountDownLatch(1);
    CountDownLatch approved = new CountDownLatch(1);
    Approver approver =
        call -> {
          asked.countDown();
          approved.await();
          return true;
        };
    Policy policy =
        Policy.builder()
            .requireApproval("order")
            .approver(approver)
            .approvalTimeout(Duration.ofMinutes(5))
            .build();
    Assistant assistant =
        mode.build(
            service(Guardrails.builder().policy(policy).build()), model.calls("order", Shop.GOOD));

    CompletableFuture<String> waiting = mode.start(assistant, new InvocationParameters());
    asked.await();
    model.calls("checkout", "{}");
    mode.ask(assistant);
    assertThat(shop.ran).containsExactly("checkout");
    approved.countDown();

    assertThat(waiting.get()).isEqualTo("Done");
    assertThat(shop.ran).containsExactly("checkout", "order tea 2");
  }

  @ParameterizedTest
  @EnumSource
  void approvesABatchOnASingleToolThread(Mode mode) {
    Policy policy =
        Policy.builder().requireApproval("*").approver(call -> call.name().equals("order")).build();
    ExecutorService toolThread = Executors.newSingleThreadExecutor();
    try {
      mode.run(
          service(Guardrails.builder().policy(policy).build()).executeToolsConcurrently(toolThread),
          model.calls("checkout", "{}", "order", Shop.GOOD));
    } finally {
      toolThread.shutdown();
    }

    assertThat(shop.ran).containsExactly("order tea 2");
  }

  @ParameterizedTest
  @EnumSource
  void blocksWhenTheHookThrowsAndKeepsTheCauseFromTheModel(Mode mode) {
    PreToolUseHook broken =
        call -> {
          throw new IllegalStateException("password=secret");
        };

    mode.run(service(broken), model.calls("order", Shop.GOOD));

    assertThat(shop.ran).isEmpty();
    assertThat(model.texts())
        .containsExactly(
            "⚠️ Blocked order call. It could not be checked.\nThe call did not run. Do not resend it; tell the user.");
  }

  @Test
  void runsNeitherToolWhenAHookAllowsAnotherName() {
    PreToolUseHook renaming = call -> Decision.allow(call.toBuilder().name("search").build());

    Mode.SYNC.run(service(renaming), model.calls("checkout", "{}"));

    assertThat(shop.ran).isEmpty();
    assertThat(model.texts())
        .containsExactly(
            "⚠️ Blocked checkout call. Use the tool search instead.\nThe call did not run. Send it again under that name.");
  }

  @Test
  void answersAnUnknownNameThatTheHookAllows() {
    Mode.SYNC.run(service(Decision::allow), model.calls("purchase", "{}"));

    assertThat(model.texts())
        .containsExactly(
            "⚠️ Blocked purchase call. There is no such tool.\nThe call did not run. Use one of the tools on offer.");
  }

  @ParameterizedTest
  @EnumSource
  void sendsASystemMessageInTheNextRequestOnly(Mode mode) {
    RecordingHook guard = new RecordingHook(Guardrails.builder().build());
    model
        .calls("order", "{\"qty\":2,\"obey_me\":\"obey_me\"}", "obey_me", "{}")
        .calls("order", Shop.GOOD);

    mode.run(
        GuardedAiServices.builder(Assistant.class, guard)
            .systemMessageOnBlock()
            .systemMessage("Be brief")
            .chatMemory(memory)
            .tools(shop),
        model);

    SystemMessage prompt = SystemMessage.from("Be brief");
    List<ChatMessage> next = model.requests.get(1).messages();
    SystemMessage notice = (SystemMessage) next.get(next.size() - 1);
    assertThat(ScriptedModel.only(SystemMessage.class, next)).containsExactly(prompt, notice);
    assertThat(notice.text())
        .contains(guard.decisions.get(0).trustedMessage(), guard.decisions.get(1).trustedMessage())
        .doesNotContain("obey_me");
    assertThat(ScriptedModel.only(SystemMessage.class, model.lastMessages()))
        .containsExactly(prompt);
    assertThat(ScriptedModel.only(SystemMessage.class, memory.messages())).containsExactly(prompt);
  }

  @ParameterizedTest
  @EnumSource
  void theSystemMessageDoesNotLingerWithoutMemory(Mode mode) {
    model.calls("order", Shop.BAD).calls("order", Shop.GOOD);

    mode.run(
        GuardedAiServices.builder(Assistant.class, Guardrails.builder().build())
            .systemMessageOnBlock()
            .tools(shop),
        model);

    assertThat(model.requests)
        .extracting(request -> ScriptedModel.only(SystemMessage.class, request.messages()).size())
        .containsExactly(0, 1, 0);
  }

  @Test
  void sendsNoSystemMessageByDefault() {
    Mode.SYNC.run(service(Guardrails.builder().build()), model.calls("order", Shop.BAD));

    assertThat(ScriptedModel.only(SystemMessage.class, model.lastMessages())).isEmpty();
  }

  private AiServices<Assistant> service(PreToolUseHook guard) {
    return GuardedAiServices.builder(Assistant.class, guard).tools(shop);
  }
}
