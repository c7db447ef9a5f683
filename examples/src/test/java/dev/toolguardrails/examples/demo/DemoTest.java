package dev.toolguardrails.examples.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DemoTest {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final List<JsonNode> requests = new CopyOnWriteArrayList<>();

  @Test
  void stockDoesHarmThatTheGuardPrevents() throws IOException {
    assertThat(run()).isZero();

    String[] parts = out.toString(UTF_8).split("=== With the guard ===");
    assertThat(parts[0]).startsWith("The model is scripted").contains("no such tool exists");
    assertThat(effects(parts[0]))
        .containsExactly(
            "created outbox/1.eml: \"To: team@example.com\\nSubject: Release\\n\\nnull\"",
            "overwrote plan.txt: \"\"");
    assertThat(effects(parts[1]))
        .containsExactly(
            "none",
            "created outbox/1.eml: \"To: team@example.com\\nSubject: Release\\n\\nIt moves to Friday.\"",
            "none",
            "overwrote plan.txt: \"Release on Friday.\"",
            "none",
            "created todo.txt: \"Tag the release.\"");
    assertThat(parts[1])
        .contains(
            "⚠️ Invalid send_email call. Missing required fields: body.",
            "{\"to\":\"team@example.com\",\"subject\":\"Release\",\"body\":\"<FILL IN: body>\"}",
            "{\"file_path\":\"todo.txt\",\"content\":\"Tag the release.\"}")
        .doesNotContain("If this is what you meant");
  }

  @Test
  void usesAnOpenAiCompatibleServer() throws IOException {
    assertThat(runAgainst(200, "{\"file_path\":\"plan.txt\",\"content\":\"\"}")).isZero();

    assertThat(requests)
        .hasSize(12)
        .allSatisfy(request -> assertThat(request.path("model").asText()).isEqualTo("local"));
    assertThat(effects(out.toString(UTF_8)))
        .containsExactly("overwrote plan.txt: \"\"", "none", "none", "none", "none", "none");
    assertThat(requests.get(7).at("/messages/2/content").asText())
        .startsWith("⚠️ Invalid write call.");
  }

  @Test
  void aModelCannotWriteOutsideTheWorkspace(@TempDir Path outside) throws IOException {
    runAgainst(
        200,
        "{\"file_path\":"
            + TextNode.valueOf(outside.resolve("a.txt").toString())
            + ",\"content\":\"Long enough to pass.\"}");

    assertThat(out.toString(UTF_8)).contains("not a file in the workspace");
    assertThat(outside).isEmptyDirectory();
  }

  @Test
  void reportsAServerThatFails() throws IOException {
    assertThat(runAgainst(404, "{}")).isOne();

    assertThat(err.toString(UTF_8)).startsWith("demo: no usable answer from http://127.0.0.1:");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --model m                       | --base-url and --model go together
          --base-url --model m            | --base-url needs a value
          --model                         | --model needs a value
          --base-url=localhost --model=m  | --base-url must be an http or https URL, but is localhost
          --verbose                       | unknown option --verbose
          """)
  void explainsBadUsage(String args, String message) throws IOException {
    assertThat(run(args.split(" "))).isEqualTo(2);

    assertThat(err.toString(UTF_8)).isEqualTo("demo: " + message + "\n" + ModelChoice.USAGE);
  }

  /**
   * The server answers each user message with this call to the write tool, and a result with text.
   */
  private int runAgainst(int status, String arguments) throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext(
        "/v1/chat/completions",
        exchange -> {
          try (exchange) {
            JsonNode request =
                new ObjectMapper().readTree(exchange.getRequestBody().readAllBytes());
            requests.add(request);
            JsonNode messages = request.path("messages");
            String message =
                messages.get(messages.size() - 1).has("tool_call_id")
                    ? "\"content\":\"Done\""
                    : "\"tool_calls\":[{\"id\":\"c\",\"type\":\"function\",\"function\":{\"name\":\"write\",\"arguments\":"
                        + TextNode.valueOf(arguments)
                        + "}}]";
            exchange.sendResponseHeaders(status, 0);
            exchange
                .getResponseBody()
                .write(
                    ("{\"choices\":[{\"message\":{\"role\":\"assistant\"," + message + "}}]}")
                        .getBytes(UTF_8));
          }
        });
    server.start();
    try {
      return run(
          "--base-url",
          "http://127.0.0.1:" + server.getAddress().getPort() + "/v1",
          "--model",
          "local");
    } finally {
      server.stop(0);
    }
  }

  private int run(String... args) throws IOException {
    return Demo.run(
        List.of(args), new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8));
  }

  private static List<String> effects(String transcript) {
    return transcript
        .lines()
        .filter(line -> line.startsWith("  effect "))
        .map(line -> line.replaceFirst(" +effect +", ""))
        .toList();
  }
}
