package dev.toolguardrails;

import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.feedback.Feedback;
import dev.toolguardrails.internal.feedback.NameFeedback;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds the tool that a call names and the tool that has replaced it, or says that there is none.
 */
final class Names {
  private final Settings settings;
  private final RuleBook book;
  private final Directory directory;
  private final ToolResolver resolver;
  private final JsonLimits limits;

  /** A replacement, before it is resolved. */
  private record Successor(
      String name, @Nullable ToolDefinition definition, Map<String, String> renamedFields) {}

  Names(Settings settings, RuleBook book, ToolResolver resolver) {
    this.settings = settings;
    this.book = book;
    this.directory = new Directory(settings, book);
    this.resolver = resolver;
    this.limits = settings.limits.json.forSecondReading();
  }

  /** What the call's name leads to. The tool has another name than the call if repair chose it. */
  Target find(ToolCall call, @Nullable Outer outer) {
    String name = call.name();
    ToolSet list = directory.closedList(call, outer);
    ToolDefinition definition = list == null ? findAnywhere(call, outer) : findAmong(list, call);
    ResolvedTool tool =
        list != null && definition != null
            ? resolver.resolve(definition)
            : resolver.resolve(name, definition, Outer.serverOf(outer));
    boolean exists = definition != null || (list == null && passesUndefined(tool));
    Successor successor =
        tool.successions().isEmpty()
            ? null
            : successor(tool.id().name(), tool.successions(), call, outer);
    return new Target(
        tool,
        exists,
        successor == null
            ? null
            : new Target.Replacement(
                resolver.resolve(successor.name, successor.definition, Outer.serverOf(outer)),
                successor.renamedFields));
  }

  /** The tool that a name stands for in any spelling, whether or not a call to it would pass. */
  ResolvedTool nearest(ToolCall call) {
    return resolver.resolve(call.name(), findAnywhere(call, null), null);
  }

  /** Stands for the tool of a call whose name could not be looked up. */
  Target nothing(ToolCall call) {
    return new Target(
        resolver.resolve(Text.clip(call.name(), settings.limits.nameLength), null, null),
        false,
        null);
  }

  /** Whether the tool is deprecated with nothing to call instead. */
  boolean isFadingOut(Target target) {
    ToolDefinition definition = target.tool().definition();
    return target.replacement() == null
        && (!target.tool().successions().isEmpty()
            || (definition != null
                && definition.isDeprecated()
                && !settings.has(Settings.Option.PLAIN_JSON_SCHEMA)));
  }

  /** Tells the model to call the replacement. */
  Feedback deprecated(ToolCall call, Target.Replacement replacement) {
    return NameFeedback.deprecated(
        call,
        replacement.tool().signature(call).hiding(book.redactionOfAll()),
        replacement.renamedFields(),
        limits);
  }

  /** Tells the model that no tool has the call's name. */
  Feedback unknown(ToolCall call, @Nullable Outer outer) {
    ToolSet list = directory.closedList(call, outer);
    ToolSet alternatives =
        list == null ? directory.alternatives(ToolNames.withoutLeaks(call.name())) : list;
    String server = Outer.serverOf(outer);
    NameFeedback.Choices choices =
        new NameFeedback.Choices(
            alternatives == null ? directory.knownTools() : alternatives,
            tool ->
                resolver.isUsable(
                    tool,
                    call,
                    server,
                    successions -> successor(tool.name(), successions, call, outer) != null),
            name -> {
              ToolDefinition definition =
                  alternatives == null
                      ? directory.find(name, call, outer)
                      : alternatives.find(name).orElse(null);
              return resolver.resolve(name, definition, server).signature(call);
            });
    return NameFeedback.unknown(call, choices, limits);
  }

  private @Nullable ToolDefinition findAnywhere(ToolCall call, @Nullable Outer outer) {
    return Text.isBlank(call.name())
        ? null
        : findLoosely(call, name -> directory.find(name, call, outer));
  }

  /** Another letter case, a prefix or a leaked token still names one tool; nothing else does. */
  private @Nullable ToolDefinition findAmong(ToolSet offered, ToolCall call) {
    ToolDefinition exact = offered.get(call.name()).orElse(null);
    boolean repairs =
        exact == null
            && settings.has(Settings.Option.REPAIR)
            && call.isReroutable()
            && !ToolNames.holdsArguments(call.name());
    return repairs ? findLoosely(call, name -> offered.find(name).orElse(null)) : exact;
  }

  /** What looks like a leak may be part of a real name, as in {@code port:80}. */
  private static @Nullable ToolDefinition findLoosely(
      ToolCall call, Function<String, @Nullable ToolDefinition> tools) {
    String clean = ToolNames.withoutLeaks(call.name());
    ToolDefinition asSent = tools.apply(call.name());
    return asSent != null || clean.equals(call.name()) ? asSent : tools.apply(clean);
  }

  private boolean passesUndefined(ResolvedTool tool) {
    String name = tool.id().name();
    return !Text.isBlank(name)
        && (!settings.has(Settings.Option.DENY_UNKNOWN_TOOLS) || tool.declaredName() != null)
        && (settings.catalogs.isEmpty()
            || book.isUsersOwn(tool.id())
            || directory.alternatives(ToolNames.withoutLeaks(name)) == null);
  }

  /** The newest tool in the line of succession that may be on offer, on the same server. */
  private @Nullable Successor successor(
      String name, List<Deprecation> successions, ToolCall context, @Nullable Outer outer) {
    String prefix = name.substring(0, name.length() - ToolNames.withoutServer(name).length());
    Map<String, String> renamed = new LinkedHashMap<>();
    Successor newest = null;
    for (Deprecation step : successions) {
      renamed.replaceAll((old, current) -> step.renamedFields().getOrDefault(current, current));
      step.renamedFields().forEach(renamed::putIfAbsent);
      boolean onSameServer =
          ToolNames.server(step.replacement()) == null
              && !name.equalsIgnoreCase(prefix + step.replacement());
      String next = onSameServer ? prefix + step.replacement() : step.replacement();
      ToolDefinition definition = directory.find(next, context, outer);
      if (definition == null
          ? directory.closedList(context, outer) == null
          : !definition.name().equalsIgnoreCase(name)) {
        newest =
            new Successor(
                definition == null ? next : definition.name(),
                definition,
                new LinkedHashMap<>(renamed));
      }
    }
    return newest;
  }
}
