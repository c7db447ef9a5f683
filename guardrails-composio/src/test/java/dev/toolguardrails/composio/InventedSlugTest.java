package dev.toolguardrails.composio;

import static dev.toolguardrails.composio.LocalComposio.tool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSet;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A slug that Composio says it does not know is blocked, and no other. */
class InventedSlugTest {
  private static final String NOT_FOUND = "{'error':{'message':'Tool not found','status':404}}";
  private static final String INVENTED = "GMAIL_FETCH_EMAIL";
  private static final String REAL = "GMAIL_FETCH_EMAILS";

  private final LocalComposio server = new LocalComposio();
  private Instant now = Instant.EPOCH;
  private final ComposioCatalog.Builder builder =
      ComposioCatalog.builder(server.client().retries(0).build())
          .scheduling(() -> now, Runnable::run)
          .lookUpOnDemand();

  @AfterEach
  void stop() {
    server.close();
  }

  private Guardrails guard() {
    return Guardrails.builder()
        .pack(ToolPack.named("composio"))
        .tools(ToolSet.of(ToolDefinition.named(Batches.BATCH).build()))
        .catalog(builder.build())
        .build();
  }

  private List<String> alternatives(String name) {
    return builder.build().alternatives(name).orElseThrow().definitions().stream()
        .map(ToolDefinition::name)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {INVENTED, "gmail_fetch_email", "mcp__composio__" + INVENTED})
  void isBlockedWithSuggestionsFromItsToolkit(String slug) {
    server.answer(404, NOT_FOUND).page(null, tool(REAL, "query"), tool("GMAIL_GET_DRAFT"));
    Guardrails guard = guard();

    Decision decision = guard.check(Batches.of(slug, "{'query':'tea'}"));

    assertThat(decision.outcome()).isEqualTo(Outcome.RETRY);
    assertThat(decision.violations())
        .extracting(Violation::code)
        .containsExactly(Violation.Code.UNKNOWN_TOOL);
    assertThat(decision.systemMessage()).contains(REAL);
    assertThat(guard.check(Batches.of(REAL, "{'query':'tea'}")).isAllowed()).isTrue();
    assertThat(server.requests)
        .hasSize(2)
        .last()
        .asString()
        .startsWith("/tools?toolkit_slug=gmail&");
  }

  @Test
  void findsAToolkitOfTwoWordsAndSuggestsNothingDeprecated() {
    server
        .answer(404, NOT_FOUND)
        .answer(404, NOT_FOUND)
        .page(null, tool("GOOGLE_MAPS_FIND"), "{'slug':'GOOGLE_MAPS_OLD','is_deprecated':true}");

    assertThat(alternatives("GOOGLE_MAPS_SEARCH")).containsExactly("GOOGLE_MAPS_FIND");
  }

  @Test
  void usesAToolkitThatIsAlreadyLoaded() {
    server.page(null, tool(REAL)).answer(404, NOT_FOUND);
    builder.toolkits("gmail");

    assertThat(alternatives(INVENTED)).containsExactly(REAL);
    assertThat(server.requests).hasSize(2);
  }

  @Test
  void anInventedToolkitGetsTheToolsThatAreKnown() {
    server.answer(404, NOT_FOUND).page(null);
    builder.saved(ToolSet.of(ToolDefinition.named(REAL).build()));

    assertThat(alternatives("EMAIL_FETCH")).containsExactly(REAL);
  }

  @Test
  void isBlockedEvenIfItsToolkitCannotBeListed() {
    server.answer(404, NOT_FOUND).answer(503, "");

    assertThat(guard().check(Batches.of(INVENTED, "{}")).outcome()).isEqualTo(Outcome.RETRY);
  }

  @ParameterizedTest
  @CsvSource({"503,''", "429,''", "401,''", "400,''", "404,<html>No such page</html>"})
  void passesWhereComposioHasNotSaidSo(int status, String body) {
    server.answer(status, body);

    assertThat(guard().check(Batches.of(INVENTED, "{}")).isAllowed()).isTrue();
  }

  @Test
  void anOldMissDoesNotCountInAnOutage() {
    server.answer(404, NOT_FOUND).page(null, tool(REAL)).answer(503, "");
    Guardrails guard = guard();
    assertThat(guard.check(Batches.of(INVENTED, "{}")).isAllowed()).isFalse();

    now = now.plusSeconds(300);

    assertThat(guard.check(Batches.of(INVENTED, "{}")).isAllowed()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COMPOSIO_MULTI_EXECUTE_TOOL",
        "COMPOSIO_SEARCH_TOOLS",
        "RUBE_CREATE_PLAN",
        "LOCAL_CRM_FIND",
        "Bash",
        "get_tide",
        "mcp__slack__slack_post"
      })
  void sparesMetaToolsAndToolsOfOtherOrigin(String name) {
    server.answer(404, NOT_FOUND).page(null);
    ComposioCatalog catalog = builder.build();

    assertThat(catalog.find(name)).isEmpty();
    assertThat(catalog.alternatives(name)).isEmpty();
  }

  @Test
  void aSavedDefinitionOutweighsAMiss() {
    server.answer(404, NOT_FOUND);
    builder.saved(ToolSet.of(ToolDefinition.named(INVENTED).build()));

    assertThat(guard().check(Batches.of(INVENTED, "{}")).isAllowed()).isTrue();
  }
}
