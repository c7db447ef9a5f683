package dev.toolguardrails.examples;

import static dev.toolguardrails.hook.Outcome.ALLOW;
import static dev.toolguardrails.hook.Outcome.ASK;
import static dev.toolguardrails.hook.Outcome.DENY;
import static dev.toolguardrails.hook.Outcome.RETRY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.schema.ToolSchema;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SupportAgentConfigTest {
  private final AtomicReference<Instant> now = new AtomicReference<>(Instant.EPOCH);
  private final Guardrails guard = builder().build();

  SupportAgentConfigTest() throws IOException {}

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          refund     | {'order_id':'A1','amount':500}                             | ALLOW
          refund     | {'order_id':'A1','amount':500.01}                          | ASK
          refund     | {'order_id':'A1','amount':'9000'}                          | ASK
          refund     | {'order_id':'A1','amount':5,'Amount':9000}                 | ASK
          refund     | {'order_id':'A1'}                                          | ASK
          refund     | {'order_id':'B2','amount':5}                               | RETRY
          refund     | {'order_id':'B2','amount':9000}                            | RETRY
          send_email | {'to':'a@example.com','subject':'Hi','body':'Hello'}       | ALLOW
          send_email | {'to':'a@EXAMPLE.com','cc':['b@example.com']}              | ALLOW
          send_email | {'to':'a@example.com','cc':[]}                             | ALLOW
          send_email | {'to':'a@example.org'}                                     | DENY
          send_email | {'to':'a@example.com.example.org'}                         | DENY
          send_email | {'to':'b@example.org, a@example.com'}                      | DENY
          send_email | {'to':'a@example.com','cc':['b@example.com','c@example.org']} | DENY
          send_email | {'to':'a@example.com','cc':'c@example.org'}                | DENY
          send_email | {'to':'a@example.com','CC':['c@example.org']}              | DENY
          send_email | {'cc':['b@example.com']}                                   | DENY
          write_file | {'path':'workspace/notes.md','content':'x'}                | ALLOW
          write_file | {'path':'./workspace/a/../b.md','content':'x'}             | ALLOW
          write_file | {'path':'workspace/../.env','content':'x'}                 | DENY
          write_file | {'path':'workspace2/a','content':'x'}                      | DENY
          write_file | {'path':'/workspace/a','content':'x'}                      | DENY
          shell      | {'command':'git status'}                                   | ALLOW
          shell      | {'command':'git diff'}                                     | ALLOW
          shell      | {'command':'ls'}                                           | ALLOW
          shell      | {'command':'git push'}                                     | ASK
          shell      | {'command':'git diff --output=notes.md'}                   | ASK
          shell      | {'command':'ls && make'}                                   | ASK
          shell      | {'command':'ls\\nmake'}                                    | ASK
          """)
  void judgesACallAloneOrInABatchAtAnyLevel(String tool, String arguments, Outcome expected)
      throws IOException {
    Guardrails relaxed =
        builder()
            .enforcement(Enforcement.builder().level(Level.DISABLED).build())
            .schema(ToolSchema.named("batch").carriesCalls("calls[]", "tool", "input").build())
            .build();
    ToolCall batch =
        call("batch", "{'calls':[{'tool':'%s','input':%s}]}".formatted(tool, arguments));
    guard.check(call("look_up_order", "{'order_id':'A1'}"));
    relaxed.check(call("look_up_order", "{'order_id':'A1'}"));

    assertThat(guard.check(call(tool, arguments)).outcome()).isEqualTo(expected);
    assertThat(relaxed.check(batch).outcome()).isEqualTo(expected);
  }

  @Test
  void aLargeRefundWaitsForTheLookUpAndThenForAPerson() {
    ToolCall refund = call("refund", "{'order_id':'A1','amount':900}");

    Decision early = guard.check(refund);
    assertThat(early.outcome()).isEqualTo(RETRY);
    assertThat(early.systemMessage()).contains("look_up_order");

    guard.check(call("look_up_order", "{'order_id':'A1'}"));
    Decision waiting = guard.check(refund);
    assertThat(waiting.systemMessage()).contains("A refund above 500 needs approval.");

    guard.approve(waiting.pendingApprovals().get(0).id());
    assertThat(Stream.of(refund, refund).map(each -> guard.check(each).outcome()))
        .containsExactly(ALLOW, ASK);
  }

  @Test
  void aLookUpInAnotherRunDoesNotCount() {
    guard.check(call("look_up_order", "{'order_id':'A1'}").toBuilder().runId("other").build());

    assertThat(guard.check(call("refund", "{'order_id':'A1','amount':5}")).outcome())
        .isEqualTo(RETRY);
  }

  @Test
  void eachAgentHasTenSearchesAMinute() {
    ToolCall search = call("search", "{'query':'returns'}");

    assertThat(Stream.generate(() -> guard.check(search).isAllowed()).limit(15))
        .filteredOn(allowed -> allowed)
        .hasSize(10);
    assertThat(guard.check(search.toBuilder().runId("next").build()).outcome()).isEqualTo(DENY);
    assertThat(guard.check(search.toBuilder().agentId("other").build()).outcome()).isEqualTo(ALLOW);

    now.set(Instant.EPOCH.plusSeconds(60));
    assertThat(guard.check(search).outcome()).isEqualTo(ALLOW);
  }

  private Guardrails.Builder builder() throws IOException {
    return GuardrailsConfig.read(Path.of("config/support-agent.yaml")).clock(now::get);
  }

  private static ToolCall call(String tool, String arguments) {
    return ToolCall.named(tool)
        .arguments(arguments.replace('\'', '"'))
        .agentId("support")
        .runId("run")
        .build();
  }
}
