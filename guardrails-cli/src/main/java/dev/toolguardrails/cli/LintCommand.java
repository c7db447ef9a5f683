package dev.toolguardrails.cli;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Finds faults in tool definitions and configuration. */
@Command(
    name = "lint",
    description = "Finds faults in tool definitions and configuration before a model does.",
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {"0:No faults.", "1:Some faults.", "2:Bad usage or an unreadable file."})
final class LintCommand implements Callable<Integer> {
  @Mixin private GuardOptions options = new GuardOptions();

  @Parameters(paramLabel = "FILE", description = "More tool definitions, on offer together.")
  private List<Path> files = new ArrayList<>();

  private final Streams streams;

  LintCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException {
    List<ToolDefinition> tools = new ArrayList<>();
    options.rereadable().readTools().ifPresent(set -> tools.addAll(everyDefinition(set)));
    for (Path file : files) {
      tools.addAll(everyDefinition(ToolFiles.read(file)));
    }
    Require.that(
        options.tools != null || options.config != null || !files.isEmpty(),
        "lint needs tool definitions or --config; see guardrails lint --help");
    List<String> findings = new ArrayList<>();
    try (Guardrails guard = guard(tools, findings)) {
      ToolSet offered = ToolSet.of(tools);
      findings.addAll(guard.lint(offered));
      findings.forEach(streams::print);
      streams.print(
          Text.count(offered.definitions().size(), "tool")
              + ", "
              + Text.count(findings.size(), "fault"));
    }
    return findings.isEmpty() ? ExitStatus.OK : ExitStatus.FAULTS_FOUND;
  }

  /**
   * Adds the configuration's own tools. If it is wrong, that is a finding, and the rest goes on.
   */
  private Guardrails guard(List<ToolDefinition> tools, List<String> findings) throws IOException {
    Guardrails packsAlone = options.withPacks(Guardrails.builder()).build();
    if (options.config == null) {
      return packsAlone;
    }
    try {
      // A file may be named both here and on the command line.
      tools.addAll(
          everyDefinition(GuardrailsConfig.readTools(options.config)).stream()
              .filter(tool -> !tools.contains(tool))
              .toList());
      return options.dryRun().build();
    } catch (IllegalArgumentException e) {
      findings.add(options.config + ": " + e.getMessage());
    } catch (IOException e) {
      if (e.getCause() instanceof IOException) {
        throw e;
      }
      findings.add(String.valueOf(e.getMessage()));
    }
    return packsAlone;
  }

  private static List<ToolDefinition> everyDefinition(ToolSet tools) {
    return Stream.concat(tools.definitions().stream(), tools.shadowed().stream()).toList();
  }
}
