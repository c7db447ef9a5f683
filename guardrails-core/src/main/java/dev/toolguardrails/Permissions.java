package dev.toolguardrails;

import static java.util.stream.Collectors.joining;

import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides whether the caller may use a tool at all, and knows each tool's contract. */
final class Permissions {
  static final String NOT_ALLOWED = "You may not use this tool.";

  private final Policy policy;
  private final RuleBook book;
  private final boolean restricts;

  Permissions(Settings settings, RuleBook book) {
    this.policy = settings.policy;
    this.book = book;
    this.restricts =
        !policy.allowsEverything()
            || settings.contracts.values().stream()
                .anyMatch(contract -> !contract.scopes().isEmpty());
  }

  /** Whether any rule could refuse a valid call. */
  boolean restricts() {
    return restricts;
  }

  boolean permit(Review review) {
    Optional<String> refusal = refusal(review.call.name(), review.definition, review);
    return refusal.isEmpty()
        || review.block(Refusals.denied(review.proposed.name(), refusal.get()));
  }

  /** Why the caller under review may not use a tool, if that is so. */
  Optional<String> refusal(String tool, @Nullable ToolDefinition definition, Review review) {
    if (!restricts) {
      return Optional.empty();
    }
    String server = server(tool, definition, review.outer);
    // The definition may have a fuller name than the call uses, or another server.
    if (!policy.allows(tool, server)
        || policy.denies(definition == null ? tool : definition.name(), ToolNames.server(tool))) {
      return Optional.of(NOT_ALLOWED);
    }
    if (policy.isReadOnly() && risk(tool, definition, server) != Risk.READ) {
      return Optional.of("Only tools that change nothing may be used here.");
    }
    List<String> lacking =
        scopes(contracts(tool, server))
            .filter(scope -> !review.call.scopes().contains(scope))
            .toList();
    return lacking.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "This tool needs a scope that you do not hold: "
                + lacking.stream().map(Text::name).collect(joining(", "))
                + ".");
  }

  boolean needsApproval(Review review) {
    String name = review.call.name();
    Risk risk = risk(name, review.definition, review.server);
    return policy.needsApproval(name, risk) || policy.needsApproval(review.fullName(), risk);
  }

  /** The declared contract, completed with what the definition and the rules say. */
  ToolContract completeContract(String tool, @Nullable ToolDefinition definition) {
    String server = server(tool, definition, null);
    List<ToolContract> contracts = contracts(tool, server);
    ToolContract declared = contracts.isEmpty() ? null : contracts.get(0);
    ToolContract.Builder contract =
        declared == null
            ? ToolContract.named(tool.isBlank() ? Text.name(tool) : tool)
            : declared.toBuilder();
    if (definition != null && (declared == null || declared.outputSchema().isEmpty())) {
      definition.outputSchema().filter(Permissions::isSchema).ifPresent(contract::outputSchema);
    }
    return contract
        .risk(risk(tool, definition, server))
        .scopes(scopes(contracts).toArray(String[]::new))
        .sensitive(book.sensitiveFields(ToolNames.withServer(tool, server)).toArray(String[]::new))
        .build();
  }

  /** The server by a tool's definition, else by its prefix, else that of the call carrying it. */
  static @Nullable String server(
      String tool, @Nullable ToolDefinition definition, @Nullable Review outer) {
    String server = definition == null ? null : definition.server().orElse(null);
    server =
        server == null ? ToolNames.server(definition == null ? tool : definition.name()) : server;
    server = server == null ? ToolNames.serverInAnySpelling(tool) : server;
    return server == null && outer != null ? outer.server : server;
  }

  private List<ToolContract> contracts(String tool, @Nullable String server) {
    return book.contracts(ToolNames.withServer(tool, server));
  }

  private static Stream<String> scopes(List<ToolContract> contracts) {
    return contracts.stream().flatMap(contract -> contract.scopes().stream()).distinct();
  }

  private Risk risk(String tool, @Nullable ToolDefinition definition, @Nullable String server) {
    boolean trusted = policy.trustsHintsFrom(server);
    // That your search only reads says nothing of some other server's mcp__other__search.
    boolean borrowed = !trusted && ToolNames.serverInAnySpelling(tool) != null;
    for (ToolContract contract : contracts(tool, server)) {
      Risk declared = contract.risk().orElse(null);
      boolean doubted =
          declared == Risk.READ && borrowed && ToolNames.server(contract.name()) == null;
      if (declared != null && !doubted) {
        return declared;
      }
    }
    return definition != null && trusted ? definition.riskHint().orElse(Risk.WRITE) : Risk.WRITE;
  }

  private static boolean isSchema(String json) {
    try {
      return Json.parse(json).isObject();
    } catch (JsonSyntaxException e) {
      return false;
    }
  }
}
