package dev.toolguardrails.composio;

import static dev.toolguardrails.composio.LocalComposio.KEY;
import static dev.toolguardrails.composio.LocalComposio.tool;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSet;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

class ComposioCatalogTest {
  private final LocalComposio server = new LocalComposio();
  private final ComposioClient client = server.client().retries(0).build();
  private final Logger logger = (Logger) LoggerFactory.getLogger(ComposioCatalog.class);
  private final ListAppender<ILoggingEvent> log = new ListAppender<>();
  private Instant now = Instant.EPOCH;

  @BeforeEach
  void listen() {
    log.start();
    logger.addAppender(log);
  }

  @AfterEach
  void stop() {
    logger.detachAppender(log);
    server.close();
  }

  @Test
  void loadsWhatIsListedAndAsksForNothingElse() {
    server.page(null, tool("GMAIL_A")).page(null, tool("SLACK_B"));

    ComposioCatalog catalog = catalog().toolkits("gmail").tools("slack_b", "SLACK_TYPO").build();

    assertThat(catalog.find("mcp__composio__gmail_a")).isPresent();
    assertThat(catalog.find("SLACK_B")).isPresent();
    assertThat(catalog.find("NOTION_C")).isEmpty();
    assertThat(server.requests).hasSize(2);
    assertThat(warnings()).containsExactly("Composio does not know the tools [SLACK_TYPO]");
  }

  @Test
  void warnsOfAToolkitWithNoTools() {
    server.page(null);

    catalog().toolkits("gmial").build();

    assertThat(warnings())
        .containsExactly(
            "Composio lists no tools for the toolkit gmial; check its slug and version");
  }

  @Test
  void looksUpEachSlugOnceWhateverItsSpelling() {
    server.answer(200, tool("GMAIL_A"));
    ComposioCatalog catalog = catalog().lookUpOnDemand().build();

    for (String name : List.of("gmail_a", "GMAIL_A", "mcp__rube__Gmail_A")) {
      assertThat(catalog.find(name)).isPresent();
    }

    assertThat(server.requests).containsExactly("/tools/GMAIL_A?version=latest");
  }

  @Test
  void remembersAMissForAWhile() {
    server.answer(404, "").answer(200, tool("NEW_TOOL"));
    ComposioCatalog catalog = catalog().lookUpOnDemand().build();

    assertThat(catalog.find("NEW_TOOL")).isEmpty();
    now = now.plusSeconds(299);
    assertThat(catalog.find("NEW_TOOL")).isEmpty();
    now = now.plusSeconds(1);
    assertThat(catalog.find("NEW_TOOL")).isPresent();
    assertThat(warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "..", "../auth_configs", "A?x=1", "A B", "A%2F", "É"})
  void sendsNoNameThatIsNotASlug(String name) {
    assertThat(catalog().lookUpOnDemand().build().find(name)).isEmpty();
    assertThat(server.requests).isEmpty();
  }

  @Test
  void servesWhatIsCachedThroughAnOutageAndThenRefreshes() {
    server.page(null, tool("GMAIL_A")).answer(500, "{'message':'Down for " + KEY + "'}");
    server.page(null, tool("GMAIL_B"));
    ComposioCatalog catalog = catalog().toolkits("gmail").build();

    now = now.plus(Duration.ofHours(1));
    assertThat(catalog.find("GMAIL_A")).isPresent();
    assertThat(catalog.find("GMAIL_A")).isPresent();
    assertThat(warnings())
        .containsExactly(
            "Cannot load the toolkit gmail from Composio, so the cached definitions stay in use:"
                + " GET %s/tools: status 500: \"Down for [API key]\"".formatted(server.url()));

    now = now.plusSeconds(30);
    assertThat(catalog.find("GMAIL_B")).isPresent();
    assertThat(catalog.find("GMAIL_A")).isEmpty();
  }

  @Test
  void withNothingCachedTheCuratedRulesStillApply() {
    server.answer(503, "");
    Guardrails guard =
        Guardrails.builder()
            .pack(ToolPack.named("composio"))
            .catalog(catalog().toolkits("gmail").lookUpOnDemand().build())
            .build();

    assertThat(guard.check(Batches.of("GMAIL_SEND_EMAIL", "{}")).outcome())
        .isEqualTo(Outcome.RETRY);
    assertThat(guard.check(Batches.of("GMAIL_FETCH_EMAILS", "{}")).isAllowed()).isTrue();
    assertThat(server.requests).hasSize(1);
    assertThat(warnings())
        .containsExactly(
            "Cannot load the toolkit gmail from Composio, so saved definitions and curated rules"
                + " alone apply: GET %s/tools: status 503".formatted(server.url()));
  }

  @Test
  void aDefinitionThatWasLookedUpChecksAnInnerCall() {
    server.answer(404, "").answer(200, tool("TRELLO_ADD_CARD", "list_id"));
    Guardrails guard =
        Guardrails.builder()
            .pack(ToolPack.named("composio"))
            .catalog(catalog().lookUpOnDemand().build())
            .build();

    assertThat(guard.check(Batches.of("TRELLO_ADD_CARD", "{}")).violations())
        .extracting(Violation::path)
        .containsExactly("/tools/0/arguments/list_id");
    assertThat(guard.check(Batches.of("TRELLO_ADD_CARD", "{'list_id':'1'}")).isAllowed()).isTrue();
  }

  @Test
  void savedDefinitionsStandInUntilComposioAnswers() {
    server.answer(500, "").page(null, tool("GMAIL_A", "live"));
    ToolSet saved =
        ToolSet.parse("[{\"slug\":\"GMAIL_A\",\"inputParameters\":{\"title\":\"saved\"}}]");
    ComposioCatalog catalog = catalog().toolkits("gmail").saved(saved).build();

    assertThat(catalog.find("GMAIL_A").orElseThrow().inputSchema()).contains("saved");
    now = now.plusSeconds(30);
    assertThat(catalog.find("GMAIL_A").orElseThrow().inputSchema()).contains("live");
  }

  @Test
  void staysAwayAsLongAsRetryAfterAsks() {
    server.answer(429, "", "Retry-After", "120").answer(200, tool("B_B"));
    ComposioCatalog catalog = catalog().lookUpOnDemand().build();

    assertThat(catalog.find("A_A")).isEmpty();
    now = now.plusSeconds(119);
    assertThat(catalog.find("B_B")).isEmpty();
    now = now.plusSeconds(1);
    assertThat(catalog.find("B_B")).isPresent();
  }

  @Test
  void oneRefusedSlugDoesNotSwitchOffOtherLookUps() {
    server.answer(400, "").answer(200, tool("B_B"));
    ComposioCatalog catalog = catalog().lookUpOnDemand().build();

    assertThat(catalog.find("A_A")).isEmpty();
    assertThat(catalog.find("A_A")).isEmpty();
    assertThat(catalog.find("B_B")).isPresent();
  }

  @Test
  void aStaleDefinitionIsServedAtOnceAndRefreshedOnce() {
    List<Runnable> background = new ArrayList<>();
    server.page(null, tool("GMAIL_A"));
    ComposioCatalog catalog =
        catalog().scheduling(() -> now, background::add).toolkits("gmail").build();

    now = now.plus(Duration.ofDays(1));

    assertThat(catalog.find("GMAIL_A")).isPresent();
    assertThat(catalog.find("GMAIL_A")).isPresent();
    assertThat(background).hasSize(1);
  }

  @Test
  void aCheckStopsWaitingForASlowLookUpWhoseAnswerIsKept() {
    List<Runnable> background = new ArrayList<>();
    server.answer(200, tool("A_A"));
    ComposioCatalog catalog =
        catalog()
            .scheduling(() -> now, background::add)
            .lookUpOnDemand()
            .lookUpTimeout(Duration.ofMillis(1))
            .build();

    assertThat(catalog.find("A_A")).isEmpty();
    assertThat(catalog.find("B_B")).isEmpty();
    assertThat(warnings()).singleElement().asString().endsWith("no answer within 1 ms");

    background.forEach(Runnable::run);
    assertThat(catalog.find("A_A")).isPresent();
  }

  @Test
  @Timeout(60)
  void callersOfOneSlugShareOneRequest() throws Exception {
    server.halfOf(tool("A_A"), true);
    ComposioCatalog catalog =
        ComposioCatalog.builder(client)
            .lookUpOnDemand()
            .lookUpTimeout(Duration.ofMinutes(1))
            .build();
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Future<Optional<ToolDefinition>>> found =
        IntStream.range(0, 8).mapToObj(i -> threads.submit(() -> catalog.find("A_A"))).toList();
    threads.shutdown();

    server.release();

    for (Future<Optional<ToolDefinition>> each : found) {
      assertThat(each.get()).isPresent();
    }
    assertThat(server.requests).hasSize(1);
  }

  /** A catalogue on the test's clock, whose refreshes run at once on the caller's thread. */
  private ComposioCatalog.Builder catalog() {
    return ComposioCatalog.builder(client).scheduling(() -> now, Runnable::run);
  }

  private List<String> warnings() {
    return log.list.stream().map(ILoggingEvent::getFormattedMessage).toList();
  }
}
