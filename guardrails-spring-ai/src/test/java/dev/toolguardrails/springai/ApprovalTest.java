package dev.toolguardrails.springai;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.PendingApproval;
import dev.toolguardrails.policy.Approver;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.springai.ScriptedServer.Mode;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.memory.ChatMemory;

/** An approval that is given between two user messages. */
class ApprovalTest extends Conversation {
  private final List<PendingApproval> waiting = new CopyOnWriteArrayList<>();
  private final Guardrails guard =
      Guardrails.builder()
          .policy(
              Policy.builder()
                  .requireApproval("pay")
                  .approver(Approver.deferring(waiting::add))
                  .build())
          .build();
  private final ChatClient client = client(guard);

  @ParameterizedTest
  @EnumSource
  void itRunsTheCallOnceAndOnlyInItsOwnConversation(Mode mode) {
    pay(mode, "mine");
    guard.approve(waiting.get(0).id(), "Only this once.");

    pay(mode, "another");
    assertThat(shop.ran).isEmpty();

    assertThat(pay(mode, "mine")).contains("Did 19.90", "Only this once.");
    pay(mode, "mine");
    assertThat(shop.ran).containsExactly("19.90");
  }

  @Test
  void theReasonForARejectionReachesTheModel() {
    pay(Mode.CALL, "mine");
    guard.reject(waiting.get(0).id(), "It was paid yesterday.");

    assertThat(pay(Mode.CALL, "mine")).contains("It was paid yesterday.");
    assertThat(shop.ran).isEmpty();
  }

  private String pay(Mode mode, String conversation) {
    server.turn("pay", "{\"amount\":19.90}");
    mode.ask(
        client
            .prompt("Pay.")
            .tools(shop)
            .advisors(advisors -> advisors.param(ChatMemory.CONVERSATION_ID, conversation)));
    return server.heard().get(0);
  }
}
