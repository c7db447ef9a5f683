package dev.toolguardrails;

import static dev.toolguardrails.Samples.BOOK_ROOM;
import static dev.toolguardrails.Samples.SEARCH;
import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.codes;
import static dev.toolguardrails.Samples.json;
import static dev.toolguardrails.Samples.offering;
import static dev.toolguardrails.Samples.tool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolSchema;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RepairTest {
  private static final String GOOD = json("{'room':'A','seats':2}");

  private final Guardrails guard = offering(BOOK_ROOM, SEARCH).repair().build();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      {"room":"A","seats":"2"} | seats: read the string as a number
      {"Room":"A","seats":2} | Room: renamed to room
      {'room':'A','seats':2} | read Python literals as JSON
      {"room":"A","seats":2,} | removed a trailing comma
      ```json {"room":"A","seats":2} ``` | removed the code fence
      "{\\"room\\":\\"A\\",\\"seats\\":2}" | decoded the arguments from a string
      {"arguments":{"room":"A","seats":2}} | took the arguments out of arguments
      {"book_room":"{'room':'A','seats':2}"} | took the arguments out of book_room
      """)
  void repairsAndSaysWhatChanged(String text, String change) {
    Decision decision = guard.check(ToolCall.of("book_room", text));

    assertThat(decision.isAllowed()).isTrue();
    assertThat(decision.call().argumentsJson()).isEqualTo(GOOD);
    assertThat(decision.repairs()).containsExactly(change);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      "cateringNeeded":"True" | "cateringNeeded":true
      "catering_needed":False | "cateringNeeded":false
      "layout":"THEATRE" | "layout":"theatre"
      "guests":"the night shift" | "guests":["the night shift"]
      "guests":"['it\\\\'s', 'b']" | "guests":["it's","b"]
      "floors":"[\\"1\\",2]" | "floors":[1,2]
      "floors":"3" | "floors":[3]
      "floors":(1,2) | "floors":[1,2]
      "contact":"{\\"Phone\\":\\"007\\"}" | "contact":{"phone":"007"}
      "floors":["7300000000000000123"] | "floors":[7300000000000000123]
      """)
  void repairsValues(String sent, String meant) {
    Decision decision = guard.check(ToolCall.of("book_room", GOOD.replace("}", "," + sent + "}")));

    assertThat(decision.call().argumentsJson()).isEqualTo(GOOD.replace("}", "," + meant + "}"));
    assertThat(decision.isAllowed()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'room':'A','seats':2",
        "{'room':'A','seats':2}{'room':'B','seats':2}",
        "{'room':'A','seats':2,'seats':3}",
        "{'room':'A'}",
        "{'room':'A','seats':2,'extra':1}",
        "{'room':'A','Room':'B','seats':2}",
        "{'ROOM':'A','Room':'B','seats':2}",
        "{'rooms':'A','seats':2}",
        "{'room':7,'seats':2}",
        "{'room':'A','seats':'02'}",
        "{'room':'A','seats':'2.5'}",
        "{'room':'A','seats':'900'}",
        "{'room':'A','seats':2,'layout':'theater'}",
        "{'room':'A','seats':2,'guests':'a, b'}",
        "{'room':'A','seats':2,'guests':'a@example.com b@example.com'}",
        "{'room':'A','seats':2,'guests':'[a'}",
        "{'room':'A','seats':2,'guests':'sales and legal'}",
        "{'room':'A','seats':2,'guests':'None'}",
        "{'room':'A','seats':2,'floors':(1)}",
        "{'room':'C:\\dir','seats':2}",
        "{'except':{'room':'A','seats':2}}",
        "Room A"
      })
  void refusesWhereAFixWouldGuessOrLose(String text) {
    ToolCall call = call("book_room", text);

    Decision decision = guard.check(call);

    assertThat(decision.outcome()).isEqualTo(Outcome.RETRY);
    assertThat(decision.call()).isSameAs(call);
    assertThat(decision.repairs()).isEmpty();
  }

  @Test
  void keepsTheTextInsideStrings() {
    Decision decision = guard.check(ToolCall.of("search", "{\"query\":\"a\n{'b':True,} ```\",}"));

    assertThat(decision.call().arguments().get("query").textValue())
        .isEqualTo("a\n{'b':True,} ```");
  }

  @Test
  void takesABareStringForAReadIfItCanBeNothingElse() {
    Guardrails guard =
        offering(SEARCH)
            .contract(ToolContract.named("search").risk(Risk.READ).build())
            .repair()
            .build();

    assertThat(List.of("tide times", "\"tide times\""))
        .allSatisfy(
            text ->
                assertThat(guard.check(ToolCall.of("search", text)).call().argumentsJson())
                    .isEqualTo(json("{'query':'tide times'}")));
    assertThat(
            List.of(
                "q: tides",
                "query=tides",
                "\"tide ti",
                "{\"query",
                "null",
                "Sure! {\"query\":\"a\"}"))
        .noneMatch(text -> guard.check(ToolCall.of("search", text)).isAllowed());
  }

  @Test
  void takesNoPlainTextForAToolThatMayChangeSomething() {
    assertThat(List.of("I cannot do that", "\"I cannot do that\""))
        .map(text -> guard.check(ToolCall.of("search", text)))
        .allSatisfy(
            decision -> {
              assertThat(codes(decision)).containsExactly(Violation.Code.MALFORMED_ARGUMENTS);
              assertThat(decision.systemMessage()).doesNotContain("cannot do that");
            });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'query': 'D:\\temp\\notes'}",
        "{\"query\":\"D:\\temp\",}",
        "{\"Query\":\"c:\\new folder\"}",
        "{\"query\":\"C:\\\\Users\\\\me\\notes\",}",
        "{\"query\":\"\\\\server\\reports\",}",
        "{'query':'dir C:\\repo /s'}",
        "{'query':'.\\target'}",
        "{'query':'%HOME%\\notes'}",
        "{'query':'app\\build'}",
        "{'query':'src\\test\\new.txt'}",
        "{'query':'a','outputDir':'my work\\today'}",
        "{\"query\":\"D:\\temp\",\"count\":\"1\"}",
        "{\"query\":\"a\",\"list\":\"['D:\\\\temp']\"}",
        "{\"input\":\"{'query':'D:\\\\temp'}\"}",
        "\"{\\\"query\\\":\\\"D:\\\\temp\\\"}\""
      })
  void neitherRunsNorShowsAPathWhoseBackslashesBecameControlCharacters(String text) {
    Decision decision = finder().check(ToolCall.of("find", text));

    assertThat(decision.outcome()).isEqualTo(Outcome.RETRY);
    assertThat(decision.systemMessage()).contains("backslash");
    assertThat(decision.systemMessage().lines().findFirst().orElseThrow())
        .doesNotContainPattern("\\\\([tnr]|u0008)");
    assertThat(decision.correction().orElseThrow().argumentsJson())
        .doesNotContainPattern("\\\\([tnr]|u0008)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "D:\\temp\\notes",
        "with gate as g:\n    pass\n",
        "if x:\n\treturn",
        "Plan B:\nWait",
        "Q:\nWhy?",
        "Done.\nthanks",
        "a.txt\nb.txt",
        "C:\\a.txt\nC:\\b.txt",
        "cd C:\\app\nnpm test",
        "name\tsize"
      })
  void repairsBesideEscapesThatAreMeant(String value) {
    String sent = ToolCall.of("find", Map.of("query", value)).argumentsJson();

    Decision decision = finder().check(ToolCall.of("find", sent.replace("}", ",}")));

    assertThat(decision.isAllowed()).isTrue();
    assertThat(decision.call().argumentsJson()).isEqualTo(sent);
  }

  @ParameterizedTest
  @CsvSource({
    "19.990, true",
    "0.1, true",
    "0.30000000000000004, true",
    "1E+23, true",
    "0, true",
    "1234567890123456.78, false",
    "9007199254740993, false",
    "1E+400, false",
    "1E-400, false"
  })
  void unquotesNoAmountThatADoubleWouldRound(String amount, boolean repaired) {
    Decision decision = finder().check(call("find", "{'query':'a','amount':'" + amount + "'}"));

    assertThat(decision.isAllowed()).isEqualTo(repaired);
    assertThat(decision.call().arguments().get("amount").asText()).isEqualTo(amount);
  }

  @Test
  void keepsEveryDigitOfTheNumbersBesideARepair() {
    String sent =
        json("{'query':'a','amount':1234567890123456.780,'list':[123456789012345678901]}");

    assertThat(finder().check(ToolCall.of("find", sent.replace("}", ",}"))).call().argumentsJson())
        .isEqualTo(sent);
  }

  @Test
  void refusesAValueWithTwoReadings() {
    Guardrails either =
        offering(
                tool(
                    "t",
                    "{'properties':{'a':{'type':['integer','array']},'b':{'items':{'type':'array'}},'c':{'enum':['ab','AB']}}}"))
            .repair()
            .build();

    assertThat(List.of("{'a':'1'}", "{'b':[1,2]}", "{'c':'Ab'}"))
        .noneMatch(text -> either.check(call("t", text)).isAllowed());
  }

  @Test
  void refusesAnEscapedLineBreakBesideARawOne() {
    assertThat(Samples.details(guard.check(ToolCall.of("search", "{\"query\":\"C:\\new\nx\"}"))))
        .isEqualTo(
            """
            - A JSON string cannot hold a raw line break or tab. Write \\n or \\t. \
            Where you mean a backslash itself, write \\\\.""");
  }

  @Test
  void unwrapsAKeyThatCouldBeAFieldOnlyIfItIsKnownToBeNone() {
    ToolCall call = call("search", "{'body':{'query':'a'}}");
    Guardrails open =
        Guardrails.builder()
            .schema(ToolSchema.named("search").required("query").build())
            .repair()
            .build();

    assertThat(guard.check(call).isAllowed()).isTrue();
    assertThat(open.check(call).isAllowed()).isFalse();
  }

  @Test
  void namesNoKeyInsideASecret() {
    Guardrails vault =
        offering(
                tool("t", "{'properties':{'secrets':{'additionalProperties':{'type':'integer'}}}}"))
            .repair()
            .build();

    assertThat(vault.check(call("t", "{'secrets':{'hunter2':'1','b':'2'}}")).repairs())
        .containsExactly("secrets: read the string as a number");
  }

  @Test
  void leavesAValidCallAsItIs() {
    ToolCall call = ToolCall.of("search", "{ \"query\" : \"[1, 2]\" }");

    assertThat(guard.check(call).call()).isSameAs(call);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Book_Room",
        "functions.book_room",
        "mcp__rooms__book_room",
        "book_room<|channel|>commentary"
      })
  void repairsANameThatIsOnlySpeltDifferently(String name) {
    Decision decision = guard.check(ToolCall.of(name, GOOD));

    assertThat(decision.call().name()).isEqualTo("book_room");
    assertThat(decision.repairs()).containsExactly("corrected the tool's name to book_room");
  }

  @Test
  void blocksASimilarOrAmbiguousNameAndOneThatCannotBeRerouted() {
    ToolCall ambiguous =
        ToolCall.named("ping").tools(Samples.named("mcp__a__ping", "mcp__b__ping")).build();
    Decision fixed =
        guard.check(ToolCall.named("Book_Room").arguments(GOOD).reroutable(false).build());

    assertThat(List.of(guard.check(ToolCall.of("book_rooms", GOOD)), guard.check(ambiguous), fixed))
        .allSatisfy(
            decision -> assertThat(codes(decision)).containsExactly(Violation.Code.UNKNOWN_TOOL));
    assertThat(fixed.suggestions()).containsExactly("book_room");
  }

  @Test
  void holdsARepairedCallToTheRulesOfTheActionThatItUncovers() {
    ToolSchema rules =
        ToolSchema.named("task")
            .required("action")
            .action("close", close -> close.required("reason"))
            .build();
    Guardrails tasks = Guardrails.builder().schema(rules).repair().build();

    assertThat(tasks.check(call("task", "{'input':{'action':'close'}}")).isAllowed()).isFalse();
    assertThat(
            tasks
                .check(call("task", "{'input':{'action':'Close','reason':'done'}}"))
                .call()
                .argumentsJson())
        .isEqualTo(json("{'action':'close','reason':'done'}"));
  }

  @Test
  void holdsARepairedCallToTheLimits() {
    Guardrails shallow =
        offering(tool("t", "{'properties':{'a':{'type':'array'}}}"))
            .repair()
            .limits(Limits.defaults().withNesting(2))
            .build();

    assertThat(codes(shallow.check(call("t", "{'a':'[[1]]'}"))))
        .containsExactly(Violation.Code.INPUT_TOO_LARGE);
  }

  private static Guardrails finder() {
    String schema =
        """
        {'properties':{'query':{'type':'string'},'outputDir':{},'count':{'type':'integer'},
         'amount':{'type':'number'},'list':{'type':'array'}},'required':['query']}""";
    return offering(tool("find", schema)).repair().build();
  }
}
