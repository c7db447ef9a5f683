package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.repair.Repair;
import dev.toolguardrails.internal.rules.ToolRules;
import dev.toolguardrails.internal.validate.Validator;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * What a model is held to when it calls a tool, and what may be shown to it.
 *
 * @param name the tool's name, which a model may have written
 * @param declaredName the name that a definition or a rule gives it, if any does
 * @param example the curated example
 */
public record Signature(
    String name,
    @Nullable String declaredName,
    Validator validator,
    @Nullable JsonNode example,
    @Nullable URI documentation,
    Redaction redaction) {
  /** This signature with curated rules added, whose example and link come first. */
  public Signature plus(ToolRules rules) {
    return new Signature(
        name,
        declaredName,
        validator.plus(rules),
        rules.example() == null ? example : rules.example(),
        rules.documentation() == null ? documentation : rules.documentation(),
        redaction);
  }

  /** This signature with other fields kept secret. */
  public Signature hiding(Redaction secrets) {
    return new Signature(name, declaredName, validator, example, documentation, secrets);
  }

  /** Makes the lossless fixes in arguments, which it changes. */
  Repair repair(ObjectNode arguments, JsonLimits limits) {
    return Repair.of(name, arguments, same -> validator, limits);
  }
}
