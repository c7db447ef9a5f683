package dev.toolguardrails.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.concurrent.ExecutionException;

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
      Optional<HookCommand> hook = HookCommand.parse(streams, args);
      int status = hook.isPresent() ? hook.get().call() : GuardrailsCommand.execute(streams, args);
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
    if (failure instanceof ExecutionException
        || failure.getCause() instanceof UncheckedIOException) {
      return describe(requireNonNull(failure.getCause()));
    }
    if (failure instanceof OutOfMemoryError) {
      return "out of memory; give Java more, such as with GUARDRAILS_OPTS=-Xmx4g";
    }
    boolean explainsItself =
        failure instanceof IOException
            || failure instanceof UncheckedIOException
            || failure instanceof IllegalArgumentException;
    return explainsItself ? String.valueOf(failure.getMessage()) : failure.toString();
  }
}
