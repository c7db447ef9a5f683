package dev.toolguardrails.cli;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.Logger;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/**
 * Shows the guard's warnings, such as a broken schema or a store out of reach, on standard error.
 * It leaves out the warning for each block, which the commands report better.
 */
public final class StandardErrorLog implements SLF4JServiceProvider {
  private final Logger logger = new Warnings();

  /** For SLF4J. */
  public StandardErrorLog() {}

  /** Chosen by property, so that the jar claims no application's logging by being present. */
  static void install() {
    System.setProperty("slf4j.provider", StandardErrorLog.class.getName());
    System.setProperty("slf4j.internal.verbosity", "WARN");
  }

  @Override
  public ILoggerFactory getLoggerFactory() {
    return name -> logger;
  }

  @Override
  public IMarkerFactory getMarkerFactory() {
    return new BasicMarkerFactory();
  }

  @Override
  public MDCAdapter getMDCAdapter() {
    return new NOPMDCAdapter();
  }

  @Override
  public String getRequestedApiVersion() {
    return "2.0";
  }

  @Override
  public void initialize() {}

  private static final class Warnings extends LegacyAbstractLogger {
    private static final long serialVersionUID = 1L;
    private static final Set<String> SLIPS = ConcurrentHashMap.newKeySet();

    @Override
    protected void handleNormalizedLoggingCall(
        Level level,
        @Nullable Marker marker,
        String pattern,
        Object @Nullable [] arguments,
        @Nullable Throwable cause) {
      String message = MessageFormatter.basicArrayFormat(pattern, arguments);
      if (!message.startsWith("event=tool_validation_failed") && !isRepeatedSlip(message)) {
        Streams.standard()
            .err()
            .println("guardrails: " + message + (cause == null ? "" : ": " + cause.getMessage()));
      }
    }

    /** Some commands read their configuration twice. */
    private static boolean isRepeatedSlip(String message) {
      return message.contains(": line ") && !SLIPS.add(message);
    }

    @Override
    protected @Nullable String getFullyQualifiedCallerName() {
      return null;
    }

    @Override
    public boolean isTraceEnabled() {
      return false;
    }

    @Override
    public boolean isDebugEnabled() {
      return false;
    }

    @Override
    public boolean isInfoEnabled() {
      return false;
    }

    @Override
    public boolean isWarnEnabled() {
      return true;
    }

    @Override
    public boolean isErrorEnabled() {
      return true;
    }
  }
}
