package dev.toolguardrails;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.Settings.Option;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditListener;
import dev.toolguardrails.audit.GuardStats;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.FeedbackFormatter;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.gate.GateHolder;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.StateStore;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.ToolCatalog;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The guard: it checks each call against the tool's own definition, your rules and your policy, and
 * tells the model how to fix what is wrong.
 *
 * <p>Immutable and thread-safe; build one and share it. It never throws for anything a model can
 * send. It needs closing only if it was given an audit log or a shared state store.
 */
public final class Guardrails extends GateHolder implements PreToolUseHook, AutoCloseable {
  private final Engine engine;

  private Guardrails(Engine engine) {
    super(engine);
    this.engine = engine;
  }

  /** Starts a guard that checks calls against the definitions of the tools on offer. */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public Decision check(ToolCall call) {
    return engine.pipeline.check(requireNonNull(call, "call"));
  }

  /**
   * Checks calls that are to run together or not at all. Unless every one passes, none is allowed
   * and nothing is used up; an approval that was given counts when its call comes again.
   *
   * @return a decision for each call, in order
   */
  @Override
  public List<Decision> checkAll(List<ToolCall> calls) {
    return engine.pipeline.check(List.copyOf(calls), UnaryOperator.identity()).stream()
        .map(Verdict::decision)
        .toList();
  }

  @Override
  public Decision refusedByTool(ToolCall call, String reason) {
    return engine.pipeline.refusedByTool(
        requireNonNull(call, "call"), requireNonNull(reason, "reason"));
  }

  /** Like {@link #approve(String, String)}, with nothing to tell the model. */
  public boolean approve(String id) {
    return approve(id, "");
  }

  /**
   * Approves a pending call. The next time that its caller sends exactly that call, to any guard
   * with the same state store, it is allowed, once.
   *
   * @param note what the model reads beside the call's result
   * @return false if no request with this id is waiting: it is unknown, answered or expired
   * @throws RuntimeException if the state store or a required listener fails; nothing is approved
   */
  public boolean approve(String id, String note) {
    return engine.approvals.answer(id, true, requireNonNull(note, "note"));
  }

  /**
   * Rejects a pending call. Until the request expires, that call is denied with this reason.
   *
   * @return false if no request with this id is waiting: it is unknown, answered or expired
   * @throws RuntimeException if the state store fails
   */
  public boolean reject(String id, String reason) {
    return engine.approvals.answer(id, false, requireNonNull(reason, "reason"));
  }

  /**
   * Whether the policy lets a call's sender use its tool at all, whatever the arguments: false for
   * a tool that is not worth offering to the model. Nothing is charged or recorded.
   */
  public boolean permits(ToolCall call) {
    return engine.names.nearest(call).access().isOpenTo(call);
  }

  /**
   * The contract that a call falls under: the declared one, completed with the risk that the policy
   * goes by, the definition's output schema, and the fields that rules mark sensitive.
   */
  public ToolContract contract(ToolCall call) {
    return engine.names.nearest(call).contract();
  }

  /**
   * Finds faults in tool definitions, and in this guard's rules as they apply to those tools.
   *
   * @return a line for each fault, starting with the tool's name and a colon; empty if none
   */
  public List<String> lint(ToolSet tools) {
    return engine.linter.findings(tools);
  }

  /** A snapshot of the counts so far. */
  public GuardStats stats() {
    return engine.counters.snapshot();
  }

  /** Where this guard keeps its state. */
  public StateStore stateStore() {
    return engine.resources.store();
  }

  /** Why an audit log among the listeners cannot be written just now; for a health check. */
  public Optional<IOException> auditFailure() {
    return engine.resources.auditFailure();
  }

  /**
   * Sends an event of your own to this guard's listeners. Redact its values first; listeners that
   * do not want values get it without them.
   *
   * @return false if a required listener failed, in which case the tool must not run
   */
  public boolean publish(AuditEvent event) {
    return engine.recorder.publish(requireNonNull(event, "event"));
  }

  /**
   * Closes the listeners that can be closed, which flushes an audit log, and the state store. What
   * a guard that {@linkplain Builder#succeeding succeeds} this one uses too is left to that.
   */
  @Override
  public void close() {
    engine.resources.close();
  }

  /**
   * Builds a {@link Guardrails}. Each method throws {@link IllegalArgumentException} for a value
   * that makes no sense, or for a second rule, deprecation, contract or override of one name. Not
   * thread-safe.
   */
  public static final class Builder {
    private final Settings settings = new Settings();
    private @Nullable Guardrails previous;

    private Builder() {}

    /** Adds curated rules for a tool. They replace a pack's rule for it. */
    public Builder schema(ToolSchema schema) {
      return once(settings.schemas, schema.name(), schema, "rules");
    }

    /** Adds rules on top of all others, for calls whose context meets a thread-safe condition. */
    public Builder schemaWhen(Predicate<ToolCall> condition, ToolSchema schema) {
      settings.conditionals.add(
          new Settings.Conditional(
              requireNonNull(condition, "condition"), requireNonNull(schema, "schema")));
      return this;
    }

    /** Adds a pack. Where two packs have a rule for one tool, the earlier one's counts. */
    public Builder pack(ToolPack pack) {
      settings.packs.add(requireNonNull(pack, "pack"));
      return this;
    }

    /** Blocks calls to an old name, and tells the model the new one. */
    public Builder deprecated(String name, String replacement) {
      return deprecated(Deprecation.of(name, replacement));
    }

    /** Adds a deprecation that may also rename fields. It replaces a pack's for that name. */
    public Builder deprecated(Deprecation deprecation) {
      return once(settings.deprecations, deprecation.name(), deprecation, "a deprecation");
    }

    /** Sets the tools on offer for calls that bring none. With neither, unknown names pass. */
    public Builder tools(ToolSet tools) {
      settings.tools = requireNonNull(tools, "tools");
      return this;
    }

    /**
     * Uses this definition's schema, and each other part that it gives, in place of those on offer,
     * such as where a framework garbles the schema.
     */
    public Builder override(ToolDefinition definition) {
      return once(settings.overrides, definition.name(), definition, "an override");
    }

    /** Adds a source of definitions for inner calls, and for calls with no tools on offer. */
    public Builder catalog(ToolCatalog catalog) {
      settings.catalogs.add(requireNonNull(catalog, "catalog"));
      return this;
    }

    /** Adds a tool's contract. */
    public Builder contract(ToolContract contract) {
      return once(settings.contracts, contract.name(), contract, "a contract");
    }

    /**
     * Adds a rule of your own as a step, which must be thread-safe. It sees each valid call as it
     * would run, also inside a batch, before approval and budgets. What it blocks is audited and
     * counted like any block, at every level; {@code ASK} asks for approval; a call that it changes
     * is checked again; and if it throws, the call is blocked.
     */
    public Builder step(PreToolUseHook hook) {
      settings.steps.add(requireNonNull(hook, "hook"));
      return this;
    }

    /**
     * Sets the policy; by default every tool may be used without limit. What that drops of an
     * earlier one is logged.
     */
    public Builder policy(Policy policy) {
      PolicyWarnings.ofReplacing(settings.policy, requireNonNull(policy, "policy"));
      settings.policy = policy;
      return this;
    }

    /** Changes the policy set so far, such as to give one from a file its approver. */
    public Builder adjustPolicy(Consumer<Policy.Builder> change) {
      Policy.Builder policy = settings.policy.toBuilder();
      change.accept(policy);
      settings.policy = policy.build();
      return this;
    }

    /** Sets how strictly arguments are judged; strictly by default. */
    public Builder enforcement(Enforcement enforcement) {
      settings.enforcement = requireNonNull(enforcement, "enforcement");
      return this;
    }

    /** Changes the enforcement set so far, such as the global level of one from a file. */
    public Builder adjustEnforcement(Consumer<Enforcement.Builder> change) {
      Enforcement.Builder enforcement = settings.enforcement.toBuilder();
      change.accept(enforcement);
      return enforcement(enforcement.build());
    }

    /** Switches {@link #repair()} on or off. */
    public Builder repair(boolean on) {
      settings.options.remove(Option.REPAIR);
      return on ? repair() : this;
    }

    /** Fixes faults that have one reading and lose nothing, instead of blocking; off by default. */
    public Builder repair() {
      return enable(Option.REPAIR);
    }

    /**
     * Switches the {@code <BLANK>} marker, by which a model sends a blank that it means, on or off
     * for every call. By default it is on with repair, and for calls that are {@linkplain
     * ToolCall#isRewritable() rewritable}. Switch it on only if you run {@link Decision#call()}.
     */
    public Builder blankMarker(boolean on) {
      settings.blankMarker = on;
      return this;
    }

    /**
     * Reads schemas exactly as written, and leaves out the blank, null, undeclared-field,
     * placeholder, markup and deprecation rules.
     */
    public Builder plainJsonSchema() {
      return enable(Option.PLAIN_JSON_SCHEMA);
    }

    /** Blocks null for an optional field that does not allow it; by default it counts as absent. */
    public Builder rejectNulls() {
      return enable(Option.REJECT_NULLS);
    }

    /** Checks the common values of {@code format}; by default it is only an annotation. */
    public Builder assertFormats() {
      return enable(Option.ASSERT_FORMATS);
    }

    /**
     * Allows fields that a definition neither declares nor forbids; by default they are blocked.
     */
    public Builder allowUndeclaredFields() {
      return enable(Option.ALLOW_UNDECLARED_FIELDS);
    }

    /** Blocks a name that no definition, rule or contract has, even with no tools on offer. */
    public Builder denyUnknownTools() {
      return enable(Option.DENY_UNKNOWN_TOOLS);
    }

    /**
     * Makes a broken or unsupported part of a definition an error: {@link #build()} fails for the
     * definitions it knows, and calls to others are blocked. By default the part is logged once and
     * the rest is enforced.
     */
    public Builder rejectBrokenSchemas() {
      return enable(Option.REJECT_BROKEN_SCHEMAS);
    }

    /**
     * Allows a call when a custom check or the argument checks themselves throw; by default it is
     * blocked. Other faults, permission, budgets, approval and a required audit log still block.
     */
    public Builder failOpen() {
      return enable(Option.FAIL_OPEN);
    }

    /**
     * Replaces the names of required fields that may be empty in any tool. By default they are
     * {@code new_string}, {@code new_str}, {@code new_text} and {@code replacement}. Names match in
     * any case style.
     */
    public Builder replacementFields(String... names) {
      settings.replacementFields = Set.copyOf(List.of(names));
      return this;
    }

    /** Sets the size limits; {@link Limits#defaults()} by default. */
    public Builder limits(Limits limits) {
      settings.limits = requireNonNull(limits, "limits");
      return this;
    }

    /** Sets the failed rounds in a row for one tool that stop a run; 5 by default, 0 for never. */
    public Builder stopAfterFailedRounds(int rounds) {
      settings.failedRounds = Require.atLeast(rounds, 0, "rounds");
      return this;
    }

    /** Replaces the wording of blocks. */
    public Builder formatter(FeedbackFormatter formatter) {
      settings.formatter = requireNonNull(formatter, "formatter");
      return this;
    }

    /** Adds a listener, such as an audit log or metrics. */
    public Builder listener(AuditListener listener) {
      settings.listeners.add(requireNonNull(listener, "listener"));
      return this;
    }

    /** Sets where state is kept; by default in this guard's own memory. */
    public Builder stateStore(StateStore store) {
      settings.store = requireNonNull(store, "store");
      return this;
    }

    /** Carries on the statistics and the state store of a guard that this one replaces. */
    public Builder succeeding(Guardrails previous) {
      this.previous = requireNonNull(previous, "previous");
      settings.counters = previous.engine.counters;
      return stateStore(previous.stateStore());
    }

    /**
     * Sets how many compiled definitions are cached; 10,000 by default. A definition that you keep
     * also keeps its compiled form.
     */
    public Builder schemaCacheSize(int definitions) {
      settings.schemaCacheSize = Require.atLeast(definitions, 1, "definitions");
      return this;
    }

    /** Sets the clock for events, budgets and expiry; the system's by default. */
    public Builder clock(InstantSource clock) {
      settings.clock = requireNonNull(clock, "clock");
      return this;
    }

    /**
     * Returns the guard.
     *
     * @throws IllegalArgumentException if a curated example or allowed value breaks its own rules,
     *     or deprecations form a circle
     */
    public Guardrails build() {
      Engine engine = new Engine(settings.copy());
      if (previous != null) {
        previous.engine.resources.handOverTo(engine.resources);
      }
      return new Guardrails(engine);
    }

    private Builder enable(Option option) {
      settings.options.add(option);
      return this;
    }

    private <T> Builder once(Map<String, T> byName, String name, T value, String what) {
      Require.that(
          byName.putIfAbsent(ToolNames.fold(name), value) == null, name + " already has " + what);
      return this;
    }
  }
}
