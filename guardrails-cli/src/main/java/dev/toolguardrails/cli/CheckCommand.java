package dev.toolguardrails.cli;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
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
      "2:Bad usage or an unreadable file."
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
      description = "The calls, as JSON Lines or a JSON array; - is standard input.")
  private String file = "-";

  private final Streams streams;

  CheckCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException {
    Verdicts verdicts =
        format == Format.JSON ? new JsonVerdicts(streams) : new TextVerdicts(streams);
    long calls = 0;
    boolean allAllowed = true;
    try (Guardrails guard = guard();
        JsonRecords records = JsonRecords.open(file, streams.in())) {
      while (records.next()) {
        for (RecordedCall recorded : records.read(CallShapes::callsIn)) {
          Decision decision = guard.check(isolated(recorded.call(), ++calls));
          allAllowed &= decision.isAllowed();
          verdicts.add(records.position(), recorded, decision);
        }
        streams.flush();
      }
      if (calls == 0) {
        streams.err().println("guardrails: " + records.name() + " holds no tool calls");
      }
    }
    verdicts.finish();
    return allAllowed ? ExitStatus.OK : ExitStatus.FAULTS_FOUND;
  }

  private Guardrails guard() throws IOException {
    Guardrails.Builder guard = options.dryRun();
    options.readTools().ifPresent(guard::tools);
    if (repair) {
      guard.repair();
    }
    if (plain) {
      guard.plainJsonSchema();
    }
    return guard.build();
  }

  /** A guard counts all calls with neither run nor agent as one run; here they are unrelated. */
  private static ToolCall isolated(ToolCall call, long number) {
    return call.runId().isPresent() || call.agentId().isPresent()
        ? call
        : call.toBuilder().runId("\0" + number).build();
  }
}
