package dev.toolguardrails.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.memory.ChatMemory;
import dev.langchain4j.memory.chat.MessageWindowChatMemory;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.service.AiServices;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.hook.PendingApproval;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Approver;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.Rule;
import dev.toolguardrails.schema.ToolSchema;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Approval that waits, rules and secrets, behind a guarded model. */
class GuardedModelPolicyTest {
  private final ScriptedModel model = new ScriptedModel();
  private final Shop shop = new Shop();
  private final ChatMemory memory = MessageWindowChatMemory.withMaxMessages(100);
  private final List<PendingApproval> inbox = new CopyOnWriteArrayList<>();
  private final Guardrails asking =
      Guardrails.builder()
          .repair()
          .policy(
              Policy.builder()
                  .requireApproval("order")
                  .approver(Approver.deferring(inbox::add))
                  .build())
          .build();

  @ParameterizedTest
  @EnumSource
  void anApprovalRunsTheCallOnceInItsOwnConversation(Mode mode) {
    Assistant ours = assistant(mode, asking, "ours", memory);
    model.calls("order", "{'item':'tea','qty':'2'}");
    mode.ask(ours);
    assertThat(asking.approve(inbox.get(0).id(), "Just this once")).isTrue();

    model.calls("order", Shop.GOOD);
    mode.ask(assistant(mode, asking, "theirs", MessageWindowChatMemory.withMaxMessages(100)));
    assertThat(shop.ran).isEmpty();
    model.calls("order", Shop.GOOD).calls("order", Shop.GOOD);
    mode.ask(ours);

    assertThat(shop.ran).containsExactly("order tea 2");
    assertThat(model.texts()).hasSize(3);
    assertThat(model.texts().get(1)).startsWith("ok").contains("Just this once");
    assertThat(inbox).hasSize(3);
  }

  @Test
  void theReasonForARejectionReachesTheModel() {
    Assistant assistant = assistant(Mode.SYNC, asking, "ours", memory);
    model.calls("order", Shop.GOOD);
    Mode.SYNC.ask(assistant);
    asking.reject(inbox.get(0).id(), "We have tea.");

    model.calls("order", Shop.GOOD);
    Mode.SYNC.ask(assistant);

    assertThat(shop.ran).isEmpty();
    assertThat(model.texts().get(1)).contains("We have tea.");
  }

  @Test
  void anApproverIsNotAskedAgainAboutACallThatWasHeldBesideARefusedOne() {
    List<String> asked = new CopyOnWriteArrayList<>();
    Policy policy =
        Policy.builder()
            .requireApproval("*")
            .approver(call -> asked.add(call.name()) && call.name().equals("checkout"))
            .build();
    model.calls("checkout", "{}", "order", Shop.GOOD).calls("checkout", "{}");

    ask(Guardrails.builder().policy(policy));

    assertThat(asked).containsExactly("checkout", "order");
    assertThat(shop.ran).containsExactly("checkout");
  }

  @Test
  void anOrderOfCallsHoldsAcrossRounds() {
    Policy policy = Policy.builder().rule(Rule.on("checkout").after("order")).build();
    model.calls("checkout", "{}").calls("order", Shop.GOOD).calls("checkout", "{}");

    ask(Guardrails.builder().policy(policy));

    assertThat(shop.ran).containsExactly("order tea 2", "checkout");
  }

  @ParameterizedTest
  @CsvSource({"STRICT,none", "STRICT,order", "WARNING,none"})
  void aSecretIsInNoMessageOrEvent(Level level, String denied) {
    List<AuditEvent> events = new CopyOnWriteArrayList<>();
    model
        .calls("order", "{\"item\":\"hunter2\",\"qty\":\"2\"}")
        .calls("order", "{\"itme\":\"hunter2\",\"qty\":2}");

    ask(
        Guardrails.builder()
            .schema(ToolSchema.named("order").sensitive("item").build())
            .enforcement(Enforcement.of(level))
            .policy(Policy.builder().deny(denied).build())
            .listener(events::add));

    assertThat(model.texts()).hasSize(2).noneMatch(text -> text.contains("hunter2"));
    assertThat(events)
        .map(event -> event.arguments() + " " + event.fields())
        .hasSize(2)
        .noneMatch(text -> text.contains("hunter2"));
  }

  private void ask(Guardrails.Builder guard) {
    Mode.SYNC.ask(assistant(Mode.SYNC, guard.build(), "ours", memory));
  }

  private Assistant assistant(Mode mode, Guardrails guard, String conversation, ChatMemory kept) {
    BiConsumer<ChatRequest, ToolCall.Builder> context =
        (request, call) -> call.attribute("conversationId", conversation);
    return mode.build(
        AiServices.builder(Assistant.class)
            .chatModel(GuardedChatModel.of(model, guard).withCallContext(context))
            .streamingChatModel(
                GuardedStreamingChatModel.of(model.streaming(), guard).withCallContext(context))
            .chatMemory(kept)
            .tools(shop));
  }
}
