package dev.toolguardrails.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The relay and its server as real processes. */
@Timeout(300)
class RelayCommandTest {
  @TempDir Path folder;

  @Test
  void guardsAServerAndPassesOnItsArgumentsEnvironmentErrorsAndStatus() throws Exception {
    Process relay = start();
    try (OutputStream in = relay.getOutputStream()) {
      in.write((call(1, "{}") + call(2, "{\"to\":\"a\",\"copies\":\"2\"}")).getBytes(UTF_8));
    }

    String out = new String(relay.getInputStream().readAllBytes(), UTF_8);
    String err = new String(relay.getErrorStream().readAllBytes(), UTF_8);
    Run run = new Run(relay.waitFor(), out, err);

    assertThat(run.status()).isEqualTo(7);
    assertThat(run.each("/result/content/0/text"))
        .satisfiesExactly(
            text -> assertThat(text).startsWith("⚠️ Invalid send_email call."),
            text -> assertThat(text).isEqualTo("sent {\"to\":\"a\",\"copies\":2}"));
    assertThat(run.err()).isEqualToIgnoringNewLines("started with [--repair, --, @a b] desk null");
    assertThat(Files.readAllLines(folder.resolve("audit.jsonl"))).hasSize(2);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aSignalEndsTheServerToo() throws Exception {
    Process relay = start();
    relay.getOutputStream().write(call(1, "{\"to\":\"a\"}").getBytes(UTF_8));
    relay.getOutputStream().flush();
    assertThat(relay.inputReader().readLine()).contains("sent");
    ProcessHandle server = relay.children().findFirst().orElseThrow();

    relay.toHandle().destroy();

    relay.waitFor();
    assertThat(server.onExit().get().isAlive()).isFalse();
    assertThat(Files.readAllLines(folder.resolve("audit.jsonl"))).hasSize(1);
  }

  @Test
  void saysWhyItCannotStart() {
    Run run = Run.of("", "relay", "no-such-server", "--help");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).startsWith("guardrails: cannot start no-such-server: ");
    assertThat(Run.of("", "relay", "--repair").err()).startsWith("Missing required parameter");
    assertThat(Run.of("", "relay", "--config", folder.resolve("gone"), "--", "server"))
        .isEqualTo(Run.failure(folder.resolve("gone") + ": no such file"));
  }

  /** As the launcher starts it for a caller with no locale. */
  private Process start() throws IOException {
    Path config =
        Files.writeString(folder.resolve("config.yaml"), "version: 1\naudit: {file: audit.jsonl}");
    List<String> java =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"));
    List<String> command = new ArrayList<>(java);
    command.addAll(List.of("-Dguardrails.callersLcAll=", Main.class.getName(), "relay"));
    command.addAll(List.of("--repair", "--timeout", "300", "--config", config.toString(), "--"));
    command.addAll(java);
    command.addAll(List.of(MailServer.class.getName(), "--repair", "--", "@a b"));
    ProcessBuilder relay = new ProcessBuilder(command);
    relay.environment().put("MAIL_FROM", "desk");
    relay.environment().put("LC_ALL", "C.UTF-8");
    return relay.start();
  }

  private static String call(int id, String arguments) {
    return """
        {"jsonrpc":"2.0","id":%d,"method":"tools/call","params":{"name":"send_email","arguments":%s}}
        """
        .formatted(id, arguments);
  }
}
