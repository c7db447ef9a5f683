package dev.toolguardrails.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs bin/guardrails in a small checkout, with scripts in place of Maven and Java. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String MAVEN =
      """
      echo build >>"$HOME/builds"
      echo "Maven's noise"
      cat >/dev/null
      mkdir guardrails-cli/target
      cat guardrails-cli/src/main/* >guardrails-cli/target/guardrails-cli-1-all.jar
      """;

  /** Prints the jar, its own arguments, and its input. */
  private static final String JAVA =
      """
      case $* in *--dry-run* | *HookRehearsal* | *-Xshare:dump*) exit 0 ;; esac
      while [ "$1" != -jar ]; do shift; done
      cat "$2"
      shift 2
      printf '[%s]' "$@"
      cat
      """;

  @TempDir Path home;
  private Path root;
  private Path launcher;

  @BeforeEach
  void makeCheckout() throws IOException {
    root = home.resolve("a checkout");
    launcher = root.resolve("bin/guardrails");
    for (String script :
        List.of("bin/guardrails", "bin/lib/build-cli", "bin/lib/archive-classes")) {
      Files.createDirectories(root.resolve(script).getParent());
      Files.copy(Path.of("..", script), root.resolve(script), StandardCopyOption.COPY_ATTRIBUTES);
    }
    for (String file : List.of("pom.xml", ".mvn/jvm.config", "guardrails-cli/pom.xml")) {
      write(root.resolve(file), "");
    }
    write(source("A"), "first");
    tool("mvn", MAVEN);
    tool("java", JAVA);
  }

  @Test
  void buildsOnFirstUseWithoutTouchingInputOrOutput() throws Exception {
    assertThat(launch(launcher, "check", "a b"))
        .isEqualTo(
            new Run(
                0,
                "first[check][a b]input",
                "guardrails: building the command from its sources...\n"));
    assertThat(launch(launcher, "check")).isEqualTo(new Run(0, "first[check]input", ""));
    assertThat(home.resolve("builds")).hasContent("build");
  }

  @Test
  void buildsAgainWhenASourceIsChangedAddedOrRemoved() throws Exception {
    launch(launcher, "check");

    write(source("A"), "second");
    assertThat(launch(launcher, "check").out()).startsWith("second[");
    write(source("B"), "+more");
    assertThat(launch(launcher, "check").out()).startsWith("second+more[");
    Files.delete(source("A"));
    assertThat(launch(launcher, "check").out()).startsWith("+more[");
  }

  @Test
  void doesNotBuildForASourceThatWasOnlyTouched() throws Exception {
    launch(launcher, "check");
    write(source("A"), "first");

    assertThat(launch(launcher, "check").err()).isEmpty();
  }

  @Test
  void worksThroughSymbolicLinks() throws Exception {
    Files.createSymbolicLink(home.resolve("near"), home.relativize(launcher));
    Path link = Files.createSymbolicLink(home.resolve("bin/guardrails"), home.resolve("near"));

    assertThat(launch(link, "hook").out()).isEqualTo("first[hook]input");
  }

  @Test
  void severalCanStartAtOnce() throws Exception {
    for (Process process :
        List.of(start(launcher, "hook"), start(launcher, "hook"), start(launcher, "hook"))) {
      assertThat(finish(process).out()).isEqualTo("first[hook]input");
    }
  }

  @Test
  void aFailedBuildExitsWithTwoAndNeverRunsOldCode() throws Exception {
    launch(launcher, "hook");
    write(source("A"), "broken");
    tool("mvn", "echo it does not compile; exit 1");

    Run run = launch(launcher, "hook");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).endsWith("it does not compile\nguardrails: the build failed\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"exit 1", "exit 127", "kill -9 $$"})
  void aJvmThatFailsEndsInTwo(String failure) throws Exception {
    tool("java", failure);

    assertThat(launch(launcher, "hook").status()).isEqualTo(2);
    assertThat(launch(launcher, "check").status()).isEqualTo(2);
  }

  @Test
  void otherCommandsKeepTheirStatus() throws Exception {
    tool("java", JAVA + "exit 1");

    assertThat(launch(launcher, "check").status()).isEqualTo(1);
  }

  @Test
  void saysWhenThereIsNoJava() throws Exception {
    Files.delete(home.resolve("bin/java"));

    assertThat(launch(launcher, "hook"))
        .isEqualTo(Run.failure("found no java; install JDK 17 or later, or correct JAVA_HOME"));
  }

  private Path source(String name) {
    return root.resolve("guardrails-cli/src/main").resolve(name);
  }

  private void tool(String name, String script) throws IOException {
    assertThat(
            write(home.resolve("bin").resolve(name), "#!/bin/sh\n" + script)
                .toFile()
                .setExecutable(true))
        .isTrue();
  }

  private static Path write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  private Run launch(Path script, String... args) throws Exception {
    return finish(start(script, args));
  }

  private Process start(Path script, String... args) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(Stream.of(script.toString()), Stream.of(args)).toList());
    builder
        .environment()
        .putAll(
            Map.of(
                "HOME",
                home.toString(),
                "JAVA_HOME",
                home.toString(),
                "PATH",
                home.resolve("bin") + ":" + System.getenv("PATH")));
    return builder
        .directory(home.getRoot().toFile())
        .redirectInput(write(Files.createTempFile(home, "input", ""), "input").toFile())
        .start();
  }

  private static Run finish(Process process) throws Exception {
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), out, err);
  }
}
