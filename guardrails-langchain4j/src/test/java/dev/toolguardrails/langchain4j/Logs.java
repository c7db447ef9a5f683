package dev.toolguardrails.langchain4j;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.util.List;
import org.slf4j.LoggerFactory;

/** What the library logs while some code runs. */
final class Logs {
  private Logs() {}

  static List<String> during(Runnable code) {
    Logger logger = (Logger) LoggerFactory.getLogger("dev.toolguardrails");
    ListAppender<ILoggingEvent> events = new ListAppender<>();
    events.start();
    logger.addAppender(events);
    logger.setLevel(Level.TRACE);
    try {
      code.run();
    } finally {
      logger.setLevel(null);
      logger.detachAppender(events);
    }
    return events.list.stream()
        .map(event -> event.getLevel() + " " + event.getFormattedMessage())
        .toList();
  }
}
