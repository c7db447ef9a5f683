package dev.toolguardrails.composio;

import static dev.toolguardrails.composio.LocalComposio.KEY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComposioSessionTest {
  private static final String OPENED = "{'session_id':'%s','mcp':{'type':'http','url':'%s'}}";

  private final LocalComposio server = new LocalComposio();
  private final ComposioClient client = server.client().build();

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void opensASessionWithoutAWorkbenchAndLinksAnAccount() throws IOException {
    server
        .answer(503, "")
        .answer(201, OPENED.formatted("trs_1", "https://mcp.invalid/trs_1/mcp"))
        .answer(201, "{'redirect_url':'https://connect.invalid/abc'}");

    ComposioSession session = client.openSession("ann", "Gmail", "slack");

    assertThat(session.id()).isEqualTo("trs_1");
    assertThat(session.mcpAddress()).hasToString("https://mcp.invalid/trs_1/mcp");
    assertThat(session.link("gmail")).hasToString("https://connect.invalid/abc");
    assertThat(server.requests).endsWith("/tool_router/session", "/tool_router/session/trs_1/link");
    assertThat(server.bodies)
        .endsWith(
            "{'user_id':'ann','toolkits':{'enable':['gmail','slack']},'workbench':{'enable':false}}",
            "{'toolkit':'gmail'}");
    assertThat(server.keys).containsOnly(KEY);
  }

  @ParameterizedTest
  @CsvSource({
    "../keys, https://mcp.invalid, a session must have a \"session_id\"",
    "trs_1, http://mcp.invalid/mcp, \"mcp.url\" must be an https:// URL",
    "trs_1, http://localhost.invalid/mcp, \"mcp.url\" must be an https:// URL"
  })
  void refusesASessionThatWouldMisdirectTheKey(String id, String address, String fault) {
    server.answer(201, OPENED.formatted(id, address));

    assertThatIOException()
        .isThrownBy(() -> client.openSession("ann", "gmail"))
        .withMessage("POST %s/tool_router/session: unexpected answer: %s", server.url(), fault);
  }

  @Test
  void passesOnComposiosReasonWithoutTheKey() {
    server.answer(401, "{'error':{'message':'Bad key " + KEY + "'}}");

    assertThatIOException()
        .isThrownBy(() -> client.openSession("ann", "gmail"))
        .withMessage(
            "POST %s/tool_router/session: status 401: \"Bad key [API key]\"", server.url());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> client.openSession("ann"))
        .withMessage("name at least one toolkit, such as gmail");
  }
}
