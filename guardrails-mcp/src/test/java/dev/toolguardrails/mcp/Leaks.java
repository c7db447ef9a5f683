package dev.toolguardrails.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.AuditLog;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.ToolSchema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.slf4j.LoggerFactory;

/** Gathers all that a route writes for the model, the log and the audit, to search for a secret. */
final class Leaks implements AutoCloseable {
  record Call(String name, Map<String, Object> arguments) {}

  static final String SECRET = "hunter2-swordfish";

  /** A call that runs, one that is repaired, and one for each way of being blocked. */
  static final List<Call> CALLS =
      List.of(
          new Call("order", Map.of("item", SECRET)),
          new Call("order", Map.of("item", SECRET, "count", "2")),
          new Call("order", Map.of("item", SECRET, "count", 0)),
          new Call("order", Map.of("item", " " + SECRET)),
          new Call("order", Map.of("item", Map.of(SECRET, SECRET))),
          new Call("order", Map.of("itme", SECRET)),
          new Call("ordr", Map.of("item", SECRET)),
          new Call("buy", Map.of("item", SECRET)),
          new Call("order", Map.of("item", SECRET, "count", 3)));

  private final List<String> messages = new CopyOnWriteArrayList<>();
  private final List<String> lines = new CopyOnWriteArrayList<>();
  private final Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
  private final Logger ours = (Logger) LoggerFactory.getLogger("dev.toolguardrails");
  private final Path file;
  private final AuditLog audit;
  private final AppenderBase<ILoggingEvent> appender =
      new AppenderBase<>() {
        @Override
        protected void append(ILoggingEvent line) {
          lines.add(
              line.getFormattedMessage()
                  + line.getKeyValuePairs()
                  + ThrowableProxyUtil.asString(line.getThrowableProxy()));
        }
      };

  Leaks(Path directory) {
    file = directory.resolve("audit.jsonl");
    audit = AuditLog.builder(file).includeValues().build();
    appender.start();
    root.addAppender(appender);
    ours.setLevel(ch.qos.logback.classic.Level.TRACE);
  }

  /** Its budget denies the last of the {@link #CALLS}. */
  Guardrails.Builder guard() {
    return Guardrails.builder()
        .repair()
        .schema(ToolSchema.named("order").sensitive("item").build())
        .deprecated("buy", "order")
        .policy(Policy.builder().budget(Budget.callsPerTool("order", 2)).build())
        .listener(audit);
  }

  void read(String message) {
    messages.add(message);
  }

  void assertNone() throws IOException {
    audit.flush();
    assertThat(messages).hasSameSizeAs(CALLS).noneMatch(message -> message.contains(SECRET));
    assertThat(lines).isNotEmpty().noneMatch(line -> line.contains(SECRET));
    assertThat(Files.readString(file)).contains("[redacted]").doesNotContain(SECRET);
  }

  @Override
  public void close() {
    ours.setLevel(null);
    root.detachAppender(appender);
    audit.close();
  }
}
