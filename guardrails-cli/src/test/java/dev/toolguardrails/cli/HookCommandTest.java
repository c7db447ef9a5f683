package dev.toolguardrails.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.schema.ToolPack;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import redis.embedded.RedisServer;

class HookCommandTest {
  private static final String MAIL = "mcp__mail__send_email";
  private static final String REPAIRABLE = event(MAIL, "{\"to\":\"a\",\"copies\":\"2\"}");

  private static final String RULES =
      """
      policy:
        rules:
          - {tools: deploy, after: {tool: backup}}
          - {tools: backup, ask: It takes an hour.}
          - {tools: backup, rate: {calls: 2, window: 1h, per: run}}
      """;

  @TempDir Path folder;
  private Path tools;

  @BeforeEach
  void writeTools() throws IOException {
    tools = Files.writeString(folder.resolve("tools.json"), Run.MAIL_TOOL);
  }

  @Test
  void aValidCallPrintsNothing() {
    assertThat(Run.of(event(MAIL, "{\"to\":\"a\"}"), "hook", "--tools", tools))
        .isEqualTo(new Run(0, "", ""));
  }

  @Test
  void theHostsOwnToolsNeedNotBeListed() {
    assertThat(Run.of(event("Bash", "{\"command\":\"ls\"}"), "hook", "--tools", tools))
        .isEqualTo(new Run(0, "", ""));
  }

  @ParameterizedTest
  @ValueSource(strings = {"preToolUse", "PRETOOLUSE"})
  void theEventsNameMayBeInAnyLetterCase(String name) {
    Run run = Run.of(event(MAIL, "{}").replace("PreToolUse", name), "hook", "--tools", tools);

    assertThat(run.each("/hookSpecificOutput/permissionDecision")).containsExactly("deny");
  }

  @Test
  void aBlockGivesTheModelTheWholeMessage() {
    String message =
        Guardrails.builder()
            .pack(ToolPack.nativeTools())
            .build()
            .check(ToolCall.of("Write", "{}"))
            .systemMessage();

    assertThat(Run.of(event("Write", "{}"), "hook", "--pack", "native"))
        .isEqualTo(
            reply(
                "\"permissionDecision\":\"deny\",\"permissionDecisionReason\":"
                    + Json.write(message)));
  }

  @Test
  void aRepairIsUpdatedInputWithNoDecision() {
    assertThat(Run.of(REPAIRABLE, "hook", "--repair", "--tools", tools))
        .isEqualTo(reply("\"updatedInput\":{\"to\":\"a\",\"copies\":2}"));
  }

  @Test
  void approvalIsAskWithTheCallAsItWouldRun() throws IOException {
    Path config =
        config("policy: {requireApproval: {tools: [send_email]}}\naudit: {file: audit.jsonl}");

    assertThat(Run.of(REPAIRABLE, "hook", "--repair", "--tools", tools, "--config", config))
        .isEqualTo(
            reply(
                """
                "permissionDecision":"ask",\
                "permissionDecisionReason":"The guardrails policy needs your approval for mcp__mail__send_email.",\
                "updatedInput":{"to":"a","copies":2}"""));
    assertThat(Files.readAllLines(folder.resolve("audit.jsonl")))
        .singleElement()
        .asString()
        .containsIgnoringCase("\"outcome\":\"ask\"");
  }

  @Test
  void aMeantBlankIsUpdatedInputWithNoDecision() {
    assertThat(Run.of(event(MAIL, "{\"to\":\"<BLANK>\"}"), "hook", "--tools", tools))
        .isEqualTo(reply("\"updatedInput\":{\"to\":\"\"}"));
  }

  @Test
  void aRuleGivesTheUserItsReason() throws IOException {
    Path config = config("policy: {rules: [{tools: send_email, ask: Mail leaves the house.}]}");

    assertThat(
            Run.of(event(MAIL, "{}"), "hook", "--config", config)
                .each("/hookSpecificOutput/permissionDecisionReason"))
        .containsExactly(
            "The guardrails policy needs your approval for " + MAIL + ". Mail leaves the house.");
  }

  @Test
  void withNoStoreAnOrderRuleIsLeftOutAndTheOthersHold() throws IOException {
    Path config = config(RULES + "audit: {file: audit.jsonl}");

    assertThat(Run.of(event("deploy", "{}"), "hook", "--config", config))
        .isEqualTo(
            new Run(
                0,
                "",
                "guardrails: order rules are left out, since a hook needs a stateStore to know earlier calls\n"));
    assertThat(decision("backup", config)).isEqualTo("ask");
    assertThat(Files.readAllLines(folder.resolve("audit.jsonl"))).hasSize(2);
  }

  @Test
  void withRedisACallThatWasPutToTheUserCountsForOrderAndRate() throws IOException {
    int port = freePort();
    Path config = config(RULES + "stateStore: redis://127.0.0.1:" + port + "?timeoutMillis=30000");
    RedisServer redis = RedisServer.newRedisServer().port(port).setting("save \"\"").build();
    redis.start();
    try {
      assertThat(
              Stream.of("deploy", "backup", "deploy", "backup", "backup")
                  .map(tool -> decision(tool, config)))
          .containsExactly("deny", "ask", "", "ask", "deny");
    } finally {
      redis.stop();
    }
  }

  @Test
  void aWarningIsContextWithNoDecision() throws IOException {
    Run run =
        Run.of(
            event(MAIL, "{}"),
            "hook",
            "--tools",
            tools,
            "--config",
            config("enforcement: {level: warning}"));

    JsonNode answer = Json.parse(run.out()).get("hookSpecificOutput");
    assertThat(Json.keys(answer)).containsExactly("hookEventName", "additionalContext");
    assertThat(answer.get("additionalContext").asText()).contains("Missing required fields: to");
  }

  @Test
  void aStopAlsoEndsTheRun() throws IOException {
    Run run =
        Run.of(
            event(MAIL, "{}"),
            "hook",
            "--tools",
            tools,
            "--config",
            config("options: {stopAfterFailedRounds: 1}"));

    assertThat(run.each("/hookSpecificOutput/permissionDecision")).containsExactly("deny");
    assertThat(run.each("/continue")).containsExactly("false");
    assertThat(run.each("/stopReason"))
        .containsExactly(
            "Guardrails stopped the run: the model keeps sending invalid calls to " + MAIL + ".");
  }

  @Test
  void aMessageOverTheHostsLimitGoesOnAsContext() {
    String start = "x".repeat(9_999);
    ToolCall call = ToolCall.of("t", "{}");

    JsonNode answer =
        HookReply.to(call, Decision.retry(call, start + "😀 end"))
            .orElseThrow()
            .get("hookSpecificOutput");

    assertThat(answer.get("permissionDecisionReason").asText()).isEqualTo(start);
    assertThat(answer.get("additionalContext").asText()).isEqualTo("😀 end");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      ``                                                | standard input: expected a PreToolUse event, but there is none
      {"tool_name":"t"                                  | standard input:1: not JSON: the text ends before the JSON is complete
      {"tool_input":{}}                                 | standard input:1: expected "tool_name", a string
      {"tool_name":"a","tool_name":"b"}                 | standard input:1: the key "tool_name" appears twice
      {"tool_name":"a"}{"tool_name":"b"}                | standard input:1: expected one event, but there are more
      {"tool_name":"t","hook_event_name":"PostToolUse"} | standard input:1: this is a hook for PreToolUse, not for PostToolUse
      """)
  void inputThatCannotBeJudgedBlocks(String input, String message) {
    assertThat(Run.of(input, "hook")).isEqualTo(Run.failure(message));
  }

  @Test
  void aBadConfigurationBlocks() throws IOException {
    Path config = config("tols: {}");

    Run run = Run.of(event("t", "{}"), "hook", "--config", config);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).startsWith("guardrails: " + config + ": line 2: unknown key \"tols\"");
  }

  @Test
  void aRecordThatCannotBeWrittenBlocks() throws IOException {
    assumeTrue(Files.exists(Path.of("/dev/full")));

    Run run = Run.of(event("t", "{}"), "hook", "--config", config("audit: {file: /dev/full}"));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("/dev/full").doesNotContain("Exception");
  }

  @Test
  void givesUpBeforeTheHostDoes() throws IOException {
    try (PipedOutputStream silent = new PipedOutputStream()) {
      assertThat(Run.of(new PipedInputStream(silent), "hook", "--timeout", 1))
          .isEqualTo(Run.failure("no answer within 1 second"));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--pack",
        "--pack other",
        "--plain",
        "file",
        "--timeout 0",
        "--timeout x",
        "--repair --repair"
      })
  void badUsageBlocks(String options) {
    Run run = Run.of(event("t", "{}"), (Object[]) ("hook " + options).split(" "));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void bothParsersReadTheSameOptions() throws IOException {
    Path config = config("policy: {requireApproval: {tools: [send_email]}}");
    String[] usual = {
      "hook",
      "--tools",
      tools.toString(),
      "--config",
      config.toString(),
      "--pack",
      "native",
      "--timeout",
      "99",
      "--repair"
    };
    String[] other = {
      "hook", "--tools=" + tools, "--config=" + config, "--pack=native", "--timeout=99", "--repair"
    };

    assertThat(HookCommand.parse(Streams.standard(), usual)).isPresent();
    assertThat(HookCommand.parse(Streams.standard(), other)).isEmpty();
    for (String input : List.of(REPAIRABLE, event("Write", "{}"))) {
      assertThat(Run.of(input, (Object[]) usual))
          .isEqualTo(Run.of(input, (Object[]) other))
          .matches(run -> !run.out().isEmpty());
    }
  }

  @Test
  void processesShareOneAuditLog() throws Exception {
    Path config = config("audit: {file: audit.jsonl, timeout: 5m}\npacks: [native]");
    List<Process> hooks = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      hooks.add(
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-XX:TieredStopAtLevel=1",
                  "-cp",
                  System.getProperty("java.class.path"),
                  Main.class.getName(),
                  "hook",
                  "--timeout",
                  "300",
                  "--config",
                  config.toString())
              .start());
    }
    for (Process hook : hooks) {
      try (OutputStream in = hook.getOutputStream()) {
        in.write(event("Write", "{}").getBytes(UTF_8));
      }
    }

    for (Process hook : hooks) {
      assertThat(new String(hook.getInputStream().readAllBytes(), UTF_8))
          .contains("⚠️ Invalid Write call.");
      assertThat(hook.getErrorStream())
          .asString(UTF_8)
          .doesNotContain("tool_validation_failed", "SLF4J");
      assertThat(hook.waitFor()).isZero();
    }
    assertThat(Files.readAllLines(folder.resolve("audit.jsonl")))
        .hasSize(3)
        .allSatisfy(
            line ->
                assertThat(Json.write(Json.parse(line)))
                    .contains("\"write\"", "\"session-1\"", "\"call-1\"", "\"reviewer\""));
  }

  @Test
  void aBudgetOutlivesOneCallThroughRedis() throws IOException {
    int port = freePort();
    Path config =
        config(
            "policy: {budgets: [{calls: 1}]}\nstateStore: redis://127.0.0.1:"
                + port
                + "?timeoutMillis=30000");
    Function<String, List<String>> decisionIn =
        session ->
            Run.of(event("t", "{}").replace("session-1", session), "hook", "--config", config)
                .each("/hookSpecificOutput/permissionDecision");
    RedisServer redis = RedisServer.newRedisServer().port(port).setting("save \"\"").build();
    redis.start();
    try {
      assertThat(decisionIn.apply("first")).isEmpty();
      assertThat(decisionIn.apply("first")).containsExactly("deny");
      assertThat(decisionIn.apply("second")).isEmpty();
    } finally {
      redis.stop();
    }
    assertThat(decisionIn.apply("without Redis")).containsExactly("deny");
  }

  @Test
  void theRehearsalRunsToItsEnd() throws IOException {
    HookRehearsal.rehearse(folder);

    assertThat(Files.readString(folder.resolve("audit.jsonl")))
        .containsIgnoringCase("\"allow\"")
        .containsIgnoringCase("\"retry\"")
        .containsIgnoringCase("\"ask\"");
  }

  private static int freePort() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return free.getLocalPort();
    }
  }

  private static String decision(String tool, Path config) {
    Run run = Run.of(event(tool, "{}"), "hook", "--config", config);
    assertThat(run.status()).isZero();
    return String.join("", run.each("/hookSpecificOutput/permissionDecision"));
  }

  private static String event(String tool, String input) {
    return """
        {"hook_event_name":"PreToolUse","session_id":"session-1","tool_use_id":"call-1","agent_id":"a1",
         "agent_type":"reviewer","effort":{"level":"high"},"tool_name":"%s","tool_input":%s}
        """
        .formatted(tool, input);
  }

  private static Run reply(String fields) {
    return new Run(
        0, "{\"hookSpecificOutput\":{\"hookEventName\":\"PreToolUse\"," + fields + "}}\n", "");
  }

  private Path config(String yaml) throws IOException {
    return Files.writeString(folder.resolve("config.yaml"), "version: 1\n" + yaml);
  }
}
