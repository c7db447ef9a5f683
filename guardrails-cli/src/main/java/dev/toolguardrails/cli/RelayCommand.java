package dev.toolguardrails.cli;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.cli.relay.Relay;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Starts an MCP server, and guards it for as long as it runs. */
@Command(
    name = "relay",
    description = "Starts a stdio MCP server, and guards its tools for any host.",
    showEndOfOptionsDelimiterInUsageHelp = true,
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {"any:The server's own.", "2:The relay or the server could not start."})
final class RelayCommand implements Callable<Integer> {
  /** Set by the launcher if it had to change LC_ALL; empty if that was not set. */
  private static final String CALLERS_LOCALE = "guardrails.callersLcAll";

  private static final int SECONDS_TO_STOP = 2;

  @Mixin private GuardOptions options = new GuardOptions();

  @Option(names = "--repair", description = GuardOptions.REPAIR)
  private boolean repair;

  @Option(
      names = "--server",
      paramLabel = "NAME",
      description = "The server's name in the policy; by default it has none.")
  private @Nullable String serverName;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "How long the server may take to list its tools; 30 by default.")
  private int timeout = 30;

  @Parameters(arity = "1..*", paramLabel = "COMMAND", description = "The server and its arguments.")
  private List<String> command = new ArrayList<>();

  private final Streams streams;

  RelayCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Require.atLeast(timeout, 1, "--timeout");
    Require.that(serverName == null || !serverName.isBlank(), "--server needs a name");
    CountDownLatch closed = new CountDownLatch(1);
    try (Guardrails guard = guard()) {
      Process server = start();
      Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server, closed)));
      return new Relay(guard, serverName, Duration.ofSeconds(timeout), streams.outBytes(), server)
          .run(streams.in());
    } finally {
      closed.countDown();
    }
  }

  private Guardrails guard() throws IOException {
    Guardrails.Builder guard = options.live();
    options.readTools().ifPresent(guard::catalog);
    return (repair ? guard.repair() : guard).build();
  }

  private Process start() throws IOException {
    ProcessBuilder server =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    String locale = System.getProperty(CALLERS_LOCALE);
    if (locale != null) {
      server.environment().compute("LC_ALL", (name, ours) -> locale.isEmpty() ? null : locale);
    }
    try {
      return server.start();
    } catch (IOException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw new IOException(
          "cannot start " + Text.name(command.get(0)) + ": " + cause.getMessage(), e);
    }
  }

  /** A signal for the relay is meant for the server. The audit log closes once that has ended. */
  private static void stop(Process server, CountDownLatch closed) {
    if (!server.isAlive() && closed.getCount() == 0) {
      return;
    }
    // A launcher such as npx does not always pass a signal on.
    List<ProcessHandle> processes = new ArrayList<>(server.descendants().toList());
    processes.add(server.toHandle());
    processes.forEach(ProcessHandle::destroy);
    try {
      if (!closed.await(SECONDS_TO_STOP, TimeUnit.SECONDS)) {
        processes.forEach(ProcessHandle::destroyForcibly);
        closed.await(SECONDS_TO_STOP, TimeUnit.SECONDS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
