package dev.toolguardrails.audit;

import static dev.toolguardrails.audit.Events.checked;
import static dev.toolguardrails.hook.Outcome.ALLOW;
import static dev.toolguardrails.hook.Outcome.DENY;
import static dev.toolguardrails.hook.Outcome.RETRY;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolguardrails.audit.GuardStats.Count;
import dev.toolguardrails.hook.Violation.Code;
import dev.toolguardrails.policy.Level;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GuardMetricsTest {
  private static final List<Code> MISSING = List.of(Code.MISSING_REQUIRED_FIELD);

  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();

  @Test
  void countsEachDecision() {
    GuardMetrics metrics = GuardMetrics.builder(registry).build();
    Stream.of(
            checked("task", RETRY).action("update").codes(MISSING).escalated(true),
            checked("task", ALLOW).action("update").corrected(true).repairs(List.of("trimmed")),
            checked("task", ALLOW).level(Level.SOFT).codes(MISSING),
            checked("task", ALLOW).level(Level.DISABLED),
            checked("task", DENY).level(null).codes(List.of(Code.POLICY_VIOLATION)),
            checked("tsak", RETRY).level(null).knownTool(false).codes(List.of(Code.UNKNOWN_TOOL)),
            AuditEvent.builder(AuditEvent.Type.TOOL_CALL_FINISHED, Events.NOON, "task"))
        .forEach(
            event -> metrics.onEvent(event.agentId("a").duration(Duration.ofMillis(2)).build()));

    assertThat(values("guardrails.checks"))
        .containsExactlyInAnyOrder(
            "update retry task 1.0",
            "update allow task 1.0",
            "(none) allow task 2.0",
            "(none) deny task 1.0",
            "(none) retry (unknown) 1.0");
    assertThat(values("guardrails.enforcement"))
        .containsExactlyInAnyOrder(
            "blocked true strict 1.0",
            "passed false strict 1.0",
            "relaxed false soft 1.0",
            "passed false disabled 1.0");
    assertThat(values("guardrails.violations"))
        .containsExactlyInAnyOrder(
            "MISSING_REQUIRED_FIELD 2.0", "POLICY_VIOLATION 1.0", "UNKNOWN_TOOL 1.0");
    assertThat(values("guardrails.corrections")).containsExactly("update task 1.0");
    assertThat(values("guardrails.repairs")).containsExactly("update task 1.0");
    assertThat(values("guardrails.agent.checks"))
        .containsExactlyInAnyOrder("a right 1.0", "a faulty 3.0");
    assertThat(values("guardrails.agent.compliance")).containsExactly("a 0.25");
    assertThat(registry.get("guardrails.check.duration").timer().totalTime(TimeUnit.MILLISECONDS))
        .isEqualTo(12);
  }

  @Test
  void tagsStayBoundedEvenIfEachReloadBringsANewListener() {
    for (int reload = 0; reload < 10; reload++) {
      GuardMetrics metrics = GuardMetrics.builder(registry).maxTools(2).maxAgents(1).build();
      for (int i = 0; i < 100; i++) {
        String id = reload + "-" + i;
        metrics.onEvent(checked("invented" + id, RETRY).knownTool(false).codes(MISSING).build());
        metrics.onEvent(checked("tool" + id, ALLOW).agentId("agent" + id).build());
      }
      metrics.onEvent(checked("tool0-0", ALLOW).agentId("agent0-0").codes(MISSING).build());
    }
    assertThat(values("guardrails.checks"))
        .containsExactlyInAnyOrder(
            "(none) retry (unknown) 1000.0",
            "(none) allow tool0-0 11.0",
            "(none) allow tool0-1 1.0",
            "(none) allow (other) 998.0");
    assertThat(values("guardrails.agent.compliance"))
        .containsExactlyInAnyOrder("(none) 0.0", "agent0-0 " + 1.0 / 11, "(other) 1.0");
  }

  @Test
  void aTagIsShortAndOnOneLine() {
    GuardMetrics.builder(registry)
        .build()
        .onEvent(checked("t", ALLOW).agentId("\n" + "a".repeat(999)).build());
    assertThat(values("guardrails.agent.compliance"))
        .containsExactly("\\n" + "a".repeat(127) + "… 1.0");
  }

  @Test
  void followsTheStatisticsAfterGarbageCollection() {
    Map<Count, Long> counts =
        new EnumMap<>(Map.of(Count.SCHEMA_CACHE_MISSES, 1L, Count.RETRIED, 4L));
    GuardMetrics.builder(registry)
        .tag("guard", "mail")
        .build()
        .monitor(() -> GuardStats.of(count -> counts.getOrDefault(count, 0L)));
    System.gc();
    counts.putAll(Map.of(Count.SCHEMA_CACHE_HITS, 9L, Count.CORRECTED, 3L));

    assertThat(values("guardrails.schema.cache.gets"))
        .containsExactlyInAnyOrder("mail hit 9.0", "mail miss 1.0");
    assertThat(values("guardrails.schema.cache.hit.rate")).containsExactly("mail 0.9");
    assertThat(values("guardrails.correction.rate")).containsExactly("mail 0.75");
  }

  @Test
  void refusesATagThatWouldBeOverwritten() {
    assertThatThrownBy(() -> GuardMetrics.builder(registry).tag("agent", "a"))
        .hasMessage("the meters set the tag agent themselves");
  }

  /** Each meter's tag values, in the order of their keys, and then its value. */
  private List<String> values(String name) {
    return registry.get(name).meters().stream()
        .map(
            meter ->
                meter.getId().getTags().stream().map(Tag::getValue).collect(joining(" "))
                    + " "
                    + meter.measure().iterator().next().getValue())
        .toList();
  }
}
