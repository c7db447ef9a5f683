package dev.toolguardrails.validation;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;

/** Checks calls written with single quotes, and gives the verdict as one short line. */
final class Verdicts {
  static final String TOOL = "tool";

  private Verdicts() {}

  /** The verdict on arguments under a definition, with the default rules. */
  static String of(String schema, String arguments) {
    return of(Guardrails.builder(), schema, arguments);
  }

  static String of(Guardrails.Builder guard, String schema, String arguments) {
    return of(guard.tools(tools(schema)).build().check(ToolCall.of(TOOL, json(arguments))));
  }

  /** The verdict on a value of the optional field {@code v}. */
  static String ofValue(Guardrails.Builder guard, String schema, String value) {
    return of(guard, "{'properties':{'v':" + schema + "}}", "{'v':" + value + "}");
  }

  /** The verdict under curated rules alone. */
  static String of(ToolSchema.Builder rules, String arguments) {
    return of(guard(rules).build().check(ToolCall.of(TOOL, json(arguments))));
  }

  /** "allow", or the kind and path of each violation, such as "missing /a, type /b". */
  static String of(Decision decision) {
    if (decision.isAllowed()) {
      return "allow";
    }
    assertThat(decision.systemMessage()).isNotBlank();
    return decision.violations().stream()
        .map(violation -> (kind(violation.code()) + " " + violation.path()).strip())
        .collect(joining(", "));
  }

  static ToolSchema.Builder rules() {
    return ToolSchema.named(TOOL);
  }

  static Guardrails.Builder guard(ToolSchema.Builder rules) {
    return Guardrails.builder().schema(rules.build());
  }

  static ToolSet tools(String schema) {
    return ToolSet.of(ToolDefinition.of(TOOL, json(schema)));
  }

  static String json(String singleQuoted) {
    return singleQuoted.replace('\'', '"');
  }

  private static String kind(Violation.Code code) {
    return switch (code) {
      case MISSING_REQUIRED_FIELD -> "missing";
      case INVALID_FIELD_TYPE -> "type";
      case INVALID_FIELD_VALUE -> "value";
      case UNKNOWN_FIELDS -> "unknown";
      case VALIDATION_ERROR -> "check";
      case MALFORMED_ARGUMENTS -> "malformed";
      default -> code.name();
    };
  }
}
