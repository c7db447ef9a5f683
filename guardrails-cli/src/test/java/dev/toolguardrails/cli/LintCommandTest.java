package dev.toolguardrails.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class LintCommandTest {
  @TempDir Path folder;

  @Test
  void soundToolsHaveNoFaults() throws IOException {
    assertThat(Run.of("", "lint", "--pack", "native", write("tools.json", Run.MAIL_TOOL)))
        .isEqualTo(new Run(0, "1 tool, 0 faults\n", ""));
  }

  @Test
  void findsEachKindOfFault() throws IOException {
    Path tools =
        write(
            "tools.jsonl",
            """
            {"name":"dangling","inputSchema":{"properties":{"a":{"$ref":"#/$defs/gone"}}}}
            {"name":"clash","inputSchema":{"properties":{"a":{"type":"integer","enum":["one"]}}}}
            {"name":"undeclared","inputSchema":{"properties":{"a":{}},"required":["b"]}}
            {"name":"dynamic","inputSchema":{"properties":{"a":{"$dynamicRef":"#a"}}}}
            {"name":"sendEmail"}
            """);
    Path config = write("config.yaml", "version: 1\ntools: {send_emial: {required: [to]}}");

    Run run =
        Run.of("", "lint", "--tools", write("mail.json", Run.MAIL_TOOL), "--config", config, tools);

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out().lines().map(line -> line.split(":", 2)[0]))
        .containsExactly(
            "dangling",
            "clash",
            "undeclared",
            "dynamic",
            "send_emial",
            "sendEmail",
            "6 tools, 6 faults");
  }

  @Test
  void lintsTheToolsThatTheConfigurationNamesAndOpensNothing() throws IOException {
    write("tools.json", Run.MAIL_TOOL);
    Path config =
        write("config.yaml", "version: 1\ntoolFiles: [tools.json]\naudit: {file: audit.jsonl}");

    assertThat(Run.of("", "lint", "--config", config))
        .isEqualTo(new Run(0, "1 tool, 0 faults\n", ""));
    assertThat(folder.resolve("audit.jsonl")).doesNotExist();
  }

  @Test
  void aWrongConfigurationIsAFindingAndTheToolsAreStillLinted() throws IOException {
    Path config = write("config.yaml", "version: 1\ntools: {t: {requierd: [a]}}");

    Run run =
        Run.of(
            "",
            "lint",
            "--config",
            config,
            write("tools.json", Run.MAIL_TOOL + "{\"name\":\"sendEmail\"}"));

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out())
        .startsWith(config + ": line 2: unknown key \"requierd\"")
        .endsWith("2 tools, 2 faults\n");
  }

  @Test
  void anUnreadableFileIsAFailure() {
    Path missing = folder.resolve("missing");

    assertThat(Run.of("", "lint", "--config", missing))
        .isEqualTo(Run.failure(missing + ": no such file"));
    assertThat(Run.of("", "lint", missing)).isEqualTo(Run.failure(missing + ": no such file"));
  }

  @Test
  void findsTwoDefinitionsWithOneName() throws IOException {
    Path once = write("once.json", Run.MAIL_TOOL);
    Path twice = write("twice.json", "[" + Run.MAIL_TOOL + ",{\"name\":\"send_email\"}]");
    Run fault =
        new Run(
            1,
            "send_email: it is defined more than once, and only the first counts\n1 tool, 1 fault\n",
            "");

    assertThat(Run.of("", "lint", twice)).isEqualTo(fault);
    assertThat(Run.of("", "lint", once, write("other.json", Run.MAIL_TOOL))).isEqualTo(fault);
    assertThat(
            Run.of("", "lint", "--config", write("a.yaml", "version: 1\ntoolFiles: [twice.json]")))
        .isEqualTo(fault);
    assertThat(
            Run.of(
                    "",
                    "lint",
                    once,
                    "--config",
                    write("b.yaml", "version: 1\ntoolFiles: [once.json]"))
                .status())
        .isZero();
  }

  @Test
  void findsRulesOfPolicyThatFitNoToolOrField() throws IOException {
    Path config =
        write(
            "config.yaml",
            """
            version: 1
            policy:
              rules:
                - {tools: send_email, after: {tool: read_inbox}}
                - {tools: serach, rate: {calls: 1, window: 1m, per: run}}
                - {tools: send_email, when: {fields: {copise: {minimum: 9}}}, deny: Too many.}
            """);

    Run run = Run.of("", "lint", "--config", config, write("tools.json", Run.MAIL_TOOL));

    assertThat(run.out()).contains("read_inbox", "serach", "copise").endsWith("1 tool, 3 faults\n");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void readsAConfigurationFromAPipe() throws Exception {
    Path config = write("config.yaml", "version: 1\ntools: {other: {required: [a]}}");
    Path tools = write("tools.json", Run.MAIL_TOOL);
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    Process writer = new ProcessBuilder("cp", config.toString(), pipe.toString()).start();

    assertThat(Run.of("", "lint", "--config", pipe, tools))
        .isEqualTo(Run.of("", "lint", "--config", config, tools));
    assertThat(writer.waitFor()).isZero();
  }

  @Test
  void needsSomethingToLint() {
    assertThat(Run.of("", "lint"))
        .isEqualTo(
            Run.failure("lint needs tool definitions or --config; see guardrails lint --help"));
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
