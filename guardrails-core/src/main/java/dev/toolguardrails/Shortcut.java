package dev.toolguardrails;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.JsonReader;
import dev.toolguardrails.internal.validate.Validator;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the usual call, of which no step of the {@link Inspector} would have anything to say:
 * valid arguments for an offered tool that has only its schema. It blocks nothing; any other call
 * is inspected. Thread-safe.
 */
final class Shortcut {
  /** A longer call gains nothing, and would be read twice if it is wrong. */
  private static final int LONGEST_CALL = 10_000;

  private final @Nullable ToolSet tools;
  private final JsonLimits limits;
  private final ToolResolver resolver;
  private final Enforcement enforcement;
  private final Rewrites rewrites;

  Shortcut(Settings settings, ToolResolver resolver) {
    this.tools = settings.tools;
    this.limits = settings.limits.json;
    this.resolver = resolver;
    this.enforcement = settings.enforcement;
    this.rewrites = new Rewrites(settings);
  }

  boolean passes(ToolCall call) {
    ToolSet offered = call.tools().orElse(tools);
    ToolDefinition definition = offered == null ? null : offered.get(call.name()).orElse(null);
    ResolvedTool tool = definition == null ? null : resolver.resolved(definition);
    Validator validator = tool == null ? null : tool.soleCheck();
    String json = call.argumentsJson();
    if (validator == null
        || json.length() > LONGEST_CALL
        || call.agentId().flatMap(enforcement::progression).isPresent()
        || rewrites.mayChange(call)) {
      return false;
    }
    try {
      JsonNode arguments = JsonReader.read(json, limits);
      return arguments.isObject() && validator.validate(arguments, json).isValid();
    } catch (RuntimeException | VirtualMachineError e) {
      // The inspector meets it again, and knows what to say.
      return false;
    }
  }
}
