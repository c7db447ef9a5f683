package dev.toolguardrails.audit;

import static dev.toolguardrails.audit.Events.allowed;
import static dev.toolguardrails.audit.Events.read;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Real JVMs write the log, none of them with Micrometer on its class path. */
class AuditLogProcessesTest {
  private static final int RECORDS = 200;

  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void nameFile() {
    file = folder.resolve("audit.jsonl");
  }

  @Test
  void processesShareAFileAndLoseNothingHoweverTheyEnd() throws Exception {
    List<String> endings = List.of("close", "return", "exit", "halt", "late");
    List<Process> processes = new ArrayList<>();
    for (String ending : endings) {
      processes.add(new ProcessBuilder(java(ending)).redirectErrorStream(true).start());
    }
    for (Process process : processes) {
      assertThat(new String(process.getInputStream().readAllBytes())).isEmpty();
      assertThat(process.waitFor()).isZero();
    }
    List<String> ids = read(file).callIds();
    for (String ending : endings) {
      assertThat(ids.stream().filter(id -> id.startsWith(ending)))
          .containsExactlyElementsOf(ids(ending));
    }
    assertThat(Files.readAllLines(file)).hasSize(endings.size() * RECORDS);
  }

  @Test
  void aStalledFileBlocksCallsAfterTheTimeout() throws Exception {
    Process holder = new ProcessBuilder(java("lock")).start();
    try (AuditLog log =
        AuditLog.builder(file).queueSize(1).timeout(Duration.ofMillis(50)).build()) {
      assertThat(holder.inputReader().readLine()).isEqualTo("locked");
      log.onEvent(allowed("queued"));
      assertThatThrownBy(() -> log.onEvent(allowed("refused")))
          .hasMessage(
              "cannot write the audit log " + file + ": the write did not end within 50 ms");
      assertThatThrownBy(() -> log.onEvent(Events.blocked("lost")))
          .isInstanceOf(UncheckedIOException.class);
      holder.getOutputStream().close();
      holder.waitFor();
      flushPatiently(log);
    } finally {
      holder.destroy();
    }
    assertThat(read(file).callIds()).containsExactly("queued");
    assertThat(read(file).lost()).isEqualTo(1);
  }

  /** A size limit cuts a write short in the middle of a batch, as a full disk does. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void aWriteCutShortIsResumedWithNoRecordLostOrRepeated() throws Exception {
    List<String> command = new ArrayList<>(List.of("bash", "-c", "ulimit -f 16; exec \"$@\"", "-"));
    command.addAll(java("rotate"));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes());
    assertThat(process.waitFor()).as(output).isZero();

    List<String> ids = new ArrayList<>();
    for (int part = 0; Files.exists(Path.of(file + "." + part)); part++) {
      ids.addAll(read(Path.of(file + "." + part)).callIds());
    }
    assertThat(ids).isNotEmpty();
    ids.addAll(read(file).callIds());
    assertThat(ids).isEqualTo(ids("rotate"));
  }

  private static void flushPatiently(AuditLog log) {
    for (int attempt = 0; ; attempt++) {
      try {
        log.flush();
        return;
      } catch (UncheckedIOException e) {
        assertThat(attempt).isLessThan(1_000);
      }
    }
  }

  private static List<String> ids(String prefix) {
    return IntStream.range(0, RECORDS).mapToObj(i -> prefix + i).toList();
  }

  private List<String> java(String mode) {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> !entry.contains("micrometer"))
            .collect(joining(File.pathSeparator));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return List.of(
        java,
        "-XX:TieredStopAtLevel=1",
        "-XX:-UsePerfData",
        "-cp",
        classPath,
        Child.class.getName(),
        file.toString(),
        mode);
  }

  static final class Child {
    public static void main(String[] arguments) throws IOException {
      Path file = Path.of(arguments[0]);
      String mode = arguments[1];
      AuditLog.Builder builder = AuditLog.builder(file).timeout(Duration.ofMinutes(1));
      AuditLog log = (mode.equals("halt") ? builder.durable() : builder).build();
      Runnable write = () -> ids(mode).forEach(id -> log.onEvent(Events.blocked(id)));
      switch (mode) {
        case "lock" -> holdLock(file);
        case "late" -> Runtime.getRuntime().addShutdownHook(new Thread(write));
        default -> write.run();
      }
      switch (mode) {
        case "close" -> log.close();
        case "exit" -> System.exit(0);
        case "halt" -> Runtime.getRuntime().halt(0);
        case "rotate" -> rotateUntilWritten(log, file);
        default -> {}
      }
    }

    private static void holdLock(Path file) throws IOException {
      try (FileChannel channel = FileChannel.open(file, CREATE, APPEND)) {
        channel.lock();
        System.out.println("locked");
        System.in.read();
      }
    }

    private static void rotateUntilWritten(AuditLog log, Path file) throws IOException {
      for (int part = 0; part < 10; part++) {
        try {
          log.flush();
          return;
        } catch (UncheckedIOException full) {
          Files.move(file, Path.of(file + "." + part));
        }
      }
    }
  }
}
