package dev.toolguardrails.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.langchain4j.mcp.McpToolProvider;
import dev.langchain4j.mcp.client.DefaultMcpClient;
import dev.langchain4j.mcp.client.McpClient;
import dev.langchain4j.mcp.client.transport.stdio.StdioMcpTransport;
import dev.langchain4j.service.tool.ToolProvider;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** LangChain4j's own MCP provider, talking to a server in another process. */
class McpProviderTest {
  private static Path log;
  private static McpClient client;

  private final ScriptedModel model = new ScriptedModel();

  @BeforeAll
  static void startServer(@TempDir Path folder) {
    log = folder.resolve("calls.log");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command =
        List.of(
            java,
            "-cp",
            System.getProperty("java.class.path"),
            NotesServer.class.getName(),
            log.toString());
    client =
        DefaultMcpClient.builder()
            .transport(StdioMcpTransport.builder().command(command).build())
            .initializationTimeout(Duration.ofMinutes(2))
            .autoHealthCheck(false)
            .build();
  }

  @AfterAll
  static void stopServer() throws Exception {
    client.close();
  }

  @BeforeEach
  void emptyLog() throws IOException {
    Files.writeString(log, "");
  }

  @ParameterizedTest
  @EnumSource(names = {"SYNC", "CONCURRENT", "TOKEN_STREAM", "CONCURRENT_TOKEN_STREAM"})
  void aBadCallNeverReachesTheServer(Mode mode) {
    model.calls("save", "{}", "save", "{'text':'milk'}");

    run(mode, Guardrails.builder().repair().build());

    assertThat(model.results()).extracting("isError").containsExactly(true, false);
    assertThat(log).hasContent("save {\"text\":\"milk\"}");
  }

  @Test
  void anOverrideRestoresWhatTheProviderLosesOfASchema() {
    model.calls("save", "{\"text\":\"a\"}", "save", "{\"text\":\"milk\",\"folder\":7}");

    run(
        Mode.SYNC,
        Guardrails.builder().override(ToolDefinition.of("save", NotesServer.SAVE_SCHEMA)).build());

    assertThat(log).hasContent("save {\"text\":\"milk\",\"folder\":7}");
  }

  @Test
  void annotationsBecomeRiskHints() {
    RecordingHook hook = new RecordingHook(Decision::allow);
    model.calls("list", "{}");

    run(Mode.SYNC, hook);

    assertThat(hook.calls().get(0).tools().orElseThrow().definitions())
        .extracting(ToolDefinition::name, tool -> tool.riskHint().orElse(null))
        .containsExactlyInAnyOrder(
            tuple("save", null), tuple("list", Risk.READ), tuple("wipe", Risk.ADMIN));
  }

  @Test
  void thePolicyKnowsAServerByThePrefixOfItsTools() {
    Policy policy = Policy.builder().readOnly().trustHintsFrom("notes").build();
    ToolProvider prefixed =
        McpToolProvider.builder()
            .mcpClients(client)
            .toolNameMapper((server, tool) -> "mcp__notes__" + tool.name())
            .build();
    model.calls("mcp__notes__wipe", "{}", "mcp__notes__list", "{}");

    Mode.SYNC.run(
        GuardedAiServices.builder(Assistant.class, Guardrails.builder().policy(policy).build())
            .toolProvider(prefixed),
        model);

    assertThat(log).hasContent("list {}");
  }

  private void run(Mode mode, PreToolUseHook guard) {
    mode.run(
        GuardedAiServices.builder(Assistant.class, guard)
            .toolProvider(McpToolProvider.builder().mcpClients(client).build()),
        model);
  }
}
