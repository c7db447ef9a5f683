package dev.toolguardrails;

import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.ToolId;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts a tool's contract together from the declared ones, its definition and its rules. */
final class Contracts {
  private final Policy policy;
  private final RuleBook book;

  Contracts(Policy policy, RuleBook book) {
    this.policy = policy;
    this.book = book;
  }

  /**
   * The contract with every part that is known; its risk is always set.
   *
   * @param packApplies false if a pack's rule for this name was written for some other tool
   */
  ToolContract of(ToolId tool, @Nullable ToolDefinition definition, boolean packApplies) {
    boolean trusted = policy.trustsHintsFrom(tool.server());
    List<ToolContract> declared = new ArrayList<>(book.contracts(tool));
    RuleBook.Entry<ToolContract> ofPack = packApplies ? book.packContract(tool) : null;
    if (ofPack != null && (trusted || tool.server() == null)) {
      declared.add(ofPack.value());
    }
    ToolContract.Builder contract = ToolContract.named(name(tool, declared)).risk(Risk.WRITE);
    if (definition != null) {
      addHints(definition, trusted, contract);
    }
    // That your search only reads says nothing of some other server's mcp__other__search.
    boolean foreign = !trusted && tool.isPrefixed();
    for (int i = declared.size() - 1; i >= 0; i--) {
      add(declared.get(i), foreign && ToolNames.server(declared.get(i).name()) == null, contract);
    }
    declared.forEach(each -> contract.scopes(each.scopes().toArray(String[]::new)));
    return contract.sensitive(book.sensitiveFields(tool).toArray(String[]::new)).build();
  }

  private static String name(ToolId tool, List<ToolContract> declared) {
    return declared.stream()
        .filter(contract -> !RuleBook.isGlob(contract))
        .map(ToolContract::name)
        .findFirst()
        .orElse(tool.name().isBlank() ? Text.name(tool.name()) : tool.name());
  }

  private static void addHints(
      ToolDefinition definition, boolean trusted, ToolContract.Builder contract) {
    definition.outputSchema().filter(Contracts::isSchema).ifPresent(contract::outputSchema);
    if (trusted) {
      definition.riskHint().ifPresent(contract::risk);
      if (definition.hasIdempotentHint()) {
        contract.idempotency(ToolContract.Idempotency.SAFE_TO_REPEAT);
      }
    }
  }

  private static void add(
      ToolContract declared, boolean doubtsRead, ToolContract.Builder contract) {
    declared.version().ifPresent(contract::version);
    declared.risk().filter(risk -> risk != Risk.READ || !doubtsRead).ifPresent(contract::risk);
    declared.outputSchema().ifPresent(contract::outputSchema);
    declared.timeout().ifPresent(contract::timeout);
    if (declared.idempotency().isPresent()) {
      // The first call clears the key field of a less exact contract.
      contract
          .idempotency(ToolContract.Idempotency.AT_MOST_ONCE)
          .idempotency(declared.idempotency().get());
      declared.idempotencyKeyField().ifPresent(contract::idempotencyKeyField);
    }
  }

  private static boolean isSchema(String json) {
    try {
      return Json.parse(json).isObject();
    } catch (JsonSyntaxException e) {
      return false;
    }
  }
}
