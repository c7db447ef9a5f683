package dev.toolguardrails.audit;

import static dev.toolguardrails.audit.Events.allowed;
import static dev.toolguardrails.audit.Events.blocked;
import static dev.toolguardrails.audit.Events.read;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolguardrails.hook.Outcome;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditLogTest {
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void nameFile() {
    file = folder.resolve("logs/audit.jsonl");
  }

  @Test
  void writesOneLineForEachEventAndKeepsWhatWasThere() throws IOException {
    for (String id : List.of("1", "2")) {
      try (AuditLog log = AuditLog.builder(file).build()) {
        log.onEvent(allowed(id));
      }
    }
    String line =
        """
        {"version":1,"time":"2026-03-02T12:00:00.250Z","type":"tool_call_checked","call":"%s",\
        "tool":"send_email","knownTool":true,"outcome":"allow","level":"strict","durationNanos":0}
        """;
    assertThat(Files.readString(file)).isEqualTo(line.formatted("1") + line.formatted("2"));
  }

  @Test
  void recordsValuesOnlyWhenAsked() throws IOException {
    AuditEvent event = allowed("1").toBuilder().arguments("{\"to\":\"a\"}").result("sent").build();
    try (AuditLog plain = AuditLog.builder(file).build();
        AuditLog full = AuditLog.builder(file).includeValues().build()) {
      assertThat(plain.wantsValues()).isFalse();
      assertThat(full.wantsValues()).isTrue();
      plain.onEvent(event);
      plain.flush();
      full.onEvent(event);
    }
    assertThat(read(file).events())
        .extracting(read -> read.arguments().orElse("-") + read.result().orElse("-"))
        .containsExactly("--", "{\"to\":\"a\"}sent");
  }

  @Test
  void theLongestRecordCanBeReadBack() throws IOException {
    String worst = "\0".repeat(2_000_000);
    try (AuditLog log = AuditLog.builder(file).includeValues().build()) {
      log.onEvent(allowed(worst).toBuilder().arguments(worst).result(worst).build());
    }
    AuditEvent event = read(file).events().get(0);
    assertThat(event.result().orElseThrow()).hasSize(1_000_001).endsWith("…");
    assertThat(event.callId().orElseThrow()).hasSize(1_001).endsWith("…");
  }

  @Test
  void textFromAModelCannotForgeARecord() throws IOException {
    String name = "x\"}\n{\"version\":1}\r\u2028\u001b[2J\ud800 é😀";
    try (AuditLog log = AuditLog.builder(file).build()) {
      log.onEvent(Events.checked(name, Outcome.RETRY).fields(List.of(name)).build());
    }
    assertThat(Files.readAllLines(file)).singleElement().asString().doesNotContain("\u001b");
    assertThat(read(file).events().get(0).tool()).isEqualTo(name);
  }

  @Test
  void aDurableRecordIsInTheFileWhenTheCallGoesOn() throws IOException {
    try (AuditLog log = AuditLog.builder(file).durable().build()) {
      for (int i = 1; i <= 10; i++) {
        log.onEvent(allowed("" + i));
        assertThat(Files.readAllLines(file)).hasSize(i);
      }
    }
  }

  @Test
  void anInterruptedCallerKeepsItsRecordAndItsInterrupt() throws IOException {
    try (AuditLog log = AuditLog.builder(file).durable().build()) {
      Thread.currentThread().interrupt();
      log.onEvent(allowed("1"));
      assertThat(Thread.interrupted()).isTrue();
      assertThat(read(file).callIds()).containsExactly("1");
    }
  }

  @Test
  void aCallUnderWayIsRecordedAfterClose() throws IOException {
    AuditLog log = AuditLog.builder(file).build();
    log.close();
    log.onEvent(allowed("late"));
    assertThat(read(file).callIds()).containsExactly("late");
  }

  @Test
  void aTornLineSpoilsNoLaterRecord() throws IOException {
    try (AuditLog log = AuditLog.builder(file).durable().build()) {
      log.onEvent(allowed("1"));
      Files.write(file, new byte[] {'{', '"', (byte) 0xE2, (byte) 0x82}, APPEND);
      log.onEvent(allowed("2"));
    }
    assertThat(read(file).callIds()).containsExactly("1", "2");
    assertThat(read(file).skipped()).isEqualTo(1);
  }

  @Test
  void followsARotation() throws IOException {
    Path rotated = folder.resolve("audit.1");
    try (AuditLog log = AuditLog.builder(file).durable().build()) {
      log.onEvent(allowed("1"));
      Files.move(file, rotated);
      Files.delete(file.getParent());
      log.onEvent(allowed("2"));
    }
    assertThat(read(rotated).callIds()).containsExactly("1");
    assertThat(read(file).callIds()).containsExactly("2");
  }

  @Test
  void twoLogsAndManyThreadsShareAFileThroughSmallQueues() throws Exception {
    List<String> expected = new ArrayList<>();
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try (AuditLog first = AuditLog.builder(file).queueSize(4).build();
        AuditLog second =
            AuditLog.builder(folder.resolve("logs/../logs/audit.jsonl")).queueSize(4).build()) {
      List<Future<?>> calls = new ArrayList<>();
      for (int i = 0; i < 2_000; i++) {
        AuditLog log = i % 2 == 0 ? first : second;
        AuditEvent event = allowed("" + i);
        expected.add("" + i);
        calls.add(threads.submit(() -> log.onEvent(event)));
      }
      for (Future<?> call : calls) {
        call.get();
      }
    } finally {
      threads.shutdown();
    }
    assertThat(read(file).callIds()).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(Files.readAllLines(file)).hasSize(2_000);
  }

  @Test
  void failsEarlyAndSaysWhy() throws IOException {
    Files.writeString(file.getParent(), "");
    assertThatThrownBy(() -> AuditLog.builder(file).build())
        .isInstanceOf(UncheckedIOException.class)
        .hasMessage(cannotWrite());
    assertThatThrownBy(() -> AuditLog.builder(file).queueSize(0))
        .hasMessage("queueSize must be at least 1, but is 0");
    assertThatThrownBy(() -> AuditLog.builder(file).timeout(Duration.ZERO))
        .hasMessage("timeout must be positive, but is PT0S");
  }

  @Test
  void blocksCallsWhileTheFileIsBrokenAndThenCatchesUp() throws IOException {
    try (AuditLog log = AuditLog.builder(file).build()) {
      breakFile();
      log.onEvent(allowed("queued"));
      assertThatThrownBy(log::flush).hasMessage(cannotWrite() + "; 1 record still queued");
      assertThatThrownBy(() -> log.onEvent(allowed("refused"))).hasMessage(cannotWrite());
      log.onEvent(blocked("blocked anyway"));

      mendFile();
      log.flush();
      log.onEvent(allowed("after"));
      assertThat(log.isRequired()).isTrue();
      assertThat(log.lostCount()).isZero();
    }
    assertThat(read(file).callIds()).containsExactly("queued", "blocked anyway", "after");
  }

  @Test
  void aDurableLogNeverRecordsABlockedCallAsAllowed() throws IOException {
    try (AuditLog log = AuditLog.builder(file).durable().build()) {
      breakFile();
      assertThatThrownBy(() -> log.onEvent(allowed("refused"))).hasMessage(cannotWrite());
      log.flush();
      mendFile();
      log.onEvent(allowed("after"));
    }
    assertThat(read(file).callIds()).containsExactly("after");
  }

  @Test
  void failingOpenKeepsAQueueFullAndCountsTheRest() throws IOException {
    Files.writeString(file.getParent(), "");
    try (AuditLog log = AuditLog.builder(file).failOpen().queueSize(2).build()) {
      IntStream.range(0, 5).forEach(i -> log.onEvent(allowed("" + i)));
      assertThat(log.isRequired()).isFalse();
      assertThat(log.lostCount()).isEqualTo(3);
      mendFile();
    }
    assertThat(read(file).callIds()).containsExactly("0", "1");
    assertThat(read(file).lost()).isEqualTo(3);
  }

  @Test
  void largeValuesFillTheQueueSooner() throws IOException {
    Files.writeString(file.getParent(), "");
    AuditEvent large = allowed("1").toBuilder().result("x".repeat(8_000_000)).build();
    try (AuditLog log = AuditLog.builder(file).failOpen().includeValues().build()) {
      IntStream.range(0, 3).forEach(i -> log.onEvent(large));
      assertThat(log.lostCount()).isEqualTo(1);
      mendFile();
    }
  }

  @Test
  void recoversByItselfEvenAfterAFailedClose() throws Exception {
    AuditLog log = AuditLog.builder(file).build();
    breakFile();
    log.onEvent(allowed("1"));
    assertThatThrownBy(log::close).hasMessage(cannotWrite() + "; 1 record still queued");
    mendFile();
    for (int i = 0; i < 3_000 && !(Files.exists(file) && Files.size(file) > 0); i++) {
      Thread.sleep(20);
    }
    assertThat(read(file).callIds()).containsExactly("1");
  }

  private String cannotWrite() {
    return "cannot write the audit log " + file + ": " + file.getParent() + " is not a folder";
  }

  private void breakFile() throws IOException {
    Files.delete(file);
    Files.delete(file.getParent());
    Files.writeString(file.getParent(), "");
  }

  private void mendFile() throws IOException {
    Files.delete(file.getParent());
  }
}
