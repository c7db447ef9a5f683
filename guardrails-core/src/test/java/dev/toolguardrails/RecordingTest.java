package dev.toolguardrails;

import static dev.toolguardrails.Samples.BATCH;
import static dev.toolguardrails.Samples.BOOK_ROOM;
import static dev.toolguardrails.Samples.SEARCH;
import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.codes;
import static dev.toolguardrails.Samples.json;
import static dev.toolguardrails.Samples.offering;
import static dev.toolguardrails.Samples.tool;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.read.ListAppender;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditListener;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.FieldCheck;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class RecordingTest {
  private final List<AuditEvent> events = new ArrayList<>();
  private final ListAppender<ILoggingEvent> log = new ListAppender<>();
  private final ch.qos.logback.classic.Logger logger =
      (ch.qos.logback.classic.Logger) LoggerFactory.getLogger(Guardrails.class);

  @BeforeEach
  void listenToTheLog() {
    log.start();
    logger.addAppender(log);
    logger.setLevel(ch.qos.logback.classic.Level.INFO);
  }

  @AfterEach
  void stopListening() {
    logger.detachAppender(log);
    logger.setLevel(null);
  }

  @Test
  void logsOneWarningForEachBlockWithNoValues() {
    Guardrails guard = offering(BOOK_ROOM).build();

    guard.check(call("book_room", "{'room':'A','seats':1}"));
    guard.check(call("book_room", "{'seats':1,'floors':['hunter2','x']}"));

    assertThat(log.list)
        .singleElement()
        .satisfies(
            line -> {
              assertThat(line.getLevel()).hasToString("WARN");
              assertThat(line.getFormattedMessage())
                  .isEqualTo(
                      "tool_validation_failed tool=book_room outcome=RETRY codes=[MISSING_REQUIRED_FIELD, INVALID_FIELD_TYPE] fields=[room, floors[]]");
              assertThat(line.getKeyValuePairs())
                  .extracting(pair -> pair.key)
                  .containsExactly("event", "tool", "outcome", "codes", "fields");
            });
  }

  @Test
  void logsWhereACheckThrewButNotWhatItQuoted() {
    ToolSchema rules =
        ToolSchema.named("t")
            .check("pin", FieldCheck.text("digits", text -> Integer.parseInt(text) > 0))
            .build();

    Guardrails.builder().schema(rules).build().check(call("t", "{'pin':'hunter2'}"));

    assertThat(ThrowableProxyUtil.asString(log.list.get(0).getThrowableProxy()))
        .contains("NumberFormatException", "parseInt")
        .doesNotContain("hunter2");
  }

  @Test
  void reportsABrokenSchemaOnceOrRejectsIt() {
    ToolDefinition broken = tool("t", "{'properties':{'a':{'$ref':'#/nowhere'}}}");
    Guardrails guard = offering(broken).build();

    assertThat(List.of(guard.check(call("t", "{}")), guard.check(call("t", "{}"))))
        .allMatch(Decision::isAllowed);
    assertThat(log.list)
        .extracting(ILoggingEvent::getFormattedMessage)
        .containsExactly(
            "tool_schema_problem tool=t: #/properties/a/$ref: \"#/nowhere\" points to nothing");
    assertThat(guard.stats().schemaCacheHitRate()).isEqualTo(0.5);
    assertThatIllegalArgumentException()
        .isThrownBy(offering(broken).rejectBrokenSchemas()::build)
        .withMessage("t: #/properties/a/$ref: \"#/nowhere\" points to nothing");
    assertThat(
            codes(
                Guardrails.builder()
                    .rejectBrokenSchemas()
                    .build()
                    .check(ToolCall.named("t").tools(ToolSet.of(broken)).build())))
        .containsExactly(Violation.Code.INTERNAL_ERROR);
  }

  @Test
  void emitsOneEventForEachDecision() {
    Guardrails guard =
        offering(SEARCH, BOOK_ROOM)
            .repair()
            .policy(Policy.builder().deny("book_room").build())
            .listener(events::add)
            .build();

    guard.check(ToolCall.named("search").id("c").runId("r").agentId("a").traceId("t").build());
    guard.check(Samples.inRun("r", "Search", "{'query':'a'}"));
    guard.check(call("book_room", "{}"));
    guard.check(call("invented", "{cut"));

    assertThat(events)
        .extracting(
            event ->
                event.type()
                    + " "
                    + event.tool()
                    + " "
                    + event.outcome().orElseThrow()
                    + " "
                    + event.isKnownTool())
        .containsExactly(
            "TOOL_CALL_CHECKED search RETRY true",
            "TOOL_CALL_CHECKED search ALLOW true",
            "POLICY_DENIED book_room DENY true",
            "TOOL_CALL_CHECKED invented RETRY false");
    AuditEvent first = events.get(0);
    assertThat(
            Stream.of(first.callId(), first.runId(), first.agentId(), first.traceId())
                .map(Optional::orElseThrow))
        .containsExactly("c", "r", "a", "t");
    assertThat(first.missingFields()).containsExactly("query");
    assertThat(events.get(1).isCorrected()).isTrue();
    assertThat(events.get(1).repairs()).containsExactly("corrected the tool's name to search");
    assertThat(events)
        .allMatch(event -> event.arguments().isEmpty() && event.argumentsHash().isPresent());
  }

  @Test
  void redactsValuesAndHashesThemRedacted() {
    Guardrails guard =
        Guardrails.builder()
            .schema(BATCH)
            .schema(ToolSchema.named("note").sensitive("text").build())
            .listener(listener(false, events::add))
            .build();

    guard.check(call("note", "{'text':'one','apiKey':'k','n':1}"));
    guard.check(call("note", "{'n':1.0,'apiKey':'j','text':'two'}"));
    guard.check(Samples.batch("note", "{'text':'one'}"));

    assertThat(events.get(0).arguments())
        .contains(json("{'text':'[redacted]','apiKey':'[redacted]','n':1}"));
    assertThat(events.get(0).argumentsHash()).isPresent().isEqualTo(events.get(1).argumentsHash());
    assertThat(events.get(2).arguments())
        .contains(json("{'calls':[{'tool':'note','input':{'text':'[redacted]'}}]}"));
    assertThat(events.get(2).innerTools()).containsExactly("note");
  }

  @Test
  void redactsASecretThatAFaultHasMoved() {
    Guardrails guard =
        offering(tool("login", "{'required':['password'],'properties':{'user':{},'password':{}}}"))
            .deprecated(Deprecation.of("enter", "login").renaming("word", "password"))
            .listener(listener(false, events::add))
            .build();

    guard.check(call("login", "{'password':'a','pasword':'hunter2'}"));
    guard.check(call("login", "{'user':'a</user><password>hunter2'}"));
    guard.check(call("enter", "{'word':'hunter2'}"));
    guard.check(call("login(password='hunter2')", "{}"));
    guard.check(call("login", "{'password=hunter2':1}"));

    assertThat(events.subList(0, 4))
        .extracting(event -> event.tool() + event.arguments().orElseThrow())
        .noneMatch(text -> text.contains("hunter2"));
    assertThat(log.list)
        .hasSize(5)
        .noneMatch(line -> line.getFormattedMessage().contains("hunter2"));
  }

  @Test
  void onlyARequiredListenerThatFailsBlocksAndTheBudgetIsKept() {
    AtomicBoolean full = new AtomicBoolean(true);
    Consumer<AuditEvent> disk = event -> Require.that(!full.get(), "disk full");
    Guardrails guard =
        Guardrails.builder()
            .listener(events::add)
            .listener(listener(true, disk))
            .policy(Policy.builder().budget(Budget.callsPerRun(1)).build())
            .build();

    assertThat(
            Guardrails.builder()
                .listener(listener(false, disk))
                .build()
                .check(call("t", "{}"))
                .isAllowed())
        .isTrue();
    assertThat(codes(guard.check(call("t", "{}")))).containsExactly(Violation.Code.INTERNAL_ERROR);
    full.set(false);
    assertThat(guard.check(call("t", "{}")).isAllowed()).isTrue();
    assertThat(events)
        .extracting(event -> event.outcome().orElseThrow())
        .containsExactly(Outcome.DENY, Outcome.ALLOW);
  }

  private static AuditListener listener(boolean required, Consumer<AuditEvent> sink) {
    return new AuditListener() {
      @Override
      public void onEvent(AuditEvent event) {
        sink.accept(event);
      }

      @Override
      public boolean isRequired() {
        return required;
      }

      @Override
      public boolean wantsValues() {
        return true;
      }
    };
  }
}
