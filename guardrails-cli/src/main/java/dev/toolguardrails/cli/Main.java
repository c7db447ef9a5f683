package dev.toolguardrails.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;

/** Starts the {@code guardrails} command. */
public final class Main {
  private Main() {}

  /** Runs a command line, and ends the process with its status. */
  public static void main(String[] args) {
    StandardErrorLog.install();
    System.exit(run(Streams.standard(), args));
  }

  static int run(Streams streams, String... args) {
    try {
      int status = GuardrailsCommand.execute(streams, args);
      streams.flush();
      return status;
    } catch (Throwable e) {
      // An uncaught error would exit with 1, which is a verdict.
      streams.out().flush();
      streams.err().println("guardrails: " + describe(e));
      return ExitStatus.FAILED;
    }
  }

  private static String describe(Throwable failure) {
    if (failure instanceof UncheckedIOException wrapper) {
      return describe(requireNonNull(wrapper.getCause()));
    }
    if (failure instanceof OutOfMemoryError) {
      return "out of memory; give Java more, such as with GUARDRAILS_OPTS=-Xmx4g";
    }
    boolean explainsItself =
        failure instanceof IOException || failure instanceof IllegalArgumentException;
    return explainsItself ? String.valueOf(failure.getMessage()) : failure.toString();
  }
}
