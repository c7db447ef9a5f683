package dev.toolguardrails.hostile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Sends huge and hostile calls to a guard in a JVM of its own with a heap of 128 MiB. */
class SmallHeapTest {
  /** Only ends a hang; the run takes about a minute. */
  private static final int PATIENCE_MINUTES = 10;

  private static List<String> output;

  @BeforeAll
  static void runAllCalls(@TempDir Path folder) throws IOException, InterruptedException {
    Path log = folder.resolve("verdicts.txt");
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:+UseG1GC",
                "-XX:+ExitOnOutOfMemoryError",
                "-Dfile.encoding=UTF-8",
                "-cp",
                System.getProperty("java.class.path"),
                HostileCalls.class.getName())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      boolean succeeded = jvm.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES) && jvm.exitValue() == 0;
      output = Files.readAllLines(log);
      assertThat(succeeded).as("the JVM ends normally, but printed %s", output).isTrue();
    } finally {
      jvm.destroyForcibly();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("dev.toolguardrails.hostile.HostileCalls#all")
  void theCallGetsItsVerdictUnderEachSetup(HostileCall call) {
    assertThat(output)
        .filteredOn(line -> line.startsWith(call + " | "))
        .containsExactlyElementsOf(
            Stream.of(Setup.values())
                .map(setup -> call.line(setup, call.expected(setup)))
                .toList());
  }
}
