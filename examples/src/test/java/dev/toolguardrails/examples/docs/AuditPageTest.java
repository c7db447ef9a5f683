package dev.toolguardrails.examples.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.AuditLog;
import dev.toolguardrails.audit.AuditReader;
import dev.toolguardrails.audit.GuardMetrics;
import dev.toolguardrails.audit.GuardStats;
import dev.toolguardrails.config.ReloadingGuardrails;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolSchema;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditPageTest {
  private static final ToolCall EMPTY = ToolCall.named("send_email").runId("r").build();

  private final ToolSchema rules = ToolSchema.named("send_email").required("subject").build();

  @TempDir Path folder;

  @Test
  void writesAndReadsALog() throws IOException {
    Guardrails guard =
        Guardrails.builder()
            .schema(rules)
            .listener(AuditLog.builder(folder.resolve("audit.jsonl")).build())
            .build();
    guard.check(EMPTY);
    guard.close();

    List<String> missed = new ArrayList<>();
    try (AuditReader reader = AuditReader.open(folder.resolve("audit.jsonl"))) {
      for (var event = reader.next(); event.isPresent(); event = reader.next()) {
        missed.addAll(event.get().missingFields());
      }
    }
    assertThat(missed).containsExactly("subject");
  }

  @Test
  void takesASnapshot() {
    Guardrails guard = Guardrails.builder().schema(rules).build();
    guard.check(ToolCall.of("send_email", Map.of("subject", "Hello")));
    GuardStats before = guard.stats();
    guard.check(ToolCall.of("send_email", "{}"));
    double blockRate = guard.stats().minus(before).blockRate();
    assertThat(blockRate).isEqualTo(1);
  }

  @Test
  void bindsToMicrometer() {
    MeterRegistry registry = new SimpleMeterRegistry();
    GuardMetrics metrics = GuardMetrics.builder(registry).build();
    Guardrails guard = Guardrails.builder().schema(rules).listener(metrics).build();
    metrics.monitor(guard::stats);
    guard.check(EMPTY);
    assertThat(
            registry
                .get("guardrails.checks")
                .tags("tool", "send_email", "result", "retry")
                .counter()
                .count())
        .isEqualTo(1);
  }

  @Test
  void countsAcrossAReload() throws IOException {
    MeterRegistry registry = new SimpleMeterRegistry();
    GuardMetrics metrics = GuardMetrics.builder(registry).build();
    String config =
        "version: 1\naudit: {file: audit.jsonl, queueSize: %d}\ntools:\n  send_email: {required: [subject]}\n";
    Path file = Files.writeString(folder.resolve("guardrails.yaml"), config.formatted(10));
    ReloadingGuardrails guard =
        ReloadingGuardrails.builder(file).customize(builder -> builder.listener(metrics)).build();
    metrics.monitor(() -> guard.get().stats());
    try (guard) {
      guard.check(EMPTY);
      Files.writeString(file, config.formatted(20));
      guard.reload();
      guard.check(EMPTY.toBuilder().arguments(Map.of("subject", "Hello")).build());
    }
    assertThat(registry.get("guardrails.check.duration").timer().count()).isEqualTo(2);
    assertThat(registry.get("guardrails.correction.rate").gauge().value()).isEqualTo(1);
    assertThat(Files.readAllLines(folder.resolve("audit.jsonl"))).hasSize(2);
  }
}
