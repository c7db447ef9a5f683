package dev.toolguardrails;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.read.ListAppender;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditListener;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.slf4j.LoggerFactory;

/** Keeps every event, with its values, and every line that the library logs until it is closed. */
final class Sinks implements AuditListener, AutoCloseable {
  final List<AuditEvent> events = new CopyOnWriteArrayList<>();
  private final ListAppender<ILoggingEvent> log = new ListAppender<>();
  private final ch.qos.logback.classic.Logger logger =
      (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("dev.toolguardrails");
  private final ch.qos.logback.classic.Level level = logger.getLevel();

  Sinks() {
    log.start();
    logger.addAppender(log);
    logger.setLevel(ch.qos.logback.classic.Level.INFO);
  }

  @Override
  public void onEvent(AuditEvent event) {
    events.add(event);
  }

  @Override
  public boolean wantsValues() {
    return true;
  }

  List<String> logLines() {
    return log.list.stream()
        .map(
            line ->
                line.getFormattedMessage()
                    + (line.getThrowableProxy() == null
                        ? ""
                        : ThrowableProxyUtil.asString(line.getThrowableProxy())))
        .toList();
  }

  @Override
  public void close() {
    logger.detachAppender(log);
    logger.setLevel(level);
  }
}
