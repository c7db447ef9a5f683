package dev.toolguardrails.examples.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComposioPageTest {
  private static final String PAGE = "composio.md";
  private static final String SAVED =
      """
      {"items": [{"slug": "GMAIL_GET_DRAFT", "input_parameters": {"required": ["draft_id"]}}]}
      """;

  @TempDir Path folder;

  @Test
  void showsTheRealMessageForABatch() throws IOException {
    Guardrails guard = Guardrails.builder().pack(ToolPack.named("composio")).build();

    Decision decision =
        guard.check(batch(inner("COMPOSIO_SEARCH_WEB", "query"), inner("GMAIL_SEND_EMAIL", "to")));

    assertThat(page()).contains("```text\n" + decision.systemMessage() + "\n```");
  }

  @Test
  void countsTheOldSlugs() throws IOException {
    assertThat(page())
        .contains("| " + ToolPack.named("composio").deprecations().size() + " old slugs |");
  }

  @Test
  void relaxesTheEmailRuleInAFile() throws IOException {
    Guardrails guard = GuardrailsConfig.read(YamlBlocks.save(PAGE, "without", folder)).build();

    assertThat(guard.check(batch(inner("GMAIL_SEND_EMAIL", "cc", "body"))).isAllowed()).isTrue();
    assertThat(guard.check(batch(inner("GMAIL_SEND_EMAIL", "cc"))).isAllowed()).isFalse();
    assertThat(guard.check(batch(inner("GMAIL_LIST_MESSAGES"))).isAllowed()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "GMAIL_SEND_EMAIL, DENY",
    "GOOGLESUPER_SEND_EMAIL, DENY",
    "COMPOSIO_REMOTE_WORKBENCH, DENY",
    "COMPOSIO_REMOTE_BASH_TOOL, DENY",
    "mcp__rube__RUBE_REMOTE_WORKBENCH, DENY",
    "RUBE_REMOTE_BASH_TOOL, DENY",
    "RUBE_EXECUTE_RECIPE, DENY",
    "COMPOSIO_EXECUTE_AGENT, DENY",
    "SLACK_ADD_REMOTE_FILE, ALLOW"
  })
  void theDenyListClosesEachWayHoweverItIsCalled(String slug, Outcome expected) throws IOException {
    Guardrails guard = GuardrailsConfig.read(YamlBlocks.save(PAGE, "deny", folder)).build();

    assertThat(
            Stream.of(
                ToolCall.of(slug, "{}"),
                batch(inner(slug)),
                ToolCall.of("COMPOSIO_EXECUTE_TOOL", inner(slug))))
        .map(call -> guard.check(call).outcome())
        .containsOnly(expected);
  }

  @Test
  void checksInnerCallsAgainstASavedFile() throws IOException {
    Path file = Files.writeString(folder.resolve("composio-tools.json"), SAVED);

    Guardrails guard =
        Guardrails.builder().pack(ToolPack.named("composio")).catalog(ToolSet.read(file)).build();

    assertThat(guard.check(batch(inner("GMAIL_GET_DRAFT", "draft_id"))).isAllowed()).isTrue();
    assertThat(guard.check(batch(inner("GMAIL_GET_DRAFT"))).isAllowed()).isFalse();
  }

  private static ToolCall batch(Object... calls) {
    return ToolCall.of("COMPOSIO_MULTI_EXECUTE_TOOL", Map.of("tools", List.of(calls)));
  }

  private static Map<String, Object> inner(String slug, String... fields) {
    Map<String, String> arguments =
        Stream.of(fields).collect(Collectors.toMap(field -> field, field -> "text"));
    return Map.of("tool_slug", slug, "arguments", arguments);
  }

  private static String page() throws IOException {
    return Files.readString(Path.of("../docs", PAGE));
  }
}
