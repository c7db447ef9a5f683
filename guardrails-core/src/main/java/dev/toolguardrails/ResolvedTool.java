package dev.toolguardrails;

import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.feedback.Signature;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.policy.LevelsHolder;
import dev.toolguardrails.internal.text.ToolId;
import dev.toolguardrails.internal.validate.Validator;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the guard knows of the tool that a name means. No later step reads the name
 * again. Immutable and thread-safe.
 *
 * @param definition with its override applied; null if there is only a name
 * @param contract the declared ones, completed with what the definition and the rules say
 * @param successions its deprecation, then its replacement's, and so on
 * @param soleCheck its schema, if that is all that a call must pass apart from the policy
 * @param resolver marks which guard's tool this is, without keeping that guard alive
 */
record ResolvedTool(
    @Nullable Validator soleCheck,
    ToolId id,
    @Nullable ToolDefinition definition,
    ToolContract contract,
    Access access,
    LevelsHolder.ForTool<Level> levels,
    List<Deprecation> successions,
    ArgumentRules rules,
    Object resolver) {

  /** The name as a definition or a rule spells it; null if the model may have invented it. */
  @Nullable String declaredName() {
    return rules.uncurated().declaredName();
  }

  Redaction redaction() {
    return rules.uncurated().redaction();
  }

  boolean isRead() {
    return contract.risk().orElse(Risk.WRITE) == Risk.READ;
  }

  /** What a model is held to when it has not yet chosen an action. */
  Signature signature(ToolCall context) {
    return rules.forCall(context, Json.object()).signature();
  }
}
