package dev.toolguardrails.policy;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.toolguardrails.internal.policy.PolicyRule;
import dev.toolguardrails.internal.text.Glob;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.ToolId;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.schema.Risk;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which tools a caller may use, how much, and with whose approval. Immutable and thread-safe.
 *
 * <p>Globs have {@code *} and {@code ?}, and ignore letter case. A glob that restricts matches
 * every spelling of a name, behind any prefix and with any separators. A glob that allows matches
 * only the whole name, so that {@code read_*} does not admit {@code mcp__other__read_file}.
 */
public final class Policy {
  private final Builder rules;

  private Policy(Builder rules) {
    this.rules = rules;
  }

  /** Starts from a policy that allows everything. */
  public static Builder builder() {
    return new Builder();
  }

  /** Whether the allow and deny lists admit a tool, of an MCP server or none. */
  public boolean allows(String tool, @Nullable String server) {
    if (denies(tool, server)) {
      return false;
    }
    if (!rules.denyByDefault) {
      return true;
    }
    List<Glob> ownList = server == null ? null : rules.allowedByServer.get(ToolNames.fold(server));
    String name = ownList == null ? tool : ToolNames.withoutServer(tool);
    return (ownList == null ? rules.allowed : ownList)
        .stream().anyMatch(glob -> glob.matches(name));
  }

  /** Whether the deny list has a tool, of an MCP server or none. */
  public boolean denies(String tool, @Nullable String server) {
    return matchesAny(rules.denied, ToolNames.withServer(tool, server));
  }

  /** Whether this policy never refuses a call, or holds one for approval. */
  public boolean allowsEverything() {
    return !rules.denyByDefault
        && !rules.readOnly
        && rules.approvalFrom == null
        && Stream.of(rules.denied, rules.needApproval, rules.budgets, rules.rules)
            .allMatch(List::isEmpty);
  }

  /** Whether only tools of {@link Risk#READ} may run. */
  public boolean isReadOnly() {
    return rules.readOnly;
  }

  /** Whether the risk hints of a server, or of definitions that name none, are believed. */
  public boolean trustsHintsFrom(@Nullable String server) {
    return rules.trusted.stream().anyMatch(glob -> glob.matches(server == null ? "" : server));
  }

  /** Whether a call to the tool needs approval. */
  public boolean needsApproval(String tool, Risk risk) {
    return (rules.approvalFrom != null && risk.compareTo(rules.approvalFrom) >= 0)
        || matchesAny(rules.needApproval, tool);
  }

  /** The budgets of each run. */
  public List<Budget> budgets() {
    return Collections.unmodifiableList(rules.budgets);
  }

  /** The rules by argument, rate and order. */
  public List<Rule> rules() {
    return Collections.unmodifiableList(rules.rules);
  }

  /**
   * Every glob of tool names in this policy, in lower case, under the name of the builder's method
   * that took it. Those of {@code allowFrom} have their server's prefix.
   */
  public Map<String, List<String>> globs() {
    Map<String, Stream<String>> lists = new LinkedHashMap<>();
    lists.put("allow", rules.allowed.stream().map(Glob::pattern));
    lists.put(
        "allowFrom",
        rules.allowedByServer.entrySet().stream()
            .flatMap(
                list ->
                    list.getValue().stream()
                        .map(glob -> ToolNames.withServer(glob.pattern(), list.getKey()))));
    lists.put("deny", rules.denied.stream().map(Glob::pattern));
    lists.put("requireApproval", rules.needApproval.stream().map(Glob::pattern));
    lists.put(
        "budget",
        rules.budgets.stream().flatMap(budget -> budget.tools().stream()).map(ToolNames::fold));
    lists.put(
        "rule",
        rules.rules.stream().map(PolicyRule::of).flatMap(PolicyRule::globs).map(Glob::pattern));
    Map<String, List<String>> globs = new LinkedHashMap<>();
    lists.forEach((method, list) -> globs.put(method, list.distinct().toList()));
    return Collections.unmodifiableMap(globs);
  }

  /** Who is asked for approval. */
  public Optional<Approver> approver() {
    return Optional.ofNullable(rules.approver);
  }

  /** How long the approver has to answer. */
  public Duration approvalTimeout() {
    return requireNonNullElse(rules.approvalTimeout, Builder.DEFAULT_TIMEOUT);
  }

  /** How long a pending approval can be answered and used. */
  public Duration approvalExpiry() {
    return requireNonNullElse(rules.approvalExpiry, Builder.DEFAULT_EXPIRY);
  }

  /** A builder that starts from this policy, with its environment's rules already applied. */
  public Builder toBuilder() {
    return new Builder().add(rules);
  }

  private static boolean matchesAny(List<Glob> globs, String tool) {
    return !globs.isEmpty() && globs.stream().anyMatch(ToolId.of(tool)::isReachedBy);
  }

  /** Builds a {@link Policy}. Not thread-safe. */
  public static final class Builder {
    private static final Duration DEFAULT_TIMEOUT = Duration.ofMinutes(5);
    private static final Duration DEFAULT_EXPIRY = Duration.ofDays(1);

    private final List<Glob> allowed = new ArrayList<>();
    private final Map<String, List<Glob>> allowedByServer = new LinkedHashMap<>();
    private final List<Glob> denied = new ArrayList<>();
    private final List<Glob> trusted = new ArrayList<>();
    private final List<Glob> needApproval = new ArrayList<>();
    private final List<Budget> budgets = new ArrayList<>();
    private final List<Rule> rules = new ArrayList<>();
    private final Map<String, Builder> environments = new LinkedHashMap<>();
    private boolean denyByDefault;
    private boolean readOnly;
    private @Nullable String environment;
    private @Nullable Risk approvalFrom;
    private @Nullable Approver approver;
    private @Nullable Duration approvalTimeout;
    private @Nullable Duration approvalExpiry;

    private Builder() {}

    /** Allows these tools, and from now on denies every tool that no list allows. */
    public Builder allow(String... globs) {
      denyByDefault = true;
      return addTo(allowed, globs);
    }

    /**
     * Like {@link #allow}, for the tools of one MCP server, named without their prefix. For that
     * server, only this list counts.
     */
    public Builder allowFrom(String server, String... globs) {
      denyByDefault = true;
      return addTo(listFor(ToolNames.fold(Require.text(server, "server"))), globs);
    }

    /** Denies these tools, whatever allows them. */
    public Builder deny(String... globs) {
      return addTo(denied, globs);
    }

    /** Denies every tool whose risk is not {@link Risk#READ}. */
    public Builder readOnly() {
      readOnly = true;
      return this;
    }

    /**
     * Believes the read-only and destructive hints of these servers ({@code composio} for
     * Composio's, {@code *} for all); by default of none.
     */
    public Builder trustHintsFrom(String... serverGlobs) {
      return addTo(trusted, serverGlobs);
    }

    /** Adds a budget. */
    public Builder budget(Budget budget) {
      budgets.add(requireNonNull(budget, "budget"));
      return this;
    }

    /** Adds a rule by argument, rate or order. */
    public Builder rule(Rule rule) {
      rules.add(requireNonNull(rule, "rule"));
      return this;
    }

    /** Takes out the rules of one kind that were added so far, such as rates for a replay. */
    public Builder withoutRules(Rule.Kind kind) {
      rules.removeIf(rule -> rule.kind() == kind);
      environments.values().forEach(scoped -> scoped.withoutRules(kind));
      return this;
    }

    /** Requires approval for tools of this risk or more. */
    public Builder requireApproval(Risk from) {
      requireNonNull(from, "from");
      approvalFrom = approvalFrom == null || from.compareTo(approvalFrom) < 0 ? from : approvalFrom;
      return this;
    }

    /** Requires approval for these tools. */
    public Builder requireApproval(String... globs) {
      return addTo(needApproval, globs);
    }

    /**
     * Sets who is asked. By default nobody is: the outcome is {@code ASK}, with a pending approval.
     */
    public Builder approver(Approver callback) {
      approver = requireNonNull(callback, "approver");
      return this;
    }

    /** Sets how long the approver has before the call is denied; 5 minutes by default. */
    public Builder approvalTimeout(Duration timeout) {
      approvalTimeout = Require.positive(timeout, "approvalTimeout");
      return this;
    }

    /** Sets how long a pending approval can be answered and used; 1 day by default. */
    public Builder approvalExpiry(Duration time) {
      approvalExpiry = Require.positive(time, "approvalExpiry");
      return this;
    }

    /** Names the environment that this process runs in. */
    public Builder environment(String name) {
      environment = Require.text(name, "environment");
      return this;
    }

    /** Adds rules that apply only in one environment. */
    public Builder in(String name, Consumer<Builder> rules) {
      Builder scoped =
          environments.computeIfAbsent(Require.text(name, "environment"), key -> new Builder());
      rules.accept(scoped);
      Require.that(
          scoped.environments.isEmpty() && scoped.environment == null,
          "environments cannot be nested");
      return this;
    }

    /**
     * Returns the policy.
     *
     * @throws IllegalArgumentException if there are rules for environments, but none for the
     *     current one: a typo must not switch them off
     */
    public Policy build() {
      Builder rules = new Builder().add(this);
      if (!environments.isEmpty()) {
        Builder current = environments.get(environment);
        if (current == null) {
          throw new IllegalArgumentException(
              "the environment must be one of "
                  + environments.keySet()
                  + ", but is "
                  + (environment == null ? "not set" : environment));
        }
        rules.add(current);
      }
      return new Policy(rules);
    }

    private Builder add(Builder other) {
      allowed.addAll(other.allowed);
      other.allowedByServer.forEach((server, globs) -> listFor(server).addAll(globs));
      denied.addAll(other.denied);
      trusted.addAll(other.trusted);
      needApproval.addAll(other.needApproval);
      budgets.addAll(other.budgets);
      rules.addAll(other.rules);
      denyByDefault |= other.denyByDefault;
      readOnly |= other.readOnly;
      approver = other.approver == null ? approver : other.approver;
      approvalTimeout = other.approvalTimeout == null ? approvalTimeout : other.approvalTimeout;
      approvalExpiry = other.approvalExpiry == null ? approvalExpiry : other.approvalExpiry;
      return other.approvalFrom == null ? this : requireApproval(other.approvalFrom);
    }

    private List<Glob> listFor(String server) {
      return allowedByServer.computeIfAbsent(server, key -> new ArrayList<>());
    }

    private Builder addTo(List<Glob> list, String[] globs) {
      Stream.of(globs).map(Glob::new).forEach(list::add);
      return this;
    }
  }
}
