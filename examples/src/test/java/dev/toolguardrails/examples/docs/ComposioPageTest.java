package dev.toolguardrails.examples.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.composio.ComposioCatalog;
import dev.toolguardrails.composio.ComposioClient;
import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
  void listsEveryRuleAndRename() throws IOException {
    ToolPack pack = ToolPack.named("composio");

    assertThat(page())
        .contains(pack.schemas().stream().map(rule -> "`" + rule.name() + "`").toList())
        .contains(pack.deprecations().stream().map(old -> "`" + old.name() + "`").toList());
  }

  @Test
  void relaxesTheEmailRuleInAFile() throws IOException {
    Guardrails guard = GuardrailsConfig.read(YamlBlocks.save(PAGE, "without", folder)).build();

    assertThat(guard.check(batch(inner("GMAIL_SEND_EMAIL", "cc", "body"))).isAllowed()).isTrue();
    assertThat(guard.check(batch(inner("GMAIL_SEND_EMAIL", "cc"))).isAllowed()).isFalse();
    assertThat(guard.check(batch(inner("GMAIL_LIST_MESSAGES"))).isAllowed()).isTrue();
  }

  @Test
  void relaxesTheEmailRuleInCode() {
    ToolPack pack = ToolPack.named("composio");
    ToolSchema email = pack.schema("GMAIL_SEND_EMAIL").toBuilder().optional("subject").build();
    Guardrails guard = Guardrails.builder().pack(pack).schema(email).build();

    assertThat(guard.check(ToolCall.of("GMAIL_SEND_EMAIL", "{}")).missingFields())
        .containsExactly("body", "recipient_email or to");
  }

  @Test
  void deniesTheWorkbenchInsideABatchToo() throws IOException {
    Guardrails guard = GuardrailsConfig.read(YamlBlocks.save(PAGE, "deny", folder)).build();

    assertThat(guard.check(batch(inner("COMPOSIO_REMOTE_WORKBENCH", "code_to_execute"))).outcome())
        .isEqualTo(Outcome.DENY);
  }

  @Test
  void checksInnerCallsAgainstASavedFile() throws IOException {
    Path file = Files.writeString(folder.resolve("composio-tools.json"), SAVED);

    Guardrails guard =
        Guardrails.builder().pack(ToolPack.named("composio")).catalog(ToolSet.read(file)).build();

    assertKnowsTheDefinition(guard);
  }

  @Test
  void checksInnerCallsAgainstTheListingApi() throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext(
        "/tools",
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write(SAVED.getBytes(UTF_8));
          exchange.close();
        });
    server.start();
    String apiKey = "test-key";
    URI baseUrl = URI.create("http://127.0.0.1:" + server.getAddress().getPort());
    try {
      ComposioClient client =
          ComposioClient.builder(apiKey).baseUrl(baseUrl).version("gmail", "20260518_00").build();
      ComposioCatalog catalog =
          ComposioCatalog.builder(client).toolkits("gmail").lookUpOnDemand().build();
      Guardrails guard =
          Guardrails.builder().pack(ToolPack.named("composio")).catalog(catalog).build();

      assertKnowsTheDefinition(guard);
    } finally {
      server.stop(0);
    }
  }

  private static void assertKnowsTheDefinition(Guardrails guard) {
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
