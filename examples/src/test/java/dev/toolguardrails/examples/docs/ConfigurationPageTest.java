package dev.toolguardrails.examples.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.config.ReloadingGuardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Approver;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Progression;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.embedded.RedisServer;

class ConfigurationPageTest {
  private static final String PAGE = "configuration.md";

  @TempDir Path folder;

  @Test
  void readsTheFirstFile() throws IOException {
    Path file = YamlBlocks.save(PAGE, "send_mail", folder);

    Guardrails guard = GuardrailsConfig.read(file).build();

    assertThat(guard.check(ToolCall.of("send_email", "{}")).missingFields())
        .containsExactly("subject", "body", "recipient_email or to");
    assertThat(guard.check(ToolCall.of("send_mail", "{}")).suggestions())
        .containsExactly("send_email");
  }

  @Test
  void showsTheRealMessageForATypo() throws IOException {
    Path file = YamlBlocks.save(PAGE, "send_mail", folder);
    Files.writeString(file, Files.readString(file).replace("required:", "requierd:"));

    assertThatIOException()
        .isThrownBy(() -> GuardrailsConfig.read(file))
        .withMessageEndingWith(
            "guardrails.yaml: line 5: unknown key \"requierd\"; did you mean \"required\"?");
  }

  @Test
  void theLevelsInCodeAreThoseOfTheFile() throws IOException {
    Enforcement enforcement =
        Enforcement.builder()
            .level(Level.WARNING)
            .agent("release-bot", Level.STRICT)
            .rollout(25, Level.SOFT)
            .progression(Progression.builder().build())
            .tool("send_email", Level.STRICT)
            .action("manage_task", "update", Level.SOFT)
            .build();
    Guardrails guard = Guardrails.builder().enforcement(enforcement).build();
    Guardrails fromFile = GuardrailsConfig.read(YamlBlocks.save(PAGE, "rollout", folder)).build();

    List<String> treatments = treatments(guard);
    assertThat(treatments)
        .contains("ALLOW 0", "ALLOW 1", "RETRY 0")
        .isEqualTo(treatments(fromFile));
  }

  @Test
  void theRulesOfThePolicyHold() throws IOException {
    Path file = YamlBlocks.save(PAGE, "approvalExpiry", folder);
    Files.writeString(file, Files.readString(file).replace("${APP_ENV:-staging}", "production"));
    Guardrails guard = GuardrailsConfig.read(file).build();
    ToolCall refund = ToolCall.of("refund", "{\"order_id\":7,\"amount\":900}");

    assertThat(
            Stream.of(
                    refund,
                    ToolCall.of("read_order", "{\"order_id\":7}"),
                    refund,
                    refund.toBuilder().scopes(List.of("finance")).build())
                .map(call -> guard.check(call).outcome()))
        .containsExactly(Outcome.RETRY, Outcome.ALLOW, Outcome.ASK, Outcome.ALLOW);
  }

  @Test
  void aClosedToolMustListTheFieldsOfItsConditionalRules() {
    String yaml =
        "{version: 1, tools: {t: {closed: true, optional: [%s],"
            + " conditional: [{when: {agents: [a]}, then: {required: [x]}}]}}}";
    ToolCall call = ToolCall.named("t").arguments("{\"x\":1}").agentId("a").build();

    assertThat(GuardrailsConfig.parse(yaml.formatted("x")).build().check(call).isAllowed())
        .isTrue();
    assertThat(GuardrailsConfig.parse(yaml.formatted("y")).build().check(call).isAllowed())
        .isFalse();
  }

  @Test
  void reloadsAndKeepsItsApprover() throws IOException {
    Path file = Files.writeString(folder.resolve("guardrails.yaml"), "version: 1");
    List<String> asked = new CopyOnWriteArrayList<>();
    Approver approver = call -> asked.add(call.name());

    ReloadingGuardrails guard =
        ReloadingGuardrails.builder(file)
            .customize(builder -> builder.adjustPolicy(policy -> policy.approver(approver)))
            .build();

    try (guard) {
      Files.writeString(file, "version: 1\npolicy: {requireApproval: {tools: [refund]}}");
      guard.reload();

      assertThat(guard.check(ToolCall.of("refund", "{}")).isAllowed()).isTrue();
      assertThat(asked).containsExactly("refund");
    }
  }

  @Test
  void replicasShareABudgetThroughTheStateStoreAcrossAReload() throws IOException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path file =
        Files.writeString(
            folder.resolve("guardrails.yaml"),
            """
            version: 1
            policy: {budgets: [{calls: 2}]}
            stateStore: redis://127.0.0.1:%d?timeoutMillis=30000
            """
                .formatted(port));
    RedisServer redis =
        RedisServer.newRedisServer().bind("127.0.0.1").port(port).setting("save \"\"").build();
    redis.start();
    try (Guardrails one = GuardrailsConfig.read(file).build();
        ReloadingGuardrails other = ReloadingGuardrails.builder(file).manual().build()) {
      ToolCall call = ToolCall.named("any").runId("run").build();
      other.reload();

      assertThat(
              Stream.<PreToolUseHook>of(one, other, one).map(guard -> guard.check(call).outcome()))
          .containsExactly(Outcome.ALLOW, Outcome.ALLOW, Outcome.DENY);
    } finally {
      redis.stop();
    }
  }

  /** What becomes of the same bad call for many agents and each tool. */
  private static List<String> treatments(Guardrails guard) {
    List<String> treatments = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      for (String tool : List.of("send_email", "manage_task", "other")) {
        Decision decision =
            guard.check(
                ToolCall.named(tool)
                    .arguments("{\"action\":\"update\"}")
                    .tools(ToolSet.of(ToolDefinition.of(tool, "{\"required\":[\"id\"]}")))
                    .agentId(i == 0 ? "release-bot" : "agent-" + i)
                    .build());
        treatments.add(decision.outcome() + " " + decision.warnings().size());
      }
    }
    return treatments;
  }
}
