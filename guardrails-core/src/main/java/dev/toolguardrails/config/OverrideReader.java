package dev.toolguardrails.config;

import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolDefinition;
import java.util.List;

/** Reads a definition that stands in for the one on offer. */
final class OverrideReader {
  private static final List<String> KEYS =
      List.of(
          "inputSchema",
          "outputSchema",
          "description",
          "server",
          "riskHint",
          "idempotentHint",
          "deprecated");

  private OverrideReader() {}

  static ToolDefinition read(String tool, Node node) {
    ToolDefinition.Builder definition = ToolDefinition.named(tool);
    node.forEach(KEYS, entry -> part(entry, definition));
    // Without a schema, the override would switch the tool's checks off.
    node.get("inputSchema");
    return definition.build();
  }

  private static void part(Node entry, ToolDefinition.Builder definition) {
    switch (entry.key()) {
      case "inputSchema" -> definition.inputSchema(entry.jsonObject());
      case "outputSchema" -> definition.outputSchema(entry.jsonObject());
      case "description" -> definition.description(entry.text());
      case "server" -> definition.server(entry.text());
      case "riskHint" -> definition.riskHint(entry.choice(Risk.values()));
      case "idempotentHint" -> definition.idempotentHint(entry.flag());
      case "deprecated" -> definition.deprecated(entry.flag());
      default -> throw entry.unhandled();
    }
  }
}
