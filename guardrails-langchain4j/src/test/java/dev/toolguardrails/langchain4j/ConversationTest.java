package dev.toolguardrails.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.memory.chat.MessageWindowChatMemory;
import dev.langchain4j.service.MemoryId;
import dev.langchain4j.service.UserMessage;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.hook.PendingApproval;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.policy.Approver;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.ToolSchema;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Approvals, secrets and meant blanks in a guarded service. */
class ConversationTest {
  private static final String SECRET = "hunter2-swordfish";

  interface Clerk {
    String chat(@MemoryId String customer, @UserMessage String message);
  }

  record Login(String password) {
    Login {
      if (password.contains("-")) {
        throw new IllegalArgumentException(password.toUpperCase(Locale.ROOT) + " has a hyphen");
      }
    }
  }

  static final class Vault {
    @Tool
    void open(Login login) {}
  }

  private final Shop shop = new Shop();
  private final ScriptedModel model = new ScriptedModel();
  private final List<PendingApproval> inbox = new ArrayList<>();
  private final Guardrails asking =
      Guardrails.builder()
          .policy(
              Policy.builder()
                  .requireApproval("order")
                  .approver(Approver.deferring(inbox::add))
                  .build())
          .build();

  @Test
  void anApprovalRunsTheCallOnceAndOnlyInItsConversation() {
    Clerk clerk = clerk(asking);
    order(clerk, "first");
    assertThat(asking.approve(inbox.get(0).id())).isTrue();

    order(clerk, "second");
    assertThat(shop.ran).isEmpty();

    order(clerk, "first");
    order(clerk, "first");
    assertThat(shop.ran).containsExactly("order tea 2");
  }

  @Test
  void aRejectionsReasonReachesTheModel() {
    Clerk clerk = clerk(asking);
    order(clerk, "first");
    asking.reject(inbox.get(0).id(), "We have tea enough.");

    order(clerk, "first");

    assertThat(model.texts().get(1)).contains("We have tea enough.");
    assertThat(shop.ran).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aMeantBlankRunsWithoutRepair(Mode mode) {
    model.calls("search", "{\"query\":\"<BLANK>\"}");

    mode.run(
        GuardedAiServices.builder(Assistant.class, Guardrails.builder().build()).tools(shop),
        model);

    assertThat(shop.ran).containsExactly("search ");
  }

  @ParameterizedTest
  @EnumSource
  void aSecretIsInNoMessageLogOrEvent(Level level) {
    for (Policy policy : List.of(Policy.builder().build(), Policy.builder().deny("open").build())) {
      List<AuditEvent> events = new ArrayList<>();
      Guardrails guard =
          Guardrails.builder()
              .schema(ToolSchema.named("open").sensitive("password").build())
              .enforcement(Enforcement.of(level))
              .policy(policy)
              .listener(events::add)
              .build();
      model.calls(
          "open",
          "{\"login\":{\"password\":\"" + SECRET + "\"}}",
          "open",
          "{\"login\":{\"pasword\":\"" + SECRET + "\"}}");

      List<String> logged = Logs.during(() -> clerk(guard).chat("first", "Go"));

      assertThat(model.texts()).hasSize(2);
      assertThat(events).isNotEmpty();
      assertThat(
              model.texts()
                  + " "
                  + logged
                  + events.stream()
                      .map(
                          event -> event + " " + event.arguments() + event.error() + event.fields())
                      .toList())
          .doesNotContainIgnoringCase(SECRET);
    }
  }

  private Clerk clerk(PreToolUseHook guard) {
    return GuardedAiServices.builder(Clerk.class, guard)
        .chatModel(model)
        .chatMemoryProvider(customer -> MessageWindowChatMemory.withMaxMessages(50))
        .tools(shop, new Vault())
        .build();
  }

  private void order(Clerk clerk, String customer) {
    model.calls("order", Shop.GOOD);
    clerk.chat(customer, "Order tea");
  }
}
