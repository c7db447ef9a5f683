package dev.toolguardrails;

import dev.toolguardrails.audit.AuditListener;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.FeedbackFormatter;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.validate.Conventions;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.StateStore;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.ToolCatalog;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a builder was told. The builder changes its own; a guard reads a copy. */
final class Settings {
  /** A switch that is off by default. */
  enum Option {
    REPAIR,
    PLAIN_JSON_SCHEMA,
    REJECT_NULLS,
    ASSERT_FORMATS,
    ALLOW_UNDECLARED_FIELDS,
    DENY_UNKNOWN_TOOLS,
    REJECT_BROKEN_SCHEMAS,
    FAIL_OPEN
  }

  /** Rules that apply only to some calls. */
  record Conditional(Predicate<ToolCall> condition, ToolSchema schema) {}

  final Set<Option> options = EnumSet.noneOf(Option.class);
  final Map<String, ToolSchema> schemas = new LinkedHashMap<>();
  final List<Conditional> conditionals = new ArrayList<>();
  final List<ToolPack> packs = new ArrayList<>();
  final Map<String, Deprecation> deprecations = new LinkedHashMap<>();
  final Map<String, ToolContract> contracts = new LinkedHashMap<>();
  final Map<String, ToolDefinition> overrides = new LinkedHashMap<>();
  final List<ToolCatalog> catalogs = new ArrayList<>();
  final List<PreToolUseHook> steps = new ArrayList<>();
  final List<AuditListener> listeners = new ArrayList<>();
  Set<String> replacementFields =
      Set.of("new_string", "new_str", "newText", "new_text", "replacement");
  @Nullable Boolean blankMarker;
  @Nullable ToolSet tools;
  Limits limits = Limits.defaults();
  Policy policy = Policy.builder().build();
  Enforcement enforcement = Enforcement.of(Level.STRICT);
  int failedRounds = 5;
  int schemaCacheSize = 10_000;
  FeedbackFormatter formatter = Decision::systemMessage;
  InstantSource clock = InstantSource.system();
  @Nullable StateStore store;
  @Nullable Counters counters;

  boolean has(Option option) {
    return options.contains(option);
  }

  /** Whether anything could refuse or hold a valid call. */
  boolean restricts() {
    return !policy.allowsEverything()
        || !steps.isEmpty()
        || Stream.concat(
                contracts.values().stream(),
                packs.stream().flatMap(pack -> pack.contracts().stream()))
            .anyMatch(contract -> !contract.scopes().isEmpty());
  }

  /** Whether the marker is offered to, and taken off, this call. */
  boolean usesBlankMarker(ToolCall call) {
    return !has(Option.PLAIN_JSON_SCHEMA)
        && (blankMarker == null ? call.isRewritable() || has(Option.REPAIR) : blankMarker);
  }

  Conventions conventions() {
    return new Conventions(
        has(Option.PLAIN_JSON_SCHEMA),
        has(Option.REJECT_NULLS),
        has(Option.ALLOW_UNDECLARED_FIELDS),
        has(Option.ASSERT_FORMATS),
        replacementFields,
        limits.patternSteps);
  }

  Settings copy() {
    Settings copy = new Settings();
    copy.options.addAll(options);
    copy.schemas.putAll(schemas);
    copy.conditionals.addAll(conditionals);
    copy.packs.addAll(packs);
    copy.deprecations.putAll(deprecations);
    copy.contracts.putAll(contracts);
    copy.overrides.putAll(overrides);
    copy.catalogs.addAll(catalogs);
    copy.steps.addAll(steps);
    copy.listeners.addAll(listeners);
    copy.replacementFields = replacementFields;
    copy.blankMarker = blankMarker;
    copy.tools = tools;
    copy.limits = limits;
    copy.policy = policy;
    copy.enforcement = enforcement;
    copy.failedRounds = failedRounds;
    copy.schemaCacheSize = schemaCacheSize;
    copy.formatter = formatter;
    copy.clock = clock;
    copy.store = store;
    copy.counters = counters;
    return copy;
  }
}
