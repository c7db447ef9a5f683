package dev.toolguardrails.properties;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsCollector;

/** Each property that holds only for some outcome also checks that the outcome is common. */
@PropertyDefaults(tries = 500, edgeCases = EdgeCasesMode.NONE)
class GuardPropertiesTest {
  private static final String TOOL = "run_job";
  private static final int CALLS_PER_SCHEMA = 8;

  private static final Guardrails DEFAULT = Guardrails.builder().build();
  private static final Guardrails PLAIN = Guardrails.builder().plainJsonSchema().build();
  private static final Guardrails REPAIRING = Guardrails.builder().repair().build();

  private final Set<String> labels = new HashSet<>();

  @Property(seed = "1")
  void anyCallGetsAVerdict(
      @ForAll("soundOrBrokenSchemas") JsonNode schema,
      @ForAll("names") String name,
      @ForAll("anyTexts") List<String> texts) {
    for (String text : texts) {
      for (Guardrails guard : List.of(DEFAULT, PLAIN, REPAIRING)) {
        Decision decision = guard.check(call(schema, text).toBuilder().name(name).build());

        assertThat(decision.violations())
            .extracting(Violation::code)
            .doesNotContain(Violation.Code.INTERNAL_ERROR);
        if (decision.isAllowed()) {
          // JSON allows an escaped lone surrogate in a key, but Jackson does not.
          String allowed = decision.call().argumentsJson().replace("\\ud83d", "\\u0000");
          assertThat(Values.parse(allowed).isObject()).isTrue();
        } else {
          assertThat(decision.violations()).isNotEmpty();
          assertThat(decision.systemMessage()).isNotBlank();
        }
      }
    }
  }

  @Property(seed = "2")
  void plainVerdictsEqualNetworknts(
      @ForAll("schemas") JsonNode schema, @ForAll("arguments") List<JsonNode> arguments) {
    Reference reference = new Reference(schema);
    for (JsonNode value : arguments) {
      boolean allowed = PLAIN.check(call(schema, value.toString())).isAllowed();

      assertThat(allowed).as("%s under %s", value, schema).isEqualTo(reference.accepts(value));
      isOften("allowed", allowed, 10);
      isOften("blocked", !allowed, 10);
    }
  }

  @Property(seed = "3")
  void repairNeverChangesAValidCall(
      @ForAll("schemas") JsonNode schema, @ForAll("arguments") List<JsonNode> arguments) {
    for (JsonNode value : arguments) {
      ToolCall call = call(schema, value.toPrettyString());
      if (isOften("valid", DEFAULT.check(call).isAllowed(), 5)) {
        assertAllowedUnchanged(REPAIRING, call);
      }
    }
  }

  @Property(seed = "4")
  void aRepairedCallIsValidAndNeedsNoMoreRepair(
      @ForAll("schemas") JsonNode schema, @ForAll("sloppyTexts") List<String> texts) {
    for (String text : texts) {
      Decision decision = REPAIRING.check(call(schema, text));
      if (isOften("repaired", decision.isAllowed() && !decision.repairs().isEmpty(), 2)) {
        assertAllowedUnchanged(DEFAULT, decision.call());
        assertAllowedUnchanged(REPAIRING, decision.call());
      }
    }
  }

  @Property(seed = "5")
  void everyGeneratedExampleIsValid(
      @ForAll("schemas") JsonNode schema, @ForAll("arguments") List<JsonNode> arguments) {
    // The reference reads a schema's own faults as they are written.
    if (DEFAULT.lint(ToolSet.of(ToolDefinition.of(TOOL, schema.toString()))).stream()
        .anyMatch(finding -> finding.contains("no value can pass"))) {
      return;
    }
    Reference reference = new Reference(schema);
    for (JsonNode value : arguments) {
      Decision decision = DEFAULT.check(call(schema, value.toString()));
      if (isOften("has an example", decision.example().isPresent(), 20)) {
        JsonNode example = decision.example().orElseThrow();

        assertThat(reference.accepts(example)).as("%s under %s", example, schema).isTrue();
      }
    }
  }

  @Provide
  Arbitrary<JsonNode> schemas() {
    return Values.arbitrary(values -> new Schemas(values).sound());
  }

  @Provide
  Arbitrary<JsonNode> soundOrBrokenSchemas() {
    return Arbitraries.oneOf(schemas(), Values.arbitrary(values -> new Schemas(values).broken()));
  }

  @Provide
  Arbitrary<String> names() {
    return Arbitraries.oneOf(
        Arbitraries.just(TOOL),
        Arbitraries.of(TOOL, "RUN_JOB", "functions.run_job", "mcp__a__run_job", "mcp__"),
        Texts.noise(2).map(noise -> TOOL + noise),
        Texts.noise(3));
  }

  @Provide
  Arbitrary<List<JsonNode>> arguments() {
    return Values.arbitrary(
            values ->
                values.between(0, 1) == 0
                    ? Json.object().set("a", values.any(2))
                    : values.object(Values.KEYS, () -> values.any(2)))
        .list()
        .ofSize(CALLS_PER_SCHEMA);
  }

  @Provide
  Arbitrary<List<String>> anyTexts() {
    return Texts.any().list().ofSize(CALLS_PER_SCHEMA);
  }

  @Provide
  Arbitrary<List<String>> sloppyTexts() {
    return Texts.withBadHabits().list().ofSize(CALLS_PER_SCHEMA);
  }

  private static void assertAllowedUnchanged(Guardrails guard, ToolCall call) {
    Decision decision = guard.check(call);

    assertThat(decision.isAllowed()).as(decision.systemMessage()).isTrue();
    assertThat(decision.repairs()).isEmpty();
    assertThat(decision.call().name()).isEqualTo(call.name());
    assertThat(decision.call().argumentsJson()).isEqualTo(call.argumentsJson());
  }

  /** Returns the condition, and fails the property if it held in too few of all its cases. */
  private boolean isOften(String label, boolean condition, double percent) {
    StatisticsCollector cases = Statistics.label(label).collect(condition);
    if (labels.add(label)) {
      cases.coverage(all -> all.check(true).percentage(share -> share >= percent));
    }
    return condition;
  }

  private static ToolCall call(JsonNode schema, String arguments) {
    ToolSet tools = ToolSet.of(ToolDefinition.of(TOOL, schema.toString()));
    return ToolCall.named(TOOL).arguments(arguments).tools(tools).build();
  }
}
