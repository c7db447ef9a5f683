package dev.toolguardrails.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.slf4j.LoggerFactory;

/** Short ways to load a configuration and try calls on it. */
final class Configs {
  static final Path SAMPLE =
      Path.of("src/test/resources/dev/toolguardrails/config/version-1/guardrails.yaml");

  private Configs() {}

  /** The guard for a text that leaves out its version line. */
  static Guardrails guard(String yaml) {
    return GuardrailsConfig.parse("version: 1\n" + yaml).build();
  }

  /** The message for a whole text that is wrong. */
  static String fault(String text) {
    IllegalArgumentException thrown =
        catchThrowableOfType(IllegalArgumentException.class, () -> GuardrailsConfig.parse(text));
    assertThat(thrown).as("the fault of %s", text).isNotNull();
    return thrown.getMessage();
  }

  /** A call whose JSON is written with single quotes. */
  static ToolCall.Builder call(String tool, String arguments) {
    return ToolCall.named(tool).arguments(arguments.replace('\'', '"'));
  }

  /** The warnings and errors that the code logs. */
  static List<String> logged(ThrowingCallable code) {
    Logger library = (Logger) LoggerFactory.getLogger("dev.toolguardrails");
    Level before = library.getLevel();
    ListAppender<ILoggingEvent> events = new ListAppender<>();
    events.start();
    library.addAppender(events);
    library.setLevel(Level.WARN);
    try {
      assertThatCode(code).doesNotThrowAnyException();
    } finally {
      library.setLevel(before);
      library.detachAppender(events);
    }
    return events.list.stream().map(ILoggingEvent::getFormattedMessage).toList();
  }

  static Outcome outcome(PreToolUseHook guard, String tool, String arguments) {
    return guard.check(call(tool, arguments).build()).outcome();
  }
}
