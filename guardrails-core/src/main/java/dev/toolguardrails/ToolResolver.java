package dev.toolguardrails;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolguardrails.audit.GuardStats;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.policy.LevelsHolder;
import dev.toolguardrails.internal.rules.LastCompiled;
import dev.toolguardrails.internal.text.ToolId;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a name and its definition into a resolved tool, once, and keeps a bounded number.
 * Thread-safe.
 */
final class ToolResolver {
  private static final int INVENTED_NAMES_KEPT = 256;

  private record Key(
      String name, @Nullable ToolDefinition definition, @Nullable String outerServer) {}

  /** A tool's id, and its definition with the override applied. */
  private record Identity(ToolId id, @Nullable ToolDefinition definition) {}

  private final Settings settings;
  private final RuleBook book;
  private final Counters counters;
  private final ToolCompiler compiler;
  private final Contracts contracts;
  private final Cache<Key, ResolvedTool> known;

  /** Apart, so that names which a model makes up cannot crowd real ones out. */
  private final Cache<Key, ResolvedTool> invented = cache(INVENTED_NAMES_KEPT);

  private final Cache<List<String>, Boolean> logged;
  private final Object mark = new Object();

  ToolResolver(Settings settings, RuleBook book, Counters counters) {
    this.settings = settings;
    this.book = book;
    this.counters = counters;
    this.compiler = new ToolCompiler(settings, book);
    this.contracts = new Contracts(settings.policy, book);
    this.known = cache(settings.schemaCacheSize);
    this.logged = cache(settings.schemaCacheSize);
  }

  /** The tool that is called by exactly its definition's name, as nearly all are. */
  ResolvedTool resolve(ToolDefinition definition) {
    ResolvedTool tool = resolved(definition);
    if (tool != null) {
      counters.add(GuardStats.Count.SCHEMA_CACHE_HITS);
      return tool;
    }
    tool = cached(new Key(definition.name(), definition, null));
    LastCompiled.set(definition, tool);
    return tool;
  }

  /** That tool, if this very definition was last resolved here. */
  @Nullable ResolvedTool resolved(ToolDefinition definition) {
    return LastCompiled.of(definition) instanceof ResolvedTool tool && tool.resolver() == mark
        ? tool
        : null;
  }

  /**
   * The tool that a name means.
   *
   * @param outerServer the server of the call that carries this one
   */
  ResolvedTool resolve(
      String name, @Nullable ToolDefinition definition, @Nullable String outerServer) {
    if (definition != null
        && name.equals(definition.name())
        && (outerServer == null || definition.server().isPresent())) {
      return resolve(definition);
    }
    Key key = new Key(name, definition, outerServer);
    ResolvedTool tool = definition == null ? invented.getIfPresent(key) : null;
    if (tool != null) {
      return tool;
    }
    boolean isKnown =
        definition != null
            || known.getIfPresent(key) != null
            || book.declaredName(identify(key).id) != null;
    return isKnown ? cached(key) : invented.get(key, same -> build(key, problem -> {}));
  }

  /** Resolves a tool anew, and reports what is wrong with it and with the rules for it. */
  ResolvedTool examine(ToolDefinition definition, Consumer<String> report) {
    return build(new Key(definition.name(), definition, null), report);
  }

  /** Whether a tool is worth suggesting to the sender of a call. It compiles nothing. */
  boolean isUsable(
      ToolDefinition definition,
      ToolCall context,
      @Nullable String outerServer,
      Predicate<List<Deprecation>> isReplaced) {
    Identity tool = identify(new Key(definition.name(), definition, outerServer));
    ToolContract contract = contracts.of(tool.id, tool.definition, true);
    return Access.of(settings.policy, tool.id, tool.definition, contract).isOpenTo(context)
        && !isReplaced.test(book.successions(tool.id));
  }

  private ResolvedTool cached(Key key) {
    ResolvedTool tool = known.getIfPresent(key);
    counters.add(
        tool == null ? GuardStats.Count.SCHEMA_CACHE_MISSES : GuardStats.Count.SCHEMA_CACHE_HITS);
    String name = key.definition == null ? key.name : key.definition.name();
    return tool != null
        ? tool
        : known.get(key, same -> build(key, problem -> logOnce(name, problem)));
  }

  private ResolvedTool build(Key key, Consumer<String> report) {
    Identity identity = identify(key);
    ToolId id = identity.id;
    ToolCompiler.Compiled compiled = compiler.compile(id, identity.definition, report);
    ToolContract contract = contracts.of(id, identity.definition, compiled.packApplies());
    List<Deprecation> successions = book.successions(id);
    boolean hasOnlySchema =
        identity.definition != null
            && !identity.definition.isDeprecated()
            && identity.definition.check().isEmpty()
            && successions.isEmpty()
            && id.name().length() <= settings.limits.nameLength;
    ResolvedTool tool =
        new ResolvedTool(
            hasOnlySchema ? compiled.rules().soleCheck() : null,
            id,
            identity.definition,
            contract,
            Access.of(settings.policy, id, identity.definition, contract),
            LevelsHolder.of(settings.enforcement, id.spellings().get(0)),
            successions,
            compiled.rules(),
            mark);
    UndeclaredRuleFields.of(tool, book).forEach(report);
    return tool;
  }

  private Identity identify(Key key) {
    ToolId offered = id(key, key.definition);
    ToolDefinition override = book.override(offered);
    if (override == null) {
      return new Identity(offered, key.definition);
    }
    ToolDefinition definition =
        key.definition == null ? override : overridden(key.definition, override);
    return new Identity(id(key, definition), definition);
  }

  /** The server is the definition's, else that of a prefix, else that of the call carrying it. */
  private static ToolId id(Key key, @Nullable ToolDefinition definition) {
    String defined = definition == null ? key.name : definition.name();
    String server =
        Stream.of(
                definition == null ? null : definition.server().orElse(null),
                ToolNames.server(defined),
                ToolNames.serverInAnySpelling(key.name),
                key.outerServer)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    return ToolId.of(key.name, defined, server);
  }

  /** The definition on offer with the override's schema, and with each other part that it gives. */
  private static ToolDefinition overridden(ToolDefinition offered, ToolDefinition override) {
    ToolDefinition.Builder sum = offered.toBuilder().inputSchema(override.inputSchema());
    override.outputSchema().ifPresent(sum::outputSchema);
    override.server().ifPresent(sum::server);
    override.riskHint().ifPresent(sum::riskHint);
    override.check().ifPresent(sum::check);
    override.aliases().forEach((alias, field) -> sum.alias(field, alias));
    return sum.idempotentHint(offered.hasIdempotentHint() || override.hasIdempotentHint())
        .deprecated(offered.isDeprecated() || override.isDeprecated())
        .build();
  }

  /**
   * A tool is resolved again for each spelling of its name, and has the same problems under all.
   */
  private void logOnce(String tool, String problem) {
    if (logged.asMap().putIfAbsent(List.of(tool, problem), true) == null) {
      Log.schemaProblem(tool, problem);
    }
  }

  private static <K, V> Cache<K, V> cache(int size) {
    return Caffeine.newBuilder().maximumSize(size).executor(Runnable::run).build();
  }
}
