package dev.toolguardrails.config;

import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import java.util.List;

/** Reads a tool's contract. */
final class ContractReader {
  private static final List<String> KEYS =
      List.of(
          "version",
          "risk",
          "scopes",
          "idempotency",
          "idempotencyKeyField",
          "sensitive",
          "timeout",
          "outputSchema");

  private ContractReader() {}

  static ToolContract read(String tool, Node node) {
    ToolContract.Builder contract = ToolContract.named(tool);
    node.forEach(KEYS, entry -> term(entry, contract));
    Node idempotency = node.find("idempotency");
    if (idempotency != null
        && node.find("idempotencyKeyField") != null
        && idempotency.choice(ToolContract.Idempotency.values())
            != ToolContract.Idempotency.KEYED) {
      throw idempotency.error(
          "a tool with an idempotencyKeyField is keyed, not "
              + idempotency.text()
              + "; remove one of them");
    }
    return contract.build();
  }

  private static void term(Node entry, ToolContract.Builder contract) {
    switch (entry.key()) {
      case "version" -> contract.version(entry.text());
      case "risk" -> contract.risk(entry.choice(Risk.values()));
      case "scopes" -> contract.scopes(entry.texts());
      case "idempotency" -> contract.idempotency(entry.choice(ToolContract.Idempotency.values()));
      case "idempotencyKeyField" -> contract.idempotencyKeyField(entry.text());
      case "sensitive" -> contract.sensitive(entry.texts());
      case "timeout" -> contract.timeout(entry.duration());
      case "outputSchema" -> contract.outputSchema(entry.jsonObject());
      default -> throw entry.unhandled();
    }
  }
}
