package dev.toolguardrails.composio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads tool definitions from Composio's API, and opens sessions that run tools. It keeps nothing;
 * {@link ComposioCatalog} does. Immutable and thread-safe.
 *
 * <p>The API key is sent only to the base URL, since no redirect is followed, and is in no message.
 * The methods that take slugs throw {@link IllegalArgumentException} for text that cannot be one.
 * This client has not been run against the live service.
 */
public final class ComposioClient {
  private static final int PAGE_SIZE = 200;
  private static final int MOST_PAGES = 500;

  /** Keeps a URL well under the 8 KB that servers commonly allow. */
  private static final int SLUGS_PER_REQUEST = 30;

  private static final String LATEST = "latest";

  private record Page(List<ToolDefinition> tools, String nextCursor) {}

  private final Transport transport;
  private final Retries retries;
  private final Map<String, String> versions;

  private ComposioClient(Builder builder) {
    HttpClient http = builder.http == null ? HttpClient.newHttpClient() : builder.http;
    transport = new Transport(http, builder.baseUrl, builder.apiKey, builder.timeout);
    retries = new Retries(builder.retries, builder.sleeper);
    versions = new TreeMap<>(builder.versions);
  }

  /** Starts a client. By convention the key is in the variable {@code COMPOSIO_API_KEY}. */
  public static Builder builder(String apiKey) {
    return new Builder(apiKey);
  }

  /**
   * Every tool of a toolkit, deprecated ones too.
   *
   * @throws IOException if any page cannot be had; a part of the list is never returned
   */
  public ToolSet toolkit(String slug) throws IOException {
    return ToolSet.of(list("toolkit_slug=" + Slugs.toolkit(slug)));
  }

  /**
   * The tools with these slugs, without those that Composio does not know.
   *
   * @throws IOException if any page cannot be had
   */
  public ToolSet tools(Collection<String> slugs) throws IOException {
    List<String> wanted = slugs.stream().map(Slugs::tool).distinct().toList();
    List<ToolDefinition> tools = new ArrayList<>();
    for (int from = 0; from < wanted.size(); from += SLUGS_PER_REQUEST) {
      List<String> some = wanted.subList(from, Math.min(wanted.size(), from + SLUGS_PER_REQUEST));
      tools.addAll(list("tool_slugs=" + String.join(",", some)));
    }
    return ToolSet.of(tools);
  }

  /**
   * The tool with this slug, or empty if Composio does not know it.
   *
   * @throws IOException if there is no answer either way
   */
  public Optional<ToolDefinition> tool(String slug) throws IOException {
    String name = Slugs.tool(slug);
    String query = "version=" + encode(versionOf(name));
    try {
      return Optional.of(
          retries.run(() -> transport.get("/tools/" + name, query, ComposioClient::definition)));
    } catch (RequestFailure e) {
      if (e.isNotFound()) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /**
   * Opens a session in which a user's agent runs the tools of these toolkits, over MCP. Its
   * workbench is off, since code that runs there escapes every rule about single tools.
   *
   * @param userId your own id for the user, under which Composio keeps their connected accounts
   * @throws IOException if Composio opens none
   */
  public ComposioSession openSession(String userId, String... toolkits) throws IOException {
    Require.that(toolkits.length > 0, "name at least one toolkit, such as gmail");
    ObjectNode body = Json.object().put("user_id", Require.text(userId, "userId"));
    Stream.of(toolkits)
        .map(Slugs::toolkit)
        .forEach(body.putObject("toolkits").putArray("enable")::add);
    body.putObject("workbench").put("enable", false);
    return post(ComposioSession.PATH, body, answer -> new ComposioSession(this, answer));
  }

  <T> T post(String path, JsonNode body, Function<JsonNode, T> reader) throws IOException {
    return retries.run(() -> transport.post(path, body, reader));
  }

  private List<ToolDefinition> list(String filter) throws IOException {
    String first = filter + "&include_deprecated=true&limit=" + PAGE_SIZE + listVersions();
    List<ToolDefinition> tools = new ArrayList<>();
    Set<String> cursors = new HashSet<>();
    String cursor = "";
    do {
      if (!cursors.add(cursor)) {
        throw new IOException("the list for " + filter + " never ends: a cursor came twice");
      }
      if (cursors.size() > MOST_PAGES) {
        throw new IOException("the list for " + filter + " has over " + MOST_PAGES + " pages");
      }
      String query = cursor.isEmpty() ? first : first + "&cursor=" + encode(cursor);
      Page page = retries.run(() -> transport.get("/tools", query, ComposioClient::page));
      tools.addAll(page.tools());
      cursor = page.nextCursor();
    } while (!cursor.isEmpty());
    return tools;
  }

  /** Always said, because version 3 of the API otherwise serves its oldest definitions. */
  private String listVersions() {
    if (versions.isEmpty()) {
      return "&toolkit_versions=" + LATEST;
    }
    return versions.entrySet().stream()
        .map(
            pin ->
                "&"
                    + encode("toolkit_versions[" + pin.getKey() + "]")
                    + "="
                    + encode(pin.getValue()))
        .collect(joining());
  }

  /** A tool's slug starts with its toolkit's; of two that fit, the longer is meant. */
  private String versionOf(String tool) {
    return versions.entrySet().stream()
        .filter(pin -> tool.startsWith(Slugs.tool(pin.getKey()) + "_"))
        .max(Comparator.comparingInt(pin -> pin.getKey().length()))
        .map(Map.Entry::getValue)
        .orElse(LATEST);
  }

  private static Page page(JsonNode page) {
    Require.that(page.path("items").isArray(), "a page must have a list of \"items\"");
    List<ToolDefinition> tools = new ArrayList<>();
    page.path("items").forEach(item -> tools.add(definition(item)));
    return new Page(tools, page.path("next_cursor").asText(""));
  }

  private static ToolDefinition definition(JsonNode item) {
    Require.that(item.path("slug").isTextual(), "a tool must have a \"slug\"");
    List<ToolDefinition> read = ToolSet.parse(Json.write(item)).definitions();
    Require.that(read.size() == 1, "a tool must not be a list of tools");
    return read.get(0);
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8);
  }

  /**
   * Builds a {@link ComposioClient}. Each method throws {@link IllegalArgumentException} for a
   * value that makes no sense. Not thread-safe.
   */
  public static final class Builder {
    private final String apiKey;
    private final Map<String, String> versions = new HashMap<>();
    private String baseUrl = "https://backend.composio.dev/api/v3.1";
    private Duration timeout = Duration.ofSeconds(30);
    private int retries = 2;
    private Retries.Sleeper sleeper = time -> Thread.sleep(time.toMillis());
    private @Nullable HttpClient http;

    private Builder(String apiKey) {
      this.apiKey = Require.text(apiKey, "apiKey").strip();
      // The HTTP client would refuse such a key too, and quote it.
      Require.that(
          this.apiKey.chars().allMatch(c -> c > ' ' && c < 0x7F),
          "apiKey must be printable ASCII without spaces");
    }

    /** Sets what comes before {@code /tools}; https://backend.composio.dev/api/v3.1 by default. */
    public Builder baseUrl(URI url) {
      Require.that(
          ("https".equalsIgnoreCase(url.getScheme()) || "http".equalsIgnoreCase(url.getScheme()))
              && url.getHost() != null
              && url.getRawUserInfo() == null
              && url.getRawQuery() == null
              && url.getRawFragment() == null,
          "baseUrl must be an http or https URL with no user, query or fragment");
      baseUrl = url.toString().replaceFirst("/+$", "");
      return this;
    }

    /** Pins a toolkit to a version, such as {@code 20260518_00}; by default each is the latest. */
    public Builder version(String toolkit, String version) {
      versions.put(Slugs.toolkit(toolkit), Require.text(version, "version"));
      return this;
    }

    /** Sets how long one try may take, to the last byte of its answer; 30 seconds by default. */
    public Builder timeout(Duration longest) {
      timeout = Require.positive(longest, "timeout");
      return this;
    }

    /**
     * Sets how often a request is repeated, up to 10; 2 by default. That is done after status 408,
     * 409, 429 or 5xx and when the answer does not arrive whole. The wait grows from 0.5 to 8
     * seconds, or is what {@code Retry-After} asks for; if that is over a minute, the request
     * fails.
     */
    public Builder retries(int most) {
      retries = Require.between(most, 0, 10, "retries");
      return this;
    }

    /** Sets the HTTP client, for a proxy or your own trust store. It must not follow redirects. */
    public Builder httpClient(HttpClient client) {
      Require.that(
          client.followRedirects() == HttpClient.Redirect.NEVER,
          "the HTTP client must not follow redirects, which would carry the API key along");
      http = client;
      return this;
    }

    Builder sleeper(Retries.Sleeper other) {
      sleeper = other;
      return this;
    }

    /** Returns the client. It makes no request. */
    public ComposioClient build() {
      return new ComposioClient(this);
    }
  }
}
