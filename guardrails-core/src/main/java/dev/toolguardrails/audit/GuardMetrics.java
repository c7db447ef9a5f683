package dev.toolguardrails.audit;

import static dev.toolguardrails.audit.AuditFormat.lower;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.toolguardrails.audit.GuardStats.Count;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.policy.Level;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * Counts a guard's decisions in a Micrometer registry. It is the only class that needs {@code
 * micrometer-core}. Thread-safe.
 *
 * <p>Tags are bounded: a name that no definition or rule has is tagged {@code (unknown)}, and tools
 * and agents beyond a limit {@code (other)}. Counts and limits belong to the registry, so they
 * carry on when a guard, or this listener with it, is replaced.
 */
public final class GuardMetrics implements AuditListener {
  private static final Tally CHECKS = new Tally("guardrails.checks", "Tool calls checked");
  private static final Tally CORRECTIONS =
      new Tally("guardrails.corrections", "Allowed calls that followed a blocked one");
  private static final Tally REPAIRS = new Tally("guardrails.repairs", "Calls that were repaired");
  private static final Tally VIOLATIONS =
      new Tally("guardrails.violations", "Calls with a fault of each kind");
  private static final Tally ENFORCEMENT =
      new Tally("guardrails.enforcement", "Calls judged at each enforcement level");
  private static final Tally AGENT_CHECKS =
      new Tally("guardrails.agent.checks", "An agent's calls, by whether they were right");
  private static final String COMPLIANCE = "guardrails.agent.compliance";
  private static final String CACHE_GETS = "guardrails.schema.cache.gets";
  private static final String NONE = "(none)";
  private static final String UNKNOWN = "(unknown)";
  private static final String OTHER = "(other)";
  private static final int MAX_TAG_LENGTH = 128;

  private final MeterRegistry registry;
  private final Tags tags;
  private final Admitted<Tags> tools;
  private final Admitted<String> agents;
  private final Map<String, Compliance> compliance = new ConcurrentHashMap<>();
  private final Timer duration;

  private GuardMetrics(Builder builder) {
    registry = builder.registry;
    tags = builder.tags;
    tools = new Admitted<>(builder.maxTools);
    agents = new Admitted<>(builder.maxAgents);
    duration =
        Timer.builder("guardrails.check.duration")
            .description("Time that the guard took to decide")
            .tags(tags)
            .register(registry);
    for (Counter counter : registry.find(CHECKS.name()).tags(tags).counters()) {
      String tool = tagOf(counter, "tool");
      if (!tool.equals(UNKNOWN) && !tool.equals(OTHER)) {
        tools.admit(toolTags(tool, tagOf(counter, "action")));
      }
    }
    for (Counter counter : registry.find(AGENT_CHECKS.name()).tags(tags).counters()) {
      String agent = tagOf(counter, "agent");
      if (!agent.equals(NONE) && !agent.equals(OTHER)) {
        agents.admit(agent);
      }
    }
  }

  /** Starts metrics that go to the registry. */
  public static Builder builder(MeterRegistry registry) {
    return new Builder(registry);
  }

  /**
   * Adds the meters that come from statistics, not events: the schema cache and the correction
   * rate. Call it once, as {@code monitor(guard::stats)}; it keeps the supplier for good.
   */
  public void monitor(Supplier<GuardStats> stats) {
    requireNonNull(stats, "stats");
    cacheGets("hit", stats, Count.SCHEMA_CACHE_HITS);
    cacheGets("miss", stats, Count.SCHEMA_CACHE_MISSES);
    Gauge.builder("guardrails.schema.cache.hit.rate", () -> stats.get().schemaCacheHitRate())
        .description("Share of schema look-ups that needed no compiling")
        .tags(tags)
        .register(registry);
    Gauge.builder("guardrails.correction.rate", () -> stats.get().correctionRate())
        .description("Share of calls sent back that were followed by a corrected call")
        .tags(tags)
        .register(registry);
  }

  @Override
  public void onEvent(AuditEvent event) {
    Outcome outcome = event.outcome().orElse(null);
    if (outcome == null) {
      return;
    }
    Tags tool = toolTags(event);
    duration.record(event.duration());
    count(CHECKS, tool.and("result", lower(outcome)));
    if (event.isCorrected()) {
      count(CORRECTIONS, tool);
    }
    if (!event.repairs().isEmpty()) {
      count(REPAIRS, tool);
    }
    for (Violation.Code code : event.codes()) {
      count(VIOLATIONS, tags.and("code", code.name()));
    }
    event.level().ifPresent(level -> countEnforcement(event, level, outcome));
    if (event.isJudged()) {
      compliance.computeIfAbsent(agentTag(event), this::register).count(event);
    }
  }

  private void countEnforcement(AuditEvent event, Level level, Outcome outcome) {
    String effect = "passed";
    if (event.isFaulty()) {
      effect = outcome == Outcome.ALLOW ? "relaxed" : "blocked";
    }
    count(
        ENFORCEMENT,
        tags.and(
            "level",
            lower(level),
            "effect",
            effect,
            "escalated",
            String.valueOf(event.isEscalated())));
  }

  private void count(Tally tally, Tags meterTags) {
    counter(tally, meterTags).increment();
  }

  private Counter counter(Tally tally, Tags meterTags) {
    return Counter.builder(tally.name())
        .description(tally.description())
        .tags(meterTags)
        .register(registry);
  }

  private Tags toolTags(AuditEvent event) {
    if (!event.isKnownTool()) {
      return toolTags(UNKNOWN, NONE);
    }
    Tags own = toolTags(tag(event.tool()), event.action().map(GuardMetrics::tag).orElse(NONE));
    return tools.admit(own) ? own : toolTags(OTHER, NONE);
  }

  private Tags toolTags(String tool, String action) {
    return tags.and("tool", tool, "action", action);
  }

  private String agentTag(AuditEvent event) {
    return event
        .agentId()
        .map(GuardMetrics::tag)
        .map(id -> agents.admit(id) ? id : OTHER)
        .orElse(NONE);
  }

  private Compliance register(String agent) {
    Tags own = tags.and("agent", agent);
    Compliance counts =
        new Compliance(
            counter(AGENT_CHECKS, own.and("result", "right")),
            counter(AGENT_CHECKS, own.and("result", "faulty")));
    if (registry.find(COMPLIANCE).tags(own).gauge() == null) {
      Gauge.builder(COMPLIANCE, counts::share)
          .description("Share of an agent's judged calls that were right")
          .tags(own)
          .register(registry);
    }
    return counts;
  }

  private void cacheGets(String result, Supplier<GuardStats> stats, Count count) {
    // The meter holds its object weakly but its function strongly, so the function keeps it alive.
    ToDoubleFunction<Object> value = unused -> (double) stats.get().count(count);
    FunctionCounter.builder(CACHE_GETS, stats, value)
        .description("Look-ups of compiled schemas")
        .tags(tags.and("result", result))
        .register(registry);
  }

  private static String tag(String text) {
    return Text.escape(Text.clip(text, MAX_TAG_LENGTH));
  }

  private static String tagOf(Counter counter, String key) {
    return requireNonNullElse(counter.getId().getTag(key), NONE);
  }

  private record Tally(String name, String description) {}

  private record Compliance(Counter right, Counter faulty) {
    void count(AuditEvent event) {
      (event.isFaulty() ? faulty : right).increment();
    }

    double share() {
      double rightCalls = right.count();
      return rightCalls / (rightCalls + faulty.count());
    }
  }

  /** Builds {@link GuardMetrics}. Not thread-safe. */
  public static final class Builder {
    private static final Set<String> OWN_TAGS =
        Set.of("tool", "action", "result", "code", "level", "effect", "escalated", "agent");

    private final MeterRegistry registry;
    private Tags tags = Tags.empty();
    private int maxTools = 200;
    private int maxAgents = 100;

    private Builder(MeterRegistry registry) {
      this.registry = requireNonNull(registry, "registry");
    }

    /** Adds a tag to every meter, to tell apart guards that share a registry; none by default. */
    public Builder tag(String key, String value) {
      Require.that(
          !OWN_TAGS.contains(Require.text(key, "key")),
          "the meters set the tag " + key + " themselves");
      tags = tags.and(key, requireNonNull(value, "value"));
      return this;
    }

    /** Sets how many tools get a tag, first come, each action counting as one; 200 by default. */
    public Builder maxTools(int tools) {
      maxTools = Require.atLeast(tools, 0, "maxTools");
      return this;
    }

    /** Sets how many agents get a tag, first come; 100 by default. */
    public Builder maxAgents(int agents) {
      maxAgents = Require.atLeast(agents, 0, "maxAgents");
      return this;
    }

    /** Returns the listener. */
    public GuardMetrics build() {
      return new GuardMetrics(this);
    }
  }
}
