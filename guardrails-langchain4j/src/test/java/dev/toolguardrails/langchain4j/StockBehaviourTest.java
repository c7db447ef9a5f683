package dev.toolguardrails.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.tuple;

import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.service.AiServices;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Violation;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each kind of bad call: what stock LangChain4j does with it, and what the guard does. */
class StockBehaviourTest {
  /** The fields: tool, arguments, what runs stock, the guard's code, what runs with repair on. */
  private static final String CASES =
      """
      order | {"qty":2} | order null 2 | MISSING_REQUIRED_FIELD | -
      restock | {} | restock null | MISSING_REQUIRED_FIELD | -
      order | {"item":"tea"} | throws | MISSING_REQUIRED_FIELD | -
      order | {"item":null,"qty":2} | order null 2 | MISSING_REQUIRED_FIELD | -
      order | {"item":"tea","qty":null} | throws | MISSING_REQUIRED_FIELD | -
      order | {"item":"","qty":2} | order  2 | MISSING_REQUIRED_FIELD | -
      order | {"item":"tea","qty":"5"} | order tea 5 | INVALID_FIELD_TYPE | order tea 5
      order | {"item":"tea","qty":5.7} | throws | INVALID_FIELD_TYPE | -
      order | {"item":"tea","qty":"abc"} | throws | INVALID_FIELD_TYPE | -
      order | {"item":1.10,"qty":2} | order 1.1 2 | INVALID_FIELD_TYPE | -
      order | {"item":"tea","qty":2,"dryRun":true} | order tea 2 | UNKNOWN_FIELDS | -
      add | {"line":{"sku":"a","qty":2,"dryRun":true}} | throws | UNKNOWN_FIELDS | -
      order | {"itme":"tea","qty":2} | order null 2 | UNKNOWN_FIELDS | -
      order | {"item":"tea","qyt":2} | throws | UNKNOWN_FIELDS | -
      prioritize | {"priority":"URGENT"} | throws | INVALID_FIELD_VALUE | -
      prioritize | {"priority":"high"} | prioritize HIGH | INVALID_FIELD_VALUE | prioritize HIGH
      tag | {"tags":"[\\"a\\",\\"b\\"]"} | throws | INVALID_FIELD_TYPE | tag [a, b]
      order | "{\\"item\\":\\"tea\\",\\"qty\\":2}" | order tea 2 | MALFORMED_ARGUMENTS | order tea 2
      order | {"item":"x,]y","qty":2,} | order x]y 2 | MALFORMED_ARGUMENTS | order x,]y 2
      order | {"item":"te | throws | MALFORMED_ARGUMENTS | -
      search |  | search null | MISSING_REQUIRED_FIELD | -
      order | {"item":"tea","item":"gin","qty":2} | order gin 2 | MALFORMED_ARGUMENTS | -
      search | {"query":"a"}{"query":"b"} | search a | MALFORMED_ARGUMENTS | -
      purchase | {"item":"tea","qty":2} | throws | UNKNOWN_TOOL | -
      Order | {"item":"tea","qty":2} | throws | UNKNOWN_TOOL | -
      add | {"line":{}} | add null 0 | MISSING_REQUIRED_FIELD | -
      add | {"line":{"sku":"a","qty":5.7}} | add a 5 | INVALID_FIELD_TYPE | -
      checkout | {"dryRun":true} | checkout | UNKNOWN_FIELDS | -
      """;

  record Case(String tool, String arguments, String stock, Violation.Code code, String repaired) {
    ScriptedModel model() {
      return new ScriptedModel().calls(tool, arguments);
    }
  }

  static Stream<Case> cases() {
    return CASES
        .lines()
        .map(line -> line.split(" \\| "))
        .map(f -> new Case(f[0], f[1], f[2], Violation.Code.valueOf(f[3]), f[4]));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void stockRunsItOrThrows(Case bad) {
    Shop shop = new Shop();
    ScriptedModel model = bad.model();

    Throwable thrown =
        catchThrowable(() -> Mode.SYNC.run(AiServices.builder(Assistant.class).tools(shop), model));

    assertThat(thrown == null ? shop.ran : List.of("throws")).containsExactly(bad.stock());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void guardBlocksItInEveryModeAndRunsTheNextCall(Case bad) {
    for (Mode mode : Mode.values()) {
      Shop shop = new Shop();
      RecordingHook guard = new RecordingHook(Guardrails.builder().build());
      ScriptedModel model = bad.model().calls("restock", "{\"qty\":9}");

      String answer =
          mode.run(GuardedAiServices.builder(Assistant.class, guard).tools(shop), model);

      Decision block = guard.decisions.get(0);
      assertThat(answer).as("%s", mode).isEqualTo("Done");
      assertThat(shop.ran).containsExactly("restock 9");
      assertThat(block.violations()).extracting(Violation::code).contains(bad.code());
      assertThat(model.results())
          .extracting(
              ToolExecutionResultMessage::id,
              ToolExecutionResultMessage::isError,
              ToolExecutionResultMessage::text)
          .containsExactly(
              tuple("call_1", true, block.systemMessage()), tuple("call_2", false, "ok"));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void repairRunsItOnlyWhereNothingIsLost(Case bad) {
    for (Mode mode : Mode.values()) {
      Shop shop = new Shop();
      Guardrails guard = Guardrails.builder().repair().build();

      mode.run(GuardedAiServices.builder(Assistant.class, guard).tools(shop), bad.model());

      assertThat(shop.ran.isEmpty() ? List.of("-") : shop.ran)
          .as("%s", mode)
          .containsExactly(bad.repaired());
    }
  }
}
