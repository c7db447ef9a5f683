package dev.toolguardrails.boot;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.ObservationTextPublisher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

class SecretsTest extends StarterTest {
  private static final String SECRET = "hunter2";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"", "policy: {deny: [order]}", "enforcement: {level: warning}"})
  void aSensitiveValueIsInNoMessageLogEventOrSpan(String setting) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("guardrails.yaml"),
            """
            version: 1
            audit: {file: audit.jsonl, includeValues: true}
            tools: {order: {contract: {sensitive: [item]}}}
            """
                + setting);
    List<String> said = new ArrayList<>();
    ObservationRegistry spans = ObservationRegistry.create();
    spans
        .observationConfig()
        .observationHandler(
            new ObservationTextPublisher(
                said::add, span -> "guardrails.blocked".equals(span.getName())));
    Logger ours = (Logger) LoggerFactory.getLogger("dev.toolguardrails");
    ListAppender<ILoggingEvent> log = new ListAppender<>();
    log.start();
    ours.setLevel(Level.TRACE);
    ours.addAppender(log);

    try {
      application
          .withPropertyValues("guardrails.config=" + file)
          .withBean(ObservationRegistry.class, () -> spans)
          .run(
              context -> {
                said.add(order(context, "{\"item\":\"" + SECRET + "\",\"qty\":\"2\"}"));
                said.add(order(context, "{\"itme\":\"" + SECRET + "\",\"qty\":2}"));
              });
    } finally {
      ours.detachAppender(log);
      ours.setLevel(null);
    }

    List<String> events = Files.readAllLines(folder.resolve("audit.jsonl"));
    assertThat(events).hasSize(2);
    said.addAll(events);
    log.list.forEach(line -> said.add(line.getFormattedMessage()));
    assertThat(said).noneMatch(text -> text.contains(SECRET));
  }
}
