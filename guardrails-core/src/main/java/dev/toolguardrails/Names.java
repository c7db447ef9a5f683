package dev.toolguardrails;

import dev.toolguardrails.internal.feedback.Feedback;
import dev.toolguardrails.internal.feedback.NameFeedback;
import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.internal.feedback.Signature;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the tool that a call names, and the tool that has replaced it. */
final class Names {
  private final Settings settings;
  private final RuleBook book;
  private final Directory directory;
  private final ToolCompiler compiler;
  private final Permissions permissions;

  /** A replacement that is not known to be absent. */
  private record Replacement(
      String name, @Nullable ToolDefinition definition, Map<String, String> renamedFields) {}

  Names(
      Settings settings,
      RuleBook book,
      Directory directory,
      ToolCompiler compiler,
      Permissions permissions) {
    this.settings = settings;
    this.book = book;
    this.directory = directory;
    this.compiler = compiler;
    this.permissions = permissions;
  }

  boolean resolve(Review review) {
    String name = review.call.name();
    if (name.length() > settings.limits.nameLength) {
      return review.block(
          Refusals.tooLarge(
              name,
              "the tool's name is longer than the limit of "
                  + settings.limits.nameLength
                  + " characters"));
    }
    ToolSet list = directory.closedList(review);
    ToolDefinition definition =
        list == null ? findAnywhere(name, review) : list.get(name).orElse(null);
    if (definition == null
        && list != null
        && settings.has(Settings.Option.REPAIR)
        && review.call.isReroutable()) {
      definition = repair(review, list);
    }
    review.definition = definition;
    review.server = Permissions.server(review.call.name(), definition, review.outer);
    boolean exists = definition != null || (list == null && passesUndefined(name));
    if (exists) {
      review.tool = compiler.tool(review.call.name(), definition);
    }
    List<Deprecation> successions = book.successions(review.call.name());
    Replacement replacement =
        successions.isEmpty() ? null : replacement(review.call.name(), successions, review);
    if (replacement != null) {
      return redirect(review, replacement);
    }
    if (exists && isDeprecated(definition, successions)) {
      review.warn(List.of(NameFeedback.stillRuns(review.call.name())));
    }
    return exists || unknown(review);
  }

  private @Nullable ToolDefinition findAnywhere(String name, Review review) {
    return Text.isBlank(name) ? null : directory.find(ToolNames.withoutLeaks(name), review);
  }

  private boolean passesUndefined(String name) {
    return !Text.isBlank(name)
        && (!settings.has(Settings.Option.DENY_UNKNOWN_TOOLS) || book.declaredName(name) != null);
  }

  private boolean isDeprecated(@Nullable ToolDefinition definition, List<Deprecation> successions) {
    return !successions.isEmpty()
        || (definition != null
            && definition.isDeprecated()
            && !settings.has(Settings.Option.PLAIN_JSON_SCHEMA));
  }

  /** Another letter case, a prefix or a leaked token still names one tool; nothing else does. */
  private static @Nullable ToolDefinition repair(Review review, ToolSet offered) {
    ToolDefinition meant = offered.find(ToolNames.withoutLeaks(review.call.name())).orElse(null);
    if (meant != null) {
      review.repaired(
          review.call.toBuilder().name(meant.name()).build(),
          List.of("corrected the tool's name to " + Text.name(meant.name())));
    }
    return meant;
  }

  /** The newest tool in the line of succession that may be on offer, on the same server. */
  private @Nullable Replacement replacement(
      String name, List<Deprecation> successions, Review review) {
    String prefix = name.substring(0, name.length() - ToolNames.withoutServer(name).length());
    Map<String, String> renamed = new LinkedHashMap<>();
    Replacement newest = null;
    for (Deprecation step : successions) {
      renamed.replaceAll((old, current) -> step.renamedFields().getOrDefault(current, current));
      step.renamedFields().forEach(renamed::putIfAbsent);
      String next =
          ToolNames.server(step.replacement()) == null
              ? prefix + step.replacement()
              : step.replacement();
      ToolDefinition definition = directory.find(next, review);
      if (definition != null || directory.closedList(review) == null) {
        newest =
            new Replacement(
                definition == null ? next : definition.name(),
                definition,
                new LinkedHashMap<>(renamed));
      }
    }
    return newest;
  }

  private boolean redirect(Review review, Replacement replacement) {
    if (permissions.refusal(replacement.name, replacement.definition, review).isPresent()) {
      // An old name must neither reveal a forbidden tool nor be a way around the rule.
      return review.tool == null
          ? unknown(review)
          : review.block(Refusals.denied(review.proposed.name(), Permissions.NOT_ALLOWED));
    }
    Tool successor = compiler.tool(replacement.name, replacement.definition);
    Signature signature = successor.rules(review.call, Json.object()).signature();
    Feedback feedback =
        NameFeedback.deprecated(
            review.call,
            signature.hiding(book.redactionOfAll()),
            replacement.renamedFields,
            settings.limits.json.forSecondReading());
    // Only a tool that still exists can be let through by a relaxed level.
    review.faults = feedback;
    return review.tool != null || review.block(feedback);
  }

  private boolean unknown(Review review) {
    ToolSet list = directory.closedList(review);
    NameFeedback.Choices choices =
        new NameFeedback.Choices(
            list == null ? directory.knownTools() : list,
            tool ->
                permissions.refusal(tool.name(), tool, review).isEmpty()
                    && replacement(tool.name(), book.successions(tool.name()), review) == null,
            name ->
                compiler
                    .tool(name, directory.find(name, review))
                    .rules(review.call, Json.object())
                    .signature());
    return review.block(
        NameFeedback.unknown(review.call, choices, settings.limits.json.forSecondReading()));
  }
}
