package dev.toolguardrails.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckCommandTest {
  private static final String GOOD =
      "{\"id\":\"1\",\"name\":\"send_email\",\"arguments\":{\"to\":\"é😀\"}}\n";
  private static final String BAD = "{\"id\":\"2\",\"name\":\"send_email\",\"arguments\":\"{}\"}\n";

  @TempDir Path folder;
  private Path tools;

  @BeforeEach
  void writeTools() throws IOException {
    tools = Files.writeString(folder.resolve("tools.json"), Run.MAIL_TOOL);
  }

  @Test
  void printsALineOfJsonForEachCall() {
    Run run = Run.check(GOOD + BAD, "--tools", tools);

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out().lines().findFirst())
        .hasValue(
            """
            {"id":"1","outcome":"allow","violations":[],"message":"","example":null,"suggestions":[],\
            "warnings":[],"call":{"name":"send_email","arguments":{"to":"é😀"}}}""");
    assertThat(run.each("/violations/0/code").get(1)).isEqualTo("MISSING_REQUIRED_FIELD");
    assertThat(run.each("/violations/0/path").get(1)).isEqualTo("/to");
    assertThat(run.each("/example").get(1)).isEqualTo("{\"to\":\"<FILL IN: to>\"}");
    assertThat(run.each("/call").get(1)).isEqualTo("null");
  }

  @Test
  void printsEachBlockAndThenTotalsForPeople() {
    String calls =
        GOOD
            + BAD
            + "{\"name\":\"send_email\",\"arguments\":{\"to\":\"a\",\"copies\":\"2\"}}\n{\"name\":\"fly\\u001b\"}";
    List<String> messages = Run.check(calls, "--tools", tools, "--repair").each("/message");

    Run run = Run.of(calls, "check", "--tools", tools, "--repair", "-");

    assertThat(run.out())
        .startsWith(
            "standard input:2: RETRY send_email (id 2)\n" + messages.get(1).indent(2) + "\n")
        .contains("standard input:3: ALLOW send_email\n  Repaired: copies")
        .endsWith(
            "standard input:4: RETRY \"fly\\u001b\"\n"
                + messages.get(3).indent(2)
                + """

                4 calls: 2 allowed (1 repaired), 2 blocked

                Blocked by tool
                  1  "fly\\u001b"
                  1  send_email

                Blocked by code
                  1  MISSING_REQUIRED_FIELD
                  1  UNKNOWN_TOOL
                """);
  }

  @Test
  void exitsWithZeroWhenAllAreAllowed() {
    assertThat(Run.of(GOOD, "check", "--tools", tools, "-"))
        .isEqualTo(new Run(0, "1 call: 1 allowed, 0 blocked\n", ""));
  }

  @Test
  void saysSoWhenThereAreNoCalls() {
    assertThat(Run.check("{\"role\":\"user\",\"content\":\"Hello\"}"))
        .isEqualTo(new Run(0, "", "guardrails: standard input holds no tool calls\n"));
  }

  @Test
  void theTotalsSayHowManyCallsHadNoDefinition() {
    String calls = GOOD + "{\"name\":\"read\",\"arguments\":{\"file_path\":\"a\"}}";
    String caveat =
        "1 call had no definition to be checked against; give definitions with --tools.\n";

    assertThat(Run.of(calls, "check", "--pack", "native", "-"))
        .isEqualTo(new Run(0, "2 calls: 2 allowed, 0 blocked\n" + caveat, ""));
    assertThat(Run.check(calls, "--pack", "native").err()).isEqualTo("guardrails: " + caveat);
    assertThat(Run.check(calls, "--tools", tools).err()).isEmpty();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void readsCallsAndToolsFromPipes() throws Exception {
    Path calls = folder.resolve("calls.pipe");
    Path list = folder.resolve("tools.pipe");
    assertThat(new ProcessBuilder("mkfifo", calls.toString(), list.toString()).start().waitFor())
        .isZero();
    Path source = Files.writeString(folder.resolve("calls.jsonl"), GOOD + BAD);
    Process writers =
        new ProcessBuilder("sh", "-c", "cat tools.json >tools.pipe & cat calls.jsonl >calls.pipe")
            .directory(folder.toFile())
            .start();

    assertThat(Run.of("", "check", "--format", "json", "--tools", list, calls))
        .isEqualTo(Run.of("", "check", "--format", "json", "--tools", tools, source));
    assertThat(writers.waitFor()).isZero();
  }

  @Test
  void readsGzipAndSaysIfItIsCutOff() throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write((GOOD + BAD).getBytes(UTF_8));
    }
    Path whole = Files.write(folder.resolve("whole"), zipped.toByteArray());
    Path cut = Files.write(folder.resolve("cut"), Arrays.copyOf(zipped.toByteArray(), 20));

    assertThat(Run.of("", "check", "--format", "json", "--tools", tools, whole))
        .isEqualTo(Run.check(GOOD + BAD, "--tools", tools));
    assertThat(Run.of("", "check", cut)).isEqualTo(Run.failure(cut + ": it is cut off"));
  }

  @Test
  void aLinesToolsReplaceTheFiles() {
    String line = "{\"name\":\"send_email\",\"tools\":[{\"name\":\"send_mail\"}]}\n";

    assertThat(Run.check(line + GOOD, "--tools", tools).each("/suggestions"))
        .containsExactly("[\"send_mail\"]", "[]");
  }

  @Test
  void plainIsJsonSchemaAlone() {
    String line = "{\"name\":\"send_email\",\"arguments\":{\"to\":\"\",\"extra\":1}}";

    assertThat(Run.check(line, "--tools", tools).status()).isEqualTo(1);
    assertThat(Run.check(line, "--tools", tools, "--plain").status()).isZero();
  }

  @Test
  void takesSeveralPacks() {
    String calls = "{\"name\":\"write\"}{\"name\":\"GMAIL_SEND_EMAIL\"}";

    assertThat(Run.check(calls, "--pack", "native").each("/outcome"))
        .containsExactly("retry", "allow");
    assertThat(Run.check(calls, "--pack", "native", "--pack", "composio").each("/outcome"))
        .containsExactly("retry", "retry");
  }

  @Test
  void keepsNumbersExact() {
    String arguments =
        "{\"a\":0.10000000000000000000001,\"b\":123456789012345678901234567890,\"c\":1.50}";

    assertThat(Run.check("{\"name\":\"t\",\"arguments\":" + arguments + "}").out())
        .contains(arguments);
  }

  @Test
  void doesNotHideADuplicateKey() {
    Run run = Run.check("{\"name\":\"t\",\"arguments\":{\"a\":{\"b\":1,\"b\":2}}}");

    assertThat(run.each("/violations/0/code")).containsExactly("MALFORMED_ARGUMENTS");
  }

  static Stream<String> oversizedArguments() {
    return Stream.of(
        "{\"a\":" + "[".repeat(100_000) + "]".repeat(100_000) + "}",
        "{\"a\":" + "9".repeat(200_000) + "}",
        "{\"a\":1e99999999999}",
        "{\"a\":\"" + "x".repeat(21_000_000) + "\"}",
        "\"{\\\"a\\\":\\\"" + "x".repeat(21_000_000) + "\\\"}\"");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("oversizedArguments")
  void anOversizedCallGetsItsVerdictAndSpoilsNothing(String arguments) {
    Run run = Run.check(GOOD + "{\"name\":\"t\",\"arguments\":" + arguments + "}\n" + GOOD);

    assertThat(run.each("/outcome")).containsExactly("allow", "retry", "allow");
    assertThat(run.each("/violations/0/code").get(1)).isEqualTo("INPUT_TOO_LARGE");
  }

  @Test
  void linesShareStateOnlyThroughRunAndAgent() throws IOException {
    Path config = config("policy: {budgets: [{calls: 1}]}");
    String calls =
        """
        {"name":"t"}
        {"name":"t"}
        {"name":"t","run":"a"}
        {"name":"t","run":"b"}
        {"name":"t","run":"a"}
        {"name":"t","agent":"x"}
        {"name":"t","agent":"x"}
        """;

    assertThat(Run.check(calls, "--config", config).each("/outcome"))
        .containsExactly("allow", "allow", "allow", "allow", "deny", "allow", "deny");
  }

  @Test
  void onlyARunThatKeepsFailingIsStopped() {
    assertThat(Run.check(BAD.repeat(5), "--tools", tools).each("/outcome")).containsOnly("retry");
    assertThat(
            Run.check(BAD.replace("\"id\"", "\"run\"").repeat(5), "--tools", tools)
                .each("/outcome"))
        .endsWith("retry", "stop");
  }

  @Test
  void passesScopesOn() throws IOException {
    Path config = config("tools: {t: {contract: {scopes: [editor]}}}");

    assertThat(
            Run.check(
                    "{\"name\":\"t\",\"scopes\":[\"editor\"]}{\"name\":\"t\"}", "--config", config)
                .each("/outcome"))
        .containsExactly("allow", "deny");
  }

  @Test
  void showsWhatARelaxedLevelLetsThrough() throws IOException {
    Path config = config("enforcement: {level: soft}");
    String cutOff = "{\"name\":\"send_email\",\"arguments\":\"{\\\"to\"}";

    assertThat(Run.check(cutOff, "--config", config).each("/call/arguments"))
        .containsExactly("{\"to");
    assertThat(Run.of(BAD, "check", "--config", config, "--tools", tools, "-").out())
        .contains("  Let through: to")
        .endsWith("1 call: 1 allowed (1 with warnings), 0 blocked\n");
  }

  @Test
  void touchesNeitherTheAuditLogNorTheStore() throws IOException {
    Path config =
        config(
            "audit: {file: audit.jsonl}\nstateStore: redis://127.0.0.1:1\npolicy: {budgets: [{calls: 1}]}");

    assertThat(Run.check(GOOD, "--config", config).status()).isZero();
    assertThat(folder.resolve("audit.jsonl")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "UTF-32LE,true"})
  void readsAnyEncodingWithCrlfAndBlankLines(Charset charset, boolean marked) throws IOException {
    String text = (marked ? "\uFEFF" : "") + ("\n" + GOOD + " \n" + BAD).replace("\n", "\r\n");
    Path file = Files.writeString(folder.resolve("calls.jsonl"), text, charset);

    assertThat(Run.of("", "check", "--format", "json", "--tools", tools, file))
        .isEqualTo(Run.check(GOOD + BAD, "--tools", tools));
  }

  @Test
  void readsAnArrayLikeLines() {
    String array = "[\n" + (GOOD + ",").repeat(500) + BAD.replace(",", " ,\n  ") + "]";

    assertThat(Run.check(array, "--tools", tools))
        .isEqualTo(Run.check(GOOD.repeat(500) + BAD, "--tools", tools));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {"name":"t"                       | not JSON: the text ends before the JSON is complete
      hello                             | not JSON: Unrecognized token 'hello': was expecting (JSON String, Number, Array, Object or token 'null', 'true' or 'false')
      42                                | expected a JSON object
      {"name":"a","name":"b"}           | the key "name" appears twice
      {"tool":"t"}                      | expected calls with a "name" and "arguments", or the messages or traces of OpenAI, Anthropic, Gemini, Bedrock, MCP, LangChain, LangChain4j, Spring AI, OpenTelemetry, Langfuse, LangSmith, Claude Code or Codex
      {"name":"t","inputSchema":{}}     | expected a call with "arguments"; give tool definitions with --tools
      {"name":"t","scopes":"admin"}     | "scopes" must be an array of strings
      {"name":"t","run":{}}             | "run" must be a string or a number
      {"name":"t","tools":[{}]}         | in "tools": tool 1: expected an object with a "name"
      """)
  void namesTheFileAndLineThatCannotBeRead(String line, String cause) throws IOException {
    Path file = Files.writeString(folder.resolve("calls.jsonl"), GOOD + "\n" + line);

    Run run = Run.of("", "check", "--format", "json", file);

    assertThat(run.err()).isEqualTo("guardrails: " + file + ":3: " + cause + "\n");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.each("/id")).containsExactly("1");
  }

  @Test
  void blamesTheLineThatWasCutOffAndNotTheNext() {
    assertThat(Run.check("{\"name\":\"t\"\n" + GOOD).err())
        .startsWith("guardrails: standard input:1: not JSON")
        .endsWith(", on line 2\n");
    assertThat(Run.check("{\"name\":\"t\n" + GOOD))
        .isEqualTo(
            Run.failure(
                "standard input:1: not JSON: a string is cut off, or holds a raw line break or control character"));
  }

  @Test
  void namesAFileThatIsMissingOrNotText() throws IOException {
    Path missing = folder.resolve("missing");
    Path latin =
        Files.writeString(
            folder.resolve("latin"), "{\"name\":\"é\"}", Charset.forName("ISO-8859-1"));

    assertThat(Run.of("", "check", missing)).isEqualTo(Run.failure(missing + ": no such file"));
    assertThat(Run.check(GOOD, "--tools", missing))
        .isEqualTo(Run.failure(missing + ": no such file"));
    assertThat(Run.check(GOOD, "--config", missing))
        .isEqualTo(Run.failure(missing + ": no such file"));
    assertThat(Run.of("", "check", latin))
        .isEqualTo(Run.failure(latin + ": not UTF-8 or UTF-16 text; save the file as UTF-8"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "chekc", "check", "check --format xml -", "check --pack other -", "check a b"})
  void badUsageExitsWithTwo(String line) {
    Run run = Run.of(GOOD, line.isEmpty() ? new Object[0] : line.split(" "));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).isNotEmpty();
  }

  @Test
  void failsWhenOutputIsLost() throws IOException {
    OutputStream closed = OutputStream.nullOutputStream();
    closed.close();
    ByteArrayOutputStream err = new ByteArrayOutputStream();

    int status =
        Main.run(
            Streams.of(new ByteArrayInputStream(GOOD.getBytes(UTF_8)), closed, err), "check", "-");

    assertThat(status).isEqualTo(2);
    assertThat(err.toString(UTF_8))
        .isEqualToIgnoringNewLines("guardrails: cannot write to standard output");
  }

  private Path config(String yaml) throws IOException {
    return Files.writeString(folder.resolve("config.yaml"), "version: 1\n" + yaml);
  }
}
