package dev.toolguardrails.properties;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;

/** What happens when a model does exactly what each message shows. */
@PropertyDefaults(tries = 150, edgeCases = EdgeCasesMode.NONE)
class ObediencePropertiesTest {
  private static final int ROUNDS = 3;
  private static final Pattern EXAMPLE = Pattern.compile("\\A.*? Example: (\\{.*})\n");
  private static final Pattern PLACEHOLDER = Pattern.compile("\"?<FILL IN[^>]*>\"?");

  private static final Guardrails DEFAULT = builder().build();
  private static final Guardrails REPAIRING = builder().repair().build();
  private static final Guardrails PLAIN = builder().plainJsonSchema().build();

  @Property(seed = "6")
  void copyingAnyExampleRunsNoValueThatTheModelDidNotSend(
      @ForAll("schemas") JsonNode schema, @ForAll("texts") List<String> texts) {
    boolean ran = false;
    for (String text : texts) {
      for (Guardrails guard : List.of(DEFAULT, REPAIRING, PLAIN)) {
        ran |= copyRuns(guard, call(schema, Mistakes.TOOL, text));
      }
    }
    isOften("a copy ran", ran, 15);
  }

  @Property(seed = "7")
  void copyingAfterACommonMistakeRunsTheCallThatWasMeantOrNone(@ForAll("mistakes") Mistakes sent) {
    Decision first = DEFAULT.check(call(Mistakes.SCHEMA, sent.name(), sent.text()));
    Optional<Decision> copy = copy(first).map(DEFAULT::check).filter(Decision::isAllowed);

    copy.ifPresent(ran -> assertThat(ran.call().arguments()).isEqualTo(sent.meant()));
    isOften("a copy ran", copy.isPresent(), 3);
  }

  @Property(seed = "8")
  void fillingInTheExampleRunsTheCallThatWasMeantAtOnce(@ForAll("mistakes") Mistakes sent) {
    Decision first = DEFAULT.check(call(Mistakes.SCHEMA, sent.name(), sent.text()));
    isOften("blocked", !first.isAllowed(), 70);
    if (first.isAllowed()) {
      return;
    }
    ToolCall copy = copy(first).orElseThrow();
    ObjectNode filled =
        (ObjectNode) Values.parse(PLACEHOLDER.matcher(copy.argumentsJson()).replaceAll("null"));
    fill(filled, Location.ROOT, sent.meant());

    assertThat(first.systemMessage()).doesNotContain(Mistakes.SECRET);
    assertThat(copy.name()).isEqualTo(Mistakes.TOOL);
    assertThat(filled)
        .as("%s after %s", first.systemMessage(), sent.text())
        .isEqualTo(sent.meant());
  }

  @Provide
  Arbitrary<JsonNode> schemas() {
    return Values.arbitrary(values -> new Schemas(values).sound());
  }

  @Provide
  Arbitrary<List<String>> texts() {
    return Texts.any().list().ofSize(6);
  }

  @Provide
  Arbitrary<Mistakes> mistakes() {
    return Arbitraries.randomValue(random -> Mistakes.draw(new Values(random)));
  }

  /** Copies example after example, checks whatever runs, and returns whether a copy did. */
  private static boolean copyRuns(Guardrails guard, ToolCall sent) {
    Decision decision = guard.check(sent);
    for (int round = 0; round < ROUNDS && copy(decision).isPresent(); round++) {
      ToolCall copy = copy(decision).orElseThrow();
      String story = sent.argumentsJson() + " was told " + decision.systemMessage();
      decision = guard.check(copy);
      if (decision.isAllowed()) {
        assertThat(copy.argumentsJson()).as(story).doesNotContain("<FILL IN");
        assertThat(leaves(decision.call().arguments()))
            .as(story)
            .allMatch(value -> wasSent(value, sent.argumentsJson()));
        return true;
      }
    }
    return false;
  }

  /** The call that a message shows, under the name that it suggests. */
  private static Optional<ToolCall> copy(Decision decision) {
    Matcher example = EXAMPLE.matcher(decision.systemMessage());
    String name = decision.suggestions().stream().findFirst().orElse(decision.call().name());
    return example.find()
        ? Optional.of(decision.call().toBuilder().name(name).arguments(example.group(1)).build())
        : Optional.empty();
  }

  private static void fill(ObjectNode arguments, Location at, JsonNode meant) {
    JsonNode value = at.in(arguments);
    if (value.isNull() || (value.isArray() && value.path(0).isNull())) {
      at.set(arguments, at.in(meant));
    }
    Json.keys(value).forEach(key -> fill(arguments, at.field(key), meant));
  }

  private static Stream<JsonNode> leaves(JsonNode value) {
    return value.isContainerNode()
        ? Json.values(value).flatMap(ObediencePropertiesTest::leaves)
        : Stream.of(value).filter(leaf -> !leaf.isNull());
  }

  /** Compared by their letters and digits, since a fix may change quotes, escapes and case. */
  private static boolean wasSent(JsonNode value, String text) {
    if (!value.isNumber()) {
      return letters(text).contains(letters(value.toString()));
    }
    return Pattern.compile("-?\\d+(\\.\\d+)?([eE][-+]?\\d{1,3})?")
        .matcher(text)
        .results()
        .anyMatch(number -> new BigDecimal(number.group()).compareTo(value.decimalValue()) == 0);
  }

  private static String letters(String json) {
    return json.replaceAll("\\\\+(u\\p{XDigit}{4}|[nrt])", "")
        .replaceAll("[^A-Za-z0-9]", "")
        .toLowerCase(Locale.ROOT);
  }

  private static void isOften(String label, boolean condition, double percent) {
    Statistics.label(label)
        .collect(condition)
        .coverage(all -> all.check(true).percentage(share -> share >= percent));
  }

  private static Guardrails.Builder builder() {
    return Guardrails.builder().deprecated(Mistakes.OLD_NAME, Mistakes.TOOL);
  }

  private static ToolCall call(JsonNode schema, String name, String arguments) {
    ToolSet tools = ToolSet.of(ToolDefinition.of(Mistakes.TOOL, schema.toString()));
    return ToolCall.named(name).arguments(arguments).tools(tools).build();
  }
}
