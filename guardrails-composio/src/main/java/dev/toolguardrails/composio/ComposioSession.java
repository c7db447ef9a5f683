package dev.toolguardrails.composio;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Require;
import java.io.IOException;
import java.net.URI;
import java.util.regex.Pattern;

/**
 * A session in which Composio runs tools for one user; see {@link ComposioClient#openSession}.
 * Immutable and thread-safe.
 */
public final class ComposioSession {
  static final String PATH = "/tool_router/session";

  private static final Pattern SAFE_ADDRESS =
      Pattern.compile(
          "(?i)https://[^/@]+(/.*)?|http://(localhost|127(\\.\\d+){3}|\\[::1])(:\\d+)?(/.*)?");

  private final ComposioClient client;
  private final String id;
  private final URI mcpAddress;

  ComposioSession(ComposioClient client, JsonNode answer) {
    this.client = client;
    id = answer.path("session_id").asText("");
    Require.that(Slugs.isSlug(id), "a session must have a \"session_id\"");
    mcpAddress = address(answer.at("/mcp/url"), "mcp.url");
  }

  /** Composio's id for the session. */
  public String id() {
    return id;
  }

  /**
   * The session's streamable HTTP server, which needs the API key in the header {@code x-api-key}.
   * It is an HTTPS address, or one of this machine.
   */
  public URI mcpAddress() {
    return mcpAddress;
  }

  /**
   * The page at which the user connects their account for a toolkit, which they do once.
   *
   * @throws IOException if Composio gives none
   */
  public URI link(String toolkit) throws IOException {
    return client.post(
        PATH + "/" + id + "/link",
        Json.object().put("toolkit", Slugs.toolkit(toolkit)),
        answer -> address(answer.path("redirect_url"), "redirect_url"));
  }

  @Override
  public String toString() {
    return "ComposioSession[" + id + "]";
  }

  private static URI address(JsonNode value, String field) {
    String text = value.asText("");
    Require.that(SAFE_ADDRESS.matcher(text).matches(), '"' + field + "\" must be an https:// URL");
    return URI.create(text);
  }
}
