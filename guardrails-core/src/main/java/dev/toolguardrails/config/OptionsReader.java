package dev.toolguardrails.config;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.Limits;
import dev.toolguardrails.internal.text.Require;
import java.util.List;

/** Reads the {@code options} and {@code limits} sections. */
final class OptionsReader {
  private static final List<String> OPTION_KEYS =
      List.of(
          "repair",
          "plainJsonSchema",
          "rejectNulls",
          "assertFormats",
          "allowUndeclaredFields",
          "denyUnknownTools",
          "rejectBrokenSchemas",
          "failOpen",
          "blankMarker",
          "replacementFields",
          "stopAfterFailedRounds",
          "schemaCacheSize");
  private static final List<String> LIMIT_KEYS =
      List.of(
          "argumentsLength",
          "values",
          "nesting",
          "numberLength",
          "nameLength",
          "patternSteps",
          "callDepth",
          "innerCalls");

  private final Guardrails.Builder guard;
  private Limits limits = Limits.defaults();

  private OptionsReader(Guardrails.Builder guard) {
    this.guard = guard;
  }

  static void readOptions(Node node, Guardrails.Builder guard) {
    node.forEach(OPTION_KEYS, new OptionsReader(guard)::option);
  }

  static void readLimits(Node node, Guardrails.Builder guard) {
    node.forEach(LIMIT_KEYS, new OptionsReader(guard)::limit);
  }

  private void option(Node entry) {
    switch (entry.key()) {
      case "blankMarker" -> guard.blankMarker(entry.flag());
      case "replacementFields" -> guard.replacementFields(entry.texts());
      case "stopAfterFailedRounds" ->
          guard.stopAfterFailedRounds(Require.atLeast(entry.integer(), 0, entry.key()));
      case "schemaCacheSize" ->
          guard.schemaCacheSize(Require.atLeast(entry.integer(), 1, entry.key()));
      default -> flag(entry);
    }
  }

  private void flag(Node entry) {
    if (!entry.flag()) {
      return;
    }
    switch (entry.key()) {
      case "repair" -> guard.repair();
      case "plainJsonSchema" -> guard.plainJsonSchema();
      case "rejectNulls" -> guard.rejectNulls();
      case "assertFormats" -> guard.assertFormats();
      case "allowUndeclaredFields" -> guard.allowUndeclaredFields();
      case "denyUnknownTools" -> guard.denyUnknownTools();
      case "rejectBrokenSchemas" -> guard.rejectBrokenSchemas();
      case "failOpen" -> guard.failOpen();
      default -> throw entry.unhandled();
    }
  }

  private void limit(Node entry) {
    int value = entry.integer();
    limits =
        switch (entry.key()) {
          case "argumentsLength" -> limits.withArgumentsLength(value);
          case "values" -> limits.withValues(value);
          case "innerCalls" -> limits.withInnerCalls(value);
          case "nesting" -> limits.withNesting(value);
          case "numberLength" -> limits.withNumberLength(value);
          case "nameLength" -> limits.withNameLength(value);
          case "patternSteps" -> limits.withPatternSteps(value);
          case "callDepth" -> limits.withCallDepth(value);
          default -> throw entry.unhandled();
        };
    guard.limits(limits);
  }
}
