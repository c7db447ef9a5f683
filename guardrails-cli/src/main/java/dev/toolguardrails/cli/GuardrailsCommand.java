package dev.toolguardrails.cli;

import static java.util.Objects.requireNonNullElse;

import dev.toolguardrails.cli.report.ReportCommand;
import java.util.concurrent.atomic.AtomicReference;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** The top of the command line. */
@Command(
    name = "guardrails",
    description =
        "Stops a model's bad tool call before it runs, and tells the model how to fix it.",
    mixinStandardHelpOptions = true,
    versionProvider = GuardrailsCommand.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    sortSynopsis = false,
    synopsisSubcommandLabel = "COMMAND")
final class GuardrailsCommand {
  private GuardrailsCommand() {}

  /** Runs a subcommand. Bad usage is explained here; other failures are thrown. */
  static int execute(Streams streams, String... args) throws Exception {
    AtomicReference<Exception> failure = new AtomicReference<>();
    int status =
        new CommandLine(new GuardrailsCommand())
            .addSubcommand(new CheckCommand(streams))
            .addSubcommand(new LintCommand(streams))
            .addSubcommand(new HookCommand(streams))
            .addSubcommand(new CommandLine(new RelayCommand(streams)).setStopAtPositional(true))
            .addSubcommand(new ReportCommand(streams.in()))
            .setOut(streams.out())
            .setErr(streams.err())
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler(
                (e, command, parsed) -> {
                  failure.set(e);
                  return ExitStatus.FAILED;
                })
            .execute(args);
    if (failure.get() != null) {
      throw failure.get();
    }
    return status;
  }

  /** Reads the version from the jar's manifest. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"guardrails " + requireNonNullElse(version, "(not packaged)")};
    }
  }
}
