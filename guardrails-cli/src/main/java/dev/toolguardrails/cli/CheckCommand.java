package dev.toolguardrails.cli;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.cli.json.JsonRecords;
import dev.toolguardrails.cli.recording.Recording;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Replays recorded calls. */
@Command(
    name = "check",
    description = "Replays recorded calls, to show what the guard would block.",
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:All calls are allowed.",
      "1:Some are not.",
      "2:Bad usage, or a file that is unreadable or of no known format."
    })
final class CheckCommand implements Callable<Integer> {
  enum Format {
    TEXT,
    JSON
  }

  @Mixin private GuardOptions options = new GuardOptions();

  @Option(names = "--repair", description = GuardOptions.REPAIR)
  private boolean repair;

  @Option(
      names = "--plain",
      description =
          "JSON Schema alone, without the empty, null, undeclared-field, placeholder and"
              + " deprecation rules.")
  private boolean plain;

  @Option(
      names = "--format",
      paramLabel = "text|json",
      description = "Blocks and totals for people (the default), or a line of JSON for each call.")
  private Format format = Format.TEXT;

  @Parameters(
      paramLabel = "FILE|-",
      description = "The calls, messages or traces, as JSON or JSON Lines; - is standard input.")
  private String file = "-";

  private final Streams streams;

  CheckCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException {
    Verdicts verdicts =
        format == Format.JSON ? new JsonVerdicts(streams) : new TextVerdicts(streams);
    Guardrails.Builder guard = guard();
    try (JsonRecords records = JsonRecords.open(file, streams.in())) {
      Recording recording = new Recording(records);
      try (Replay replay = new Replay(guard.catalog(recording.catalog()))) {
        recording.read(
            calls -> {
              calls.forEach(call -> verdicts.add(call, replay.check(call)));
              streams.flush();
            });
        recording.warnings().forEach(streams::warn);
        if (replay.isEmpty()) {
          streams.warn(records.name() + " holds no tool calls");
        }
        verdicts.finish(replay.caveats());
        return replay.allAllowed() ? ExitStatus.OK : ExitStatus.FAULTS_FOUND;
      }
    }
  }

  private Guardrails.Builder guard() throws IOException {
    Guardrails.Builder guard = options.dryRun();
    options.readTools().ifPresent(guard::tools);
    if (repair) {
      guard.repair();
    }
    if (plain) {
      guard.plainJsonSchema();
    }
    return guard;
  }
}
