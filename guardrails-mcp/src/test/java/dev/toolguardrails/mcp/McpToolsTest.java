package dev.toolguardrails.mcp;

import static dev.toolguardrails.mcp.Calls.names;
import static dev.toolguardrails.mcp.Calls.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.schema.ToolDefinition;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against a real SDK server in another process. */
@Timeout(240)
class McpToolsTest {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  @TempDir private Path directory;
  private Process httpServer;

  @AfterEach
  void stopServer() throws InterruptedException {
    if (httpServer != null) {
      httpServer.destroyForcibly().waitFor();
    }
  }

  private URI startHttp(int port) throws IOException {
    httpServer =
        new ProcessBuilder(ShopServer.command("http", String.valueOf(port), directory.toString()))
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    return URI.create(httpServer.inputReader().readLine());
  }

  private static McpTools.Builder stdio() {
    return McpTools.stdio(
            "shop", ShopServer.command("stdio", "A banner that is not JSON").toArray(String[]::new))
        .timeout(PATIENCE);
  }

  private static McpTools.Builder http(URI address) {
    return McpTools.http("shop", address).timeout(PATIENCE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void offersTheAllowedToolsInFullAndFollowsChanges(boolean overHttp) throws Exception {
    try (McpTools tools =
        (overHttp ? http(startHttp(0)) : stdio()).allow("order", "gro?", "fresh").connect()) {
      assertThat(names(tools)).containsExactly("order", "grow");
      ToolDefinition order = tools.tools().get("order").orElseThrow();
      assertThat(Json.parse(order.inputSchema())).isEqualTo(Json.parse(ShopServer.ORDER_SCHEMA));
      assertThat(order.server()).contains("shop");

      assertThat(run(tools, "order", "{'item':'grüner 🍵'}").text()).isEqualTo("ordered grüner 🍵");
      assertThat(run(tools, "order", "{'item':'tea','size':2}").status()).isEqualTo(Status.BLOCKED);
      assertThat(run(tools, "die", "{}").status()).isEqualTo(Status.BLOCKED);

      // Over HTTP the stream for notices opens in its own time, and the notice is sent only once.
      while (!names(tools).contains("fresh")) {
        assertThat(run(tools, "grow", "{}").text()).isEqualTo("grown");
        Thread.sleep(50);
      }
      assertThat(run(tools, "fresh", "{}").text()).isEqualTo("new");
    }
  }

  @Test
  void aProcessThatDiesMidCallIsUnknownAndIsStartedAgain() throws IOException {
    long pid;
    try (McpTools tools = stdio().allow("*").environment("SHOP_NAME", "corner").connect()) {
      GuardedExecutor executor = Calls.executor(tools).retries(2, Duration.ofMillis(1)).build();
      ToolCall fatal = Calls.call("die", "{}").build();
      String before = run(tools, "about", "{}").text();

      assertThat(executor.execute(fatal).text())
          .isEqualTo(
              "⚠️ The outcome of die is unknown: MCP server shop: its process ended. It may have taken effect, so find out before you repeat it.");
      assertThat(executor.execute(fatal).isRepeat()).isTrue();

      String after = run(tools, "about", "{}").text();
      assertThat(after)
          .isNotEqualTo(before)
          .as("its own variable, and not this process's")
          .endsWith(" null corner");
      pid = Long.parseLong(after.substring(0, after.indexOf(' ')));
    }
    ProcessHandle.of(pid).ifPresent(process -> process.onExit().join());
  }

  @ParameterizedTest
  @ValueSource(strings = {"die", "die_midway"})
  void anHttpServerThatDiesMidCallIsUnknownThenUnavailableThenBack(String tool) throws Exception {
    URI address = startHttp(0);
    try (McpTools tools = http(address).allow("*").connect()) {
      assertThat(run(tools, tool, "{}").status()).isEqualTo(Status.OUTCOME_UNKNOWN);
      httpServer.waitFor();
      assertThat(run(tools, "order", "{'item':'tea'}").text())
          .isEqualTo(
              "⚠️ order did not run: MCP server shop: it cannot be reached. You may send the same call again later.");

      startHttp(address.getPort());

      assertThat(run(tools, "order", "{'item':'tea'}").text()).isEqualTo("ordered tea");
    }
  }

  @Test
  void namesAServerThatCannotStart() {
    String java = ShopServer.command().get(0);

    assertThatThrownBy(
            McpTools.stdio("shop", directory.resolve("absent").toString()).allow("*")::connect)
        .isInstanceOf(IOException.class)
        .hasMessage("MCP server shop: it could not be started");
    assertThatThrownBy(
            McpTools.stdio("shop", java, "--version").allow("*").timeout(PATIENCE)::connect)
        .isInstanceOf(IOException.class)
        .hasMessage("MCP server shop: its process ended");
  }

  @Test
  void refusesASetUpThatIsWrongOrUnsafe() {
    Map<String, Callable<?>> mistakes =
        Map.of(
            "say which tools of shop to offer: allow(\"*\") for all", stdio()::connect,
            "a bearer token is for HTTP, not for a command", () -> stdio().bearerToken(() -> "t"),
            "the environment variable NO_SUCH_TOKEN is not set",
                () ->
                    http(URI.create("https://shop.invalid"))
                        .bearerTokenFromEnvironment("NO_SUCH_TOKEN"),
            "a bearer token is sent only over https://, or to this machine",
                () -> http(URI.create("http://shop.invalid")).bearerToken(() -> "t"),
            "the address must hold no user or password; use a bearer token",
                () -> http(URI.create("https://a:b@shop.invalid")),
            "the address must be an http:// or https:// URL with a host",
                () -> http(URI.create("shop.invalid/mcp")),
            "a server's name must be letters, digits and _.- with no double underscore, but is a__b",
                () -> McpTools.stdio("a__b", "x"));

    mistakes.forEach(
        (message, mistake) ->
            assertThatIllegalArgumentException().isThrownBy(mistake::call).withMessage(message));
  }
}
