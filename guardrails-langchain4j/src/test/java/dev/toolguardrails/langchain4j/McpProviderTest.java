package dev.toolguardrails.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.langchain4j.mcp.McpToolProvider;
import dev.langchain4j.mcp.client.DefaultMcpClient;
import dev.langchain4j.mcp.client.McpClient;
import dev.langchain4j.mcp.client.transport.stdio.StdioMcpTransport;
import dev.langchain4j.service.AiServices;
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
import java.util.ArrayList;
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

  /** The ways in which the provider's tools come to a guard. */
  enum Route {
    SERVICE,
    SERVICE_WITH_TOOL_WRAPPER,
    PROVIDER,
    MODEL
  }

  @ParameterizedTest
  @EnumSource
  void whatTheConversionLostIsUnconstrainedAndTheRestIsEnforced(Route route) throws IOException {
    List<String> valid = new ArrayList<>(List.of("label {\"colour\":\"red\"}"));
    model.calls("label", "{\"colour\":\"red\"}");
    for (int i = 0; i < NotesServer.SHAPES.size(); i++) {
      NotesServer.Shape shape = NotesServer.SHAPES.get(i);
      if (shape.invalid() != null) {
        model.calls("shape" + i, arguments(shape.invalid()));
      }
      model.calls("shape" + i, arguments(shape.valid()));
      valid.add("shape" + i + " " + arguments(shape.valid()));
    }
    PreToolUseHook guard = Guardrails.builder().rejectBrokenSchemas().build();
    McpToolProvider.Builder provider = McpToolProvider.builder().mcpClients(client);
    AiServices<Assistant> stock = AiServices.builder(Assistant.class).chatModel(model);
    AiServices<Assistant> guarded =
        GuardedAiServices.builder(Assistant.class, guard).chatModel(model);

    AiServices<Assistant> service =
        switch (route) {
          case SERVICE -> guarded.toolProvider(provider.build());
          case SERVICE_WITH_TOOL_WRAPPER ->
              guarded.toolProvider(provider.toolWrapper(tool -> tool::execute).build());
          case PROVIDER -> stock.toolProvider(GuardedTools.of(guard).provider(provider.build()));
          case MODEL ->
              stock.toolProvider(provider.build()).chatModel(GuardedChatModel.of(model, guard));
        };
    Mode.SYNC.ask(service.build());

    assertThat(Files.readAllLines(log)).containsExactlyElementsOf(valid);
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
  void annotationsBecomeHints() {
    RecordingHook hook = new RecordingHook(Decision::allow);
    model.calls("list", "{}");

    run(Mode.SYNC, hook);

    assertThat(hook.calls().get(0).tools().orElseThrow().definitions())
        .extracting(
            ToolDefinition::name,
            tool -> tool.riskHint().orElse(null),
            ToolDefinition::hasIdempotentHint)
        .contains(
            tuple("save", null, false),
            tuple("list", Risk.READ, true),
            tuple("wipe", Risk.ADMIN, false));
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

  private static String arguments(String value) {
    return "{\"v\":" + value.replace('\'', '"') + "}";
  }

  private void run(Mode mode, PreToolUseHook guard) {
    mode.run(
        GuardedAiServices.builder(Assistant.class, guard)
            .toolProvider(McpToolProvider.builder().mcpClients(client).build()),
        model);
  }
}
