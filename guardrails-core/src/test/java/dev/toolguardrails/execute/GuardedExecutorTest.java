package dev.toolguardrails.execute;

import static dev.toolguardrails.audit.AuditEvent.Type.TOOL_CALL_CHECKED;
import static dev.toolguardrails.audit.AuditEvent.Type.TOOL_CALL_FINISHED;
import static dev.toolguardrails.audit.AuditEvent.Type.TOOL_CALL_STARTED;
import static dev.toolguardrails.execute.Bench.call;
import static dev.toolguardrails.execute.Bench.valid;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditListener;
import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuardedExecutorTest {
  private final Bench bench = Bench.read();

  @Test
  void runsAValidCall() {
    ToolResult result =
        bench
            .running(run -> Map.of("got", run.arguments().get("amount")))
            .executor()
            .execute(call("{'what':'x','amount':0.10000000000000000001}"));

    assertThat(result.status()).isEqualTo(Status.OK);
    assertThat(result.text()).isEqualTo("{\"got\":0.10000000000000000001}");
    assertThat(result.output().flatMap(ToolOutput::json)).contains(Json.parse(result.text()));
  }

  @Test
  void answersABadCallWithTheGuardsMessage() {
    ToolResult result = bench.executor().execute(call("{}"));

    assertThat(result.status()).isEqualTo(Status.BLOCKED);
    assertThat(result.text())
        .startsWith("⚠️ Invalid act call. Missing required fields: what.")
        .isEqualTo(result.decision().systemMessage());
    assertThat(bench.runs).hasValue(0);
    assertThat(bench.eventTypes()).containsExactly(TOOL_CALL_CHECKED);
  }

  @Test
  void runsTheRepairedCallUnderItsRealName() {
    bench.guard.repair();
    bench.running(run -> run.call().name() + run.arguments());

    ToolResult result =
        bench.executor().execute(ToolCall.of("functions.ACT", "{\"what\":\"x\",\"amount\":\"5\"}"));

    assertThat(result.output().map(ToolOutput::text)).contains("act{\"what\":\"x\",\"amount\":5}");
  }

  @Test
  void doesNotRunACallThatAwaitsApproval() {
    bench.guard.policy(Policy.builder().requireApproval("act").build());

    assertThat(bench.executor().execute(valid()).decision().outcome()).isEqualTo(Outcome.ASK);
    assertThat(bench.runs).hasValue(0);
  }

  @Test
  void handsNoSourceWhatARelaxedLevelLetThrough() {
    bench.guard.enforcement(Enforcement.of(Level.DISABLED));
    GuardedExecutor executor = bench.executor();

    assertThat(
            Stream.of(call("{'what':"), call("[]"), ToolCall.of("other", "{}"))
                .map(executor::execute))
        .allMatch(ToolResult::isError);
    assertThat(bench.runs).hasValue(0);
  }

  @Test
  void letsACallNarrowTheToolsButNotRedefineThem() {
    GuardedExecutor executor = bench.executor();
    ToolSet lax = ToolSet.of(ToolDefinition.of("act", "{}"));

    assertThat(executor.execute(valid().toBuilder().tools(ToolSet.of()).build()).status())
        .isEqualTo(Status.BLOCKED);
    assertThat(executor.execute(call("{}").toBuilder().tools(lax).build()).status())
        .isEqualTo(Status.BLOCKED);
    assertThat(executor.execute(valid().toBuilder().tools(lax).build()).status())
        .isEqualTo(Status.OK);
  }

  @Test
  void asksForTheCurrentGuardAtEachCall() {
    AtomicReference<Guardrails> current =
        new AtomicReference<>(Guardrails.builder().contract(bench.contract.build()).build());
    GuardedExecutor executor = GuardedExecutor.builder(current::get).source(bench.source()).build();
    assertThat(executor.execute(valid()).status()).isEqualTo(Status.OK);

    current.set(Guardrails.builder().policy(Policy.builder().deny("act").build()).build());

    assertThat(executor.execute(valid()).decision().outcome()).isEqualTo(Outcome.DENY);
  }

  @Test
  void keepsANameWithItsFirstSourceEvenWhenThatCannotList() {
    AtomicBoolean broken = new AtomicBoolean();
    ToolSource first =
        new ToolSource() {
          @Override
          public ToolSet tools() {
            Require.that(!broken.get(), "down");
            return ToolSet.of(Bench.ACT);
          }

          @Override
          public ToolOutput run(ToolInvocation invocation) {
            return ToolOutput.ofText("first");
          }
        };
    GuardedExecutor executor = bench.builder(first).source(bench.source()).build();
    assertThat(executor.tools()).isSameAs(executor.tools());

    broken.set(true);

    assertThat(executor.execute(valid()).text()).isEqualTo("first");
  }

  @Test
  void publishesTheStartAndTheEndWithIdsAndNoSecret() {
    bench.contract.sensitive("iban");
    bench.running(
        run ->
            Map.of(
                "list",
                List.of(
                    Map.of("token", "t-123456"),
                    "paid to " + run.arguments().get("iban").asText())));
    ToolCall call =
        call("{'what':'x','iban':'DE8937040044'}").toBuilder()
            .id("c")
            .runId("r")
            .traceId("t")
            .build();

    ToolResult result = bench.executor().execute(call);

    assertThat(result.text()).contains("t-123456", "DE8937040044");
    assertThat(bench.eventTypes())
        .containsExactly(TOOL_CALL_CHECKED, TOOL_CALL_STARTED, TOOL_CALL_FINISHED);
    assertThat(bench.events)
        .allSatisfy(
            event -> {
              assertThat(
                      Stream.of(event.callId(), event.runId(), event.traceId()).map(Optional::get))
                  .containsExactly("c", "r", "t");
              assertThat(event.argumentsHash())
                  .isPresent()
                  .isEqualTo(bench.events.get(0).argumentsHash());
            });
    assertThat(bench.events.get(1).arguments())
        .contains("{\"what\":\"x\",\"iban\":\"[redacted]\"}");
    assertThat(bench.events.get(2).result())
        .contains("{\"list\":[{\"token\":\"[redacted]\"},\"paid to [redacted]\"]}");
    assertThat(bench.events.get(2).error()).isEmpty();
  }

  @Test
  void masksASecretThatComesBackAsANumber() {
    bench
        .running(run -> List.of(4711, 47110))
        .executor()
        .execute(call("{'what':'x','password':'4711'}"));

    assertThat(bench.events.get(2).result()).contains("[\"[redacted]\",47110]");
  }

  @Test
  void masksASecretThatAnErrorQuotes() {
    bench
        .throwing(ToolException.failed("hunter2 is wrong"))
        .executor()
        .execute(call("{'what':'x','password':'hunter2'}"));

    assertThat(bench.events.get(2).result()).contains("[redacted] is wrong");
    assertThat(bench.events.get(2).error()).contains("TOOL_ERROR");
  }

  @Test
  void doesNotRunWhatARequiredListenerCouldNotRecord() {
    bench.guard.listener(
        new AuditListener() {
          @Override
          public void onEvent(AuditEvent event) {
            Require.that(event.type() != TOOL_CALL_STARTED, "disk full");
          }

          @Override
          public boolean isRequired() {
            return true;
          }
        });

    assertThat(bench.executor().execute(valid()).text())
        .isEqualTo(
            "⚠️ act did not run: it could not be recorded in the audit log. You may send the same call again later.");
    assertThat(bench.runs).hasValue(0);
  }

  @Test
  void keepsAnUnexpectedExceptionFromTheModel() {
    Exception failure = new IllegalStateException("jdbc:postgres://user:pw@db");

    ToolResult result = bench.throwing(failure).executor().execute(valid());

    assertThat(result.status()).isEqualTo(Status.TOOL_ERROR);
    assertThat(result.text()).isEqualTo("⚠️ act gave no result: it failed unexpectedly.");
    assertThat(result.cause()).containsSame(failure);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{} | total is missing",
        "{\"total\":\"secret\"} | total is not an integer",
        "{\"total\":\"[redacted]\"} | total is not an integer",
        "{\"total\":-1} | total breaks the output schema",
        "{\"total\":1,\"a\":1,\"b\":1,\"c\":1,\"d\":1} | a is not in the output schema; b is not in the output schema; c is not in the output schema; and 1 more",
        "[] | it is not an object",
        "done | it is not JSON, which the output schema requires"
      })
  void withholdsOutputThatBreaksItsSchema(String output, String reason) {
    bench.contract.outputSchema(
        """
        {"type":"object","required":["total"],"additionalProperties":false,
         "properties":{"total":{"type":"integer","minimum":0}}}""");

    ToolResult result = bench.running(run -> output).executor().execute(valid());

    assertThat(result.status()).isEqualTo(Status.INVALID_OUTPUT);
    assertThat(result.output()).isEmpty();
    assertThat(result.text())
        .isEqualTo(
            "⚠️ act ran, but its result is withheld: "
                + reason
                + ". Do not resend the call; tell the user.");
  }

  @Test
  void checksOutputByPlainJsonSchemaAndPrefersTheStructuredValue() {
    ToolDefinition tool =
        Bench.ACT.toBuilder()
            .outputSchema("{\"required\":[\"note\"],\"properties\":{\"note\":{}}}")
            .build();
    FunctionTools source =
        FunctionTools.builder()
            .add(
                tool,
                run ->
                    ToolOutput.ofJson(Map.of(run.arguments().get("what").asText(), "", "more", 1))
                        .withText("prose"))
            .build();
    GuardedExecutor executor = bench.builder(source).build();

    assertThat(executor.execute(call("{'what':'note'}")).text()).isEqualTo("prose");
    assertThat(executor.execute(call("{'what':'else'}")).status()).isEqualTo(Status.INVALID_OUTPUT);
  }

  @Test
  void failsEarlyOnASetUpThatCannotWork() {
    assertThatIllegalArgumentException()
        .isThrownBy(GuardedExecutor.builder(bench.guard.build())::build)
        .withMessage("an executor needs a source of tools");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> bench.builder().retries(11, Bench.BRIEF))
        .withMessage("retries must be from 0 to 10, but is 11");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> FunctionTools.builder().add(Bench.ACT, run -> "").add(Bench.ACT, run -> ""))
        .withMessage("act already has a handler");
  }
}
