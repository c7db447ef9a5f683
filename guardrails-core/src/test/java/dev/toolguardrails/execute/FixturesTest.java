package dev.toolguardrails.execute;

import static dev.toolguardrails.execute.Bench.call;
import static dev.toolguardrails.execute.Bench.valid;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FixturesTest {
  private static final Path SAMPLE = Path.of("src/test/resources/fixtures-v1");
  private static final String SAMPLE_CALL = "weather-zurich.call.json";

  @TempDir private Path directory;

  private GuardedExecutor recording(Bench bench) throws IOException {
    return bench.builder(Fixtures.record(bench.source(), directory)).build();
  }

  private GuardedExecutor replaying(Bench bench) throws IOException {
    return bench.builder(Fixtures.replay(directory)).build();
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.sorted().toList();
    }
  }

  @Test
  void replaysAnswersInOrderForArgumentsThatMeanTheSame() throws IOException {
    GuardedExecutor recorder = recording(Bench.read());
    recorder.execute(call("{'what':'x','amount':5,'password':'first'}"));
    recorder.execute(call("{'what':'x','amount':5,'password':'first'}"));

    GuardedExecutor player = replaying(Bench.read());

    assertThat(player.tools().get("act").map(tool -> Json.parse(tool.inputSchema())))
        .contains(Json.parse(Bench.ACT.inputSchema()));
    assertThat(
            Stream.generate(
                    () ->
                        player.execute(call("{'password':'other','amount':5.0,'what':'x'}")).text())
                .limit(3))
        .containsExactly("run 1", "run 2", "run 2");
  }

  @Test
  void ignoresTheIdempotencyKeyAndReplaysFailures() throws IOException {
    recording(Bench.keyed().throwing(ToolException.failed("Declined.")))
        .execute(call("{'what':'x','key':'monday'}"));

    ToolResult result = replaying(Bench.keyed()).execute(call("{'what':'x','key':'tuesday'}"));

    assertThat(result.status()).isEqualTo(Status.TOOL_ERROR);
    assertThat(result.text()).isEqualTo("Declined.");
  }

  @Test
  void writesNoSecretAndTheMaskPassesTheOutputSchema() throws IOException {
    Supplier<Bench> bench =
        () -> {
          Bench one =
              Bench.read()
                  .running(
                      run ->
                          ToolOutput.ofJson(Map.of("pin", 987654))
                              .withText("DE8937 has the code 987654"));
          one.contract
              .sensitive("iban")
              .outputSchema("{\"properties\":{\"pin\":{\"type\":\"integer\"}}}");
          return one;
        };
    ToolCall call = call("{'what':'look up DE8937','iban':'DE8937'}");
    assertThat(recording(bench.get()).execute(call).text()).isEqualTo("DE8937 has the code 987654");

    assertThat(files().get(0))
        .hasContent(
            """
        {
          "version": 1,
          "tool": "act",
          "toolVersion": "",
          "arguments": {"what":"look up [redacted]","iban":"[redacted]"},
          "answers": [
            {"status":"OK","text":"[redacted] has the code [redacted]","json":{"pin":"[redacted]"}}
          ]
        }
        """);
    assertThat(replaying(bench.get()).execute(call).status()).isEqualTo(Status.OK);
  }

  @Test
  void aMissSaysWhatWasAskedAndWhatThereIs() throws IOException {
    Bench old = Bench.read();
    old.contract.version("1.0.0");
    recording(old).execute(call("{'what':'x'}"));
    Bench next = Bench.read();
    next.contract.version("2.0.0");
    GuardedExecutor player = replaying(next);

    ToolResult otherVersion = player.execute(call("{'what':'x'}"));
    ToolResult otherArguments = player.execute(call("{'what':'y','password':'hunter2'}"));

    assertThat(otherVersion.status()).isEqualTo(Status.REPLAY_MISS);
    assertThat(otherVersion.text())
        .isEqualTo(
            "⚠️ act did not run: no fixture has version 2.0.0 and the arguments {\"what\":\"x\"}; they were recorded with version 1.0.0. Do not resend it; tell the user.");
    assertThat(otherArguments.text())
        .isEqualTo(
            "⚠️ act did not run: no fixture has version 2.0.0 and the arguments {\"password\":\"[redacted]\",\"what\":\"y\"}; the tool has 1 fixture. Do not resend it; tell the user.");
  }

  @Test
  void aNewRecordingReplacesOnlyTheCallsItMakes() throws IOException {
    GuardedExecutor first = recording(Bench.read());
    first.execute(call("{'what':'kept'}"));
    first.execute(valid());
    recording(Bench.read().running(run -> "new")).execute(valid());

    assertThat(
            Stream.of(call("{'what':'kept'}"), valid())
                .map(replaying(Bench.read())::execute)
                .map(ToolResult::text))
        .containsExactly("run 1", "new");
  }

  @Test
  void aToolsNameCannotLeaveTheDirectory() throws IOException {
    ToolSource source =
        FunctionTools.builder().add(ToolDefinition.of("../up", "{}"), run -> "done").build();
    Bench bench = Bench.read();
    bench.guard.contract(ToolContract.named("../up").risk(Risk.READ).build());

    bench.builder(Fixtures.record(source, directory)).build().execute(ToolCall.of("../up", "{}"));

    assertThat(files().get(0).getFileName().toString())
        .matches("___up-\\p{XDigit}{16}\\.call\\.json");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16"})
  void readsVersionOne(Charset charset) throws IOException {
    for (String file : List.of("tools.json", SAMPLE_CALL)) {
      Files.writeString(
          directory.resolve(file),
          Files.readString(SAMPLE.resolve(file)).replace("\n", "\r\n"),
          charset);
    }
    Bench bench = new Bench();
    bench
        .guard
        .policy(Policy.builder().trustHintsFrom("sky").build())
        .contract(ToolContract.named("weather").version("1.2.0").build());
    GuardedExecutor player = replaying(bench);
    ToolCall call = ToolCall.of("weather", Map.of("city", "Zürich", "api_key", "any"));

    assertThat(Stream.of(call, call).map(player::execute).map(ToolResult::text))
        .containsExactly("{\"degrees\":21.5}", "The station is closed.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"version\": 1 | \"version\": 2 | \"version\" must be 1, the only format that this release reads",
        "\"OK\" | \"FINE\" | \"status\" must be one of [OK, TOOL_ERROR, INVALID_OUTPUT, UNAVAILABLE, OUTCOME_UNKNOWN, REPLAY_MISS]",
        "\"text\" | \"txt\" | an output needs a string as \"text\", or \"json\"",
        "\"answers\" | \"results\" | \"answers\" must be an array",
        "\"weather\" | weather | line 3: not JSON"
      })
  void namesTheFileAndTheFault(String right, String wrong, String fault) throws IOException {
    Files.copy(SAMPLE.resolve("tools.json"), directory.resolve("tools.json"));
    Path file =
        Files.writeString(
            directory.resolve(SAMPLE_CALL),
            Files.readString(SAMPLE.resolve(SAMPLE_CALL)).replace(right, wrong));

    assertThatThrownBy(() -> Fixtures.replay(directory))
        .isInstanceOf(IOException.class)
        .hasMessageStartingWith(file + ": " + fault);
  }

  @Test
  void namesAMissingRecording() {
    assertThatThrownBy(() -> Fixtures.replay(directory))
        .hasMessage(directory.resolve("tools.json") + ": no such file");
  }
}
