package dev.toolguardrails.cli;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.internal.text.TextFiles;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what calls are checked against. */
final class GuardOptions {
  static final String REPAIR = "Fix faults that have one reading, instead of blocking.";

  @Option(
      names = "--tools",
      paramLabel = "FILE",
      description = "Tool definitions, as a provider, a framework or an MCP server lists them.")
  @Nullable Path tools;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Rules, levels and policy, in YAML or JSON.")
  @Nullable Path config;

  @Option(
      names = "--pack",
      paramLabel = "native|composio",
      description = "Ready-made rules; may be given more than once.")
  List<String> packs = new ArrayList<>();

  Optional<ToolSet> readTools() throws IOException {
    return tools == null ? Optional.empty() : Optional.of(ToolFiles.read(tools));
  }

  /** Keeps a copy of a configuration that comes through a pipe, which can be read only once. */
  GuardOptions rereadable() throws IOException {
    if (config != null && Files.exists(config) && !Files.isRegularFile(config)) {
      String text = TextFiles.read(config);
      config = Files.createTempFile("piped-config-", "");
      config.toFile().deleteOnExit();
      Files.writeString(config, text);
    }
    return this;
  }

  /** Starts a guard that leaves no trace: it has no audit log, and keeps its state to itself. */
  Guardrails.Builder dryRun() throws IOException {
    return withPacks(config == null ? Guardrails.builder() : GuardrailsConfig.readOffline(config));
  }

  /** Starts a guard with the audit log and the state store that the configuration names. */
  Guardrails.Builder live() throws IOException {
    return withPacks(config == null ? Guardrails.builder() : GuardrailsConfig.read(config));
  }

  Guardrails.Builder withPacks(Guardrails.Builder guard) {
    for (String pack : new LinkedHashSet<>(packs)) {
      guard.pack(ToolPack.named(pack));
    }
    return guard;
  }
}
