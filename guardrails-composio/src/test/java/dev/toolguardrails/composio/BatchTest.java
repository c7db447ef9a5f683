package dev.toolguardrails.composio;

import static dev.toolguardrails.composio.Batches.BATCH;
import static dev.toolguardrails.composio.Batches.call;
import static dev.toolguardrails.hook.Outcome.ALLOW;
import static dev.toolguardrails.hook.Outcome.ASK;
import static dev.toolguardrails.hook.Outcome.DENY;
import static dev.toolguardrails.hook.Outcome.RETRY;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.Limits;
import dev.toolguardrails.audit.AuditLog;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

/** Each call inside Composio's batch tool goes through the whole guard. */
class BatchTest {
  private static final String SEND = "GMAIL_SEND_EMAIL";
  private static final String EMAIL = "{'to':'a@example.com','subject':'Hi','body':'Hello'}";
  private static final String META_TOOL =
      """
      {"type": "object", "required": ["tools"], "properties": {
        "tools": {"type": "array", "items": {"type": "object", "properties": {
          "tool_slug": {"type": "string"}, "arguments": {"type": "object"}}}},
        "sync_response_to_workbench": {"type": "boolean"}}}
      """;

  private final Guardrails.Builder builder = Guardrails.builder().pack(ToolPack.named("composio"));

  @Test
  void oneBadCallBlocksTheBatch() {
    Decision decision =
        builder.build().check(Batches.of(SEND, EMAIL, SEND, "{'to':'b@example.com'}"));

    assertThat(decision.outcome()).isEqualTo(RETRY);
    assertThat(decision.systemMessage())
        .isEqualTo(
            """
            ⚠️ Invalid COMPOSIO_MULTI_EXECUTE_TOOL call.
            Call 2 of 2 (tools[1]): ⚠️ Invalid GMAIL_SEND_EMAIL call. Missing required fields: \
            subject, body. Example: {"recipient_email":"<FILL IN: recipient_email>",\
            "subject":"<FILL IN: subject>","body":"<FILL IN: body>"}
            None of the batch ran. Fix call 2 and send the whole batch again.\
            """);
  }

  @ParameterizedTest
  @CsvSource({"0, RETRY", "1, ALLOW", "50, ALLOW", "51, RETRY"})
  void aBatchHoldsOneToFiftyCalls(int calls, Outcome expected) {
    String[] batch =
        Stream.generate(() -> List.of(SEND, EMAIL))
            .limit(calls)
            .flatMap(List::stream)
            .toArray(String[]::new);

    assertThat(outcome(Batches.of(batch))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'tool_slug':'A_B','arguments':{},'account':'work'} | ALLOW
          {'tool_slug':'A_B'}                                 | RETRY
          {'tool_slug':'','arguments':{}}                     | RETRY
          {'arguments':{}}                                    | RETRY
          {'tool_slug':'A_B','arguments':'{}'}                | RETRY
          'A_B'                                               | RETRY
          """)
  void eachItemNeedsASlugAndAnObject(String item, Outcome expected) {
    assertThat(outcome(call(BATCH, "{'tools':[" + item + "],'sync_response_to_workbench':false}")))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {BATCH, "mcp__composio__" + BATCH, "mcp__rube__RUBE_MULTI_EXECUTE_TOOL"})
  void anInnerSlugIsNotUnknownWhereOnlyMetaToolsAreOnOffer(String name) {
    builder.tools(ToolSet.of(ToolDefinition.of(name, META_TOOL)));

    assertThat(
            outcome(
                Batches.of("TRELLO_ADD_CARD", "{'a':1}", SEND, EMAIL).toBuilder()
                    .name(name)
                    .build()))
        .isEqualTo(ALLOW);
    assertThat(outcome(Batches.of(SEND, "{}").toBuilder().name(name).build())).isEqualTo(RETRY);
    assertThat(outcome(call(SEND, EMAIL))).isEqualTo(RETRY);
  }

  @Test
  void anOldSlugInsideIsAnsweredWithTheNewOne() {
    builder.tools(ToolSet.of(ToolDefinition.of(BATCH, META_TOOL)));

    Decision decision =
        builder.build().check(Batches.of("SLACK_CHAT_POST_MESSAGE", "{'channel':'c','text':'Hi'}"));

    assertThat(decision.violations())
        .extracting(Violation::code)
        .containsExactly(Violation.Code.DEPRECATED_TOOL);
    assertThat(decision.systemMessage()).contains("SLACK_SEND_MESSAGE", "<FILL IN: channel>");
  }

  @Test
  void aDefinitionThatFlagsItselfDeprecatedOnlyWarns() {
    builder.catalog(ToolSet.parse("{\"slug\":\"OLD_TOOL\",\"is_deprecated\":true}"));

    Decision decision = builder.build().check(Batches.of("OLD_TOOL", "{}"));

    assertThat(decision.outcome()).isEqualTo(ALLOW);
    assertThat(decision.warnings()).singleElement().asString().contains("OLD_TOOL", "deprecated");
  }

  @Test
  void aRepairInsideReachesTheBatchThatRuns() {
    ToolCall merge =
        Batches.of("GITHUB_MERGE_A_PULL_REQUEST", "{'owner':'o','repo':'r','pull_number':'12'}");
    assertThat(outcome(merge)).isEqualTo(RETRY);

    Decision decision = builder.repair().build().check(merge);

    assertThat(decision.outcome()).isEqualTo(ALLOW);
    assertThat(decision.call().arguments().at("/tools/0/arguments/pull_number").isInt()).isTrue();
  }

  @Test
  void thePolicyReachesInsideEvenABatchInABatch() {
    builder.policy(Policy.builder().deny("gmail_send_*").requireApproval("GITHUB_*").build());

    assertThat(outcome(Batches.of("mcp__x__" + SEND, EMAIL))).isEqualTo(DENY);
    assertThat(outcome(Batches.of(BATCH, Batches.of(SEND, EMAIL).argumentsJson()))).isEqualTo(DENY);
    assertThat(outcome(Batches.of("GITHUB_STAR", "{}"))).isEqualTo(ASK);
  }

  @ParameterizedTest
  @ValueSource(strings = {"COMPOSIO_EXECUTE_TOOL", "mcp__composio__COMPOSIO_EXECUTE_TOOL"})
  void theToolThatRunsOneCallCarriesItThroughTheGuardToo(String tool) {
    String one = "{'tool_slug':'%s','arguments':%s}";
    assertThat(outcome(call(tool, one.formatted(SEND, EMAIL)))).isEqualTo(ALLOW);
    assertThat(outcome(call(tool, "{'tool_slug':'GMAIL_LIST_LABELS'}"))).isEqualTo(ALLOW);
    assertThat(outcome(call(tool, "{'tool_slug':'" + SEND + "'}"))).isEqualTo(RETRY);

    builder.policy(Policy.builder().deny(SEND).build());

    assertThat(outcome(call(tool, one.formatted(SEND, EMAIL)))).isEqualTo(DENY);
    assertThat(outcome(Batches.of(tool, one.formatted(SEND, EMAIL)))).isEqualTo(DENY);
  }

  @ParameterizedTest
  @EnumSource
  void aSecretInsideIsInNoMessageLogOrEvent(Level level, @TempDir Path folder) throws IOException {
    String secret = "hunter2-swordfish";
    String good = EMAIL.replace("Hello", secret);
    Path file = folder.resolve("audit.jsonl");
    Logger logger = (Logger) LoggerFactory.getLogger("dev.toolguardrails");
    ListAppender<ILoggingEvent> log = new ListAppender<>();
    log.start();
    logger.addAppender(log);
    logger.setLevel(ch.qos.logback.classic.Level.TRACE);
    List<Decision> decisions;
    try (AuditLog audit = AuditLog.builder(file).includeValues().build()) {
      Guardrails guard =
          builder
              .schema(ToolPack.named("composio").schema(SEND).toBuilder().sensitive("body").build())
              .policy(Policy.builder().deny("GITHUB_*").requireApproval("NOTION_*").build())
              .enforcement(Enforcement.of(level))
              .repair()
              .listener(audit)
              .build();
      decisions =
          Stream.of(
                  Batches.of(SEND, good),
                  Batches.of(SEND, "{'body':'" + secret + "'}"),
                  Batches.of(SEND, "{'body':{'" + secret + "':1}}"),
                  Batches.of(SEND, "'" + good.replace("'", "\\'") + "'"),
                  Batches.of(SEND, good, "GITHUB_STAR", "{}"),
                  Batches.of(SEND, good, "NOTION_SEARCH", "{}"),
                  Batches.of(SEND, good, "GMAIL_LIST_MESSAGES", "{'api_key':'" + secret + "'}"),
                  call(
                      BATCH, "{'tools':[{'tool_slug':'" + SEND + "','arguments':" + good + "},7]}"),
                  call(
                      "COMPOSIO_EXECUTE_TOOL",
                      "{'tool_slug':'" + SEND + "','arguments':{'body':'" + secret + "'}}"))
              .map(guard::check)
              .toList();
    } finally {
      logger.setLevel(null);
      logger.detachAppender(log);
    }

    assertThat(decisions.get(0).call().argumentsJson()).contains(secret);
    assertThat(decisions)
        .map(each -> each.withWarnings(each.systemMessage()) + each.violations() + each.repairs())
        .noneMatch(text -> text.contains(secret));
    assertThat(log.list)
        .map(line -> line.getFormattedMessage() + line.getKeyValuePairs())
        .isNotEmpty()
        .noneMatch(text -> text.contains(secret));
    assertThat(Files.readString(file)).contains("[redacted]").doesNotContain(secret);
  }

  @Test
  void aBlockedBatchUsesNoBudget() {
    Guardrails guard =
        builder.policy(Policy.builder().budget(Budget.callsPerTool(SEND, 2)).build()).build();

    assertThat(
            Stream.of(
                    Batches.of(SEND, EMAIL, SEND, "{}"),
                    Batches.of(SEND, EMAIL, SEND, EMAIL, SEND, EMAIL),
                    Batches.of(SEND, EMAIL, SEND, EMAIL),
                    call(SEND, EMAIL))
                .map(each -> guard.check(each).outcome()))
        .containsExactly(RETRY, DENY, ALLOW, DENY);
  }

  @Test
  void tagsSetTheRiskOnlyWhereTheyAreTrusted() {
    builder
        .catalog(ToolSet.parse("{\"slug\":\"GMAIL_LOOK\",\"tags\":[\"readOnlyHint\"]}"))
        .contract(ToolContract.named(BATCH).risk(Risk.READ).build())
        .policy(Policy.builder().readOnly().build());
    assertThat(outcome(Batches.of("GMAIL_LOOK", "{}"))).isEqualTo(DENY);

    builder.adjustPolicy(policy -> policy.trustHintsFrom("composio"));

    assertThat(outcome(Batches.of("GMAIL_LOOK", "{}"))).isEqualTo(ALLOW);
    assertThat(outcome(Batches.of("GMAIL_LOOK", "{}", SEND, EMAIL))).isEqualTo(DENY);
  }

  @Test
  void batchesNestOnlyToTheLimit() {
    builder.limits(Limits.defaults().withCallDepth(1));

    assertThat(
            builder
                .build()
                .check(Batches.of(BATCH, Batches.of(SEND, EMAIL).argumentsJson()))
                .violations())
        .extracting(Violation::code)
        .containsExactly(Violation.Code.INPUT_TOO_LARGE);
  }

  private Outcome outcome(ToolCall call) {
    return builder.build().check(call).outcome();
  }
}
