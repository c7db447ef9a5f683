package dev.toolguardrails.audit;

import static dev.toolguardrails.audit.Events.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.hook.Violation.Code;
import dev.toolguardrails.schema.JsonType;
import dev.toolguardrails.schema.ToolSchema;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The log and the meters behind a real guard. */
class GuardAuditTest {
  private static final ToolSchema LOGIN =
      ToolSchema.named("login")
          .required("user")
          .type("code", JsonType.INTEGER)
          .sensitive("code")
          .build();
  private static final ToolCall GOOD = ToolCall.of("login", "{\"user\":\"u-1\"}");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void secretsNeverReachTheFileAndValuesOnlyWhenAsked(boolean values) throws IOException {
    Path file = folder.resolve("audit.jsonl");
    AuditLog.Builder log = AuditLog.builder(file);
    try (Guardrails guard =
        Guardrails.builder()
            .schema(LOGIN)
            .repair()
            .listener((values ? log.includeValues() : log).build())
            .build()) {
      guard.check(
          ToolCall.of("login", "{\"user\":\"u-1\",\"code\":\"987654321\",\"api_key\":\"k-2\"}"));
      guard.check(ToolCall.of("login", "{\"user\":\"u-1\",\"code\":\"k-2\"}"));
      guard.check(ToolCall.of("login", "{\"password\":\"k-2\""));
    }
    assertThat(read(file).events())
        .extracting(event -> event.outcome().orElseThrow())
        .containsExactly(Outcome.ALLOW, Outcome.RETRY, Outcome.RETRY);
    assertThat(Files.readString(file)).doesNotContain("987654321", "k-2");
    assertThat(Files.readString(file).contains("u-1")).isEqualTo(values);
  }

  @Test
  void aCallThatCannotBeRecordedIsBlockedAndThatIsRecordedLater() throws IOException {
    Path file = folder.resolve("audit.jsonl");
    AuditLog log = AuditLog.builder(file).durable().build();
    try (Guardrails guard = Guardrails.builder().schema(LOGIN).listener(log).build()) {
      Files.delete(file);
      Files.createDirectory(file);
      assertThat(guard.check(GOOD).violations())
          .extracting(Violation::code)
          .containsExactly(Code.INTERNAL_ERROR);
      Files.delete(file);
      log.flush();
      assertThat(guard.check(GOOD).isAllowed()).isTrue();
    }
    assertThat(read(file).events())
        .extracting(AuditEvent::codes)
        .containsExactly(List.of(Code.INTERNAL_ERROR), List.of());
  }

  @Test
  void metersGoOnCountingWhenTheGuardIsReplaced() {
    SimpleMeterRegistry registry = new SimpleMeterRegistry();
    GuardMetrics metrics = GuardMetrics.builder(registry).build();
    Guardrails first = Guardrails.builder().schema(LOGIN).listener(metrics).build();
    metrics.monitor(first::stats);
    first.check(ToolCall.named("login").runId("r").build());
    assertThat(registry.get("guardrails.correction.rate").gauge().value()).isZero();

    Guardrails second =
        Guardrails.builder().schema(LOGIN).listener(metrics).succeeding(first).build();
    second.check(GOOD.toBuilder().runId("r").build());
    assertThat(registry.get("guardrails.correction.rate").gauge().value()).isEqualTo(1);
    assertThat(registry.get("guardrails.check.duration").timer().count()).isEqualTo(2);
  }

  @Test
  void theGuardAndItsLogNeedNoMicrometer() throws Exception {
    List<URL> classPath = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      if (!entry.contains("micrometer")) {
        classPath.add(Path.of(entry).toUri().toURL());
      }
    }
    Path file = folder.resolve("audit.jsonl");
    try (URLClassLoader loader =
        new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      assertThatThrownBy(() -> loader.loadClass(SimpleMeterRegistry.class.getName()))
          .isInstanceOf(ClassNotFoundException.class);
      loader.loadClass(OneCall.class.getName()).getMethod("check", Path.class).invoke(null, file);
    }
    assertThat(read(file).events()).extracting(AuditEvent::tool).containsExactly("search");
  }

  public static final class OneCall {
    public static void check(Path file) {
      try (Guardrails guard =
          Guardrails.builder().listener(AuditLog.builder(file).build()).build()) {
        guard.check(ToolCall.of("search", "{}"));
      }
    }
  }
}
