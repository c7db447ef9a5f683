package dev.toolguardrails.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.langchain4j.agent.tool.P;
import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.agent.tool.ToolSpecifications;
import dev.langchain4j.model.openai.OpenAiChatModel;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.tool.DefaultToolExecutor;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.langchain4j.service.tool.ToolProviderResult;
import dev.langchain4j.service.tool.ToolService;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.schema.ToolContract;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Ordinary {@code @Tool} signatures, on each route by which a call can reach them. */
class JavaToolsTest {
  static final class Flawed {
    record Box<T>(T content) {}

    record Visit(Optional<String> note) {}

    @Tool
    void remind(
        Instant at, @P(required = false) Visit visit, Optional<Box<SampleTools.Person>> box) {}
  }

  enum Route {
    SERVICE,
    MODEL,
    PROVIDER,
    EXECUTOR;

    /** What the model is told of one call. */
    String call(Guardrails guard, SampleTools tools, String name, String arguments) {
      ScriptedModel model = new ScriptedModel().calls(name, arguments);
      AiServices<Assistant> stock = AiServices.builder(Assistant.class);
      switch (this) {
        case SERVICE ->
            Mode.SYNC.run(GuardedAiServices.builder(Assistant.class, guard).tools(tools), model);
        case MODEL ->
            Mode.SYNC.ask(
                stock
                    .chatModel(GuardedChatModel.of(model, guard).withTools(SampleTools.class))
                    .tools(tools)
                    .build());
        case PROVIDER ->
            Mode.SYNC.run(
                stock.toolProvider(
                    GuardedTools.of(guard)
                        .provider(request -> new ToolProviderResult(ToolService.findTools(tools)))),
                model);
        case EXECUTOR -> {
          return GuardedExecutor.builder(guard)
              .source(LangChain4jTools.ofObjects(tools))
              .build()
              .execute(ToolCall.of(name, arguments))
              .text();
        }
      }
      return model.texts().get(0);
    }
  }

  private static final ToolContract ANY =
      ToolContract.named("*").idempotency(ToolContract.Idempotency.AT_MOST_ONCE).build();
  private static final Guardrails GUARD =
      Guardrails.builder().contract(ANY).rejectBrokenSchemas().build();
  private static final Guardrails REPAIRING = Guardrails.builder().contract(ANY).repair().build();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      textBlock =
          """
          employee | {"v":{"name":"a"}} | Employee[name=a, manager=null]
          employee | {"v":{"name":"a","manager":{"name":"b","manager":null}}} | Employee[name=a, manager=Employee[name=b, manager=null]]
          note     | {"v":{"b":null}} | Note[a=null, b=null] null
          page     | {"v":{}} | 0 date
          page     | {"v":{"offset":2,"sort":null}} | 2 date
          order    | {"v":{"item":"tea"}} | tea 1
          amount   | {"v":"1234567890123456.78"} | 1234567890123456.78
          amount   | {"v":1234567890123456.78} | 1234567890123456.78
          parcel   | {"v":{"zip_code":"1","speed":"fast-mail","price":10.50}} | Parcel[zipCode=1, speed=FAST, price=10.50]
          people   | {"v":{"k":{"name":"a"}}} | {k=Person[name=a, mail=null]}
          speed    | {"v":"FAST"} | FAST
          count    | {"v":2.0,"w":null} | 2 3
          day      | {"v":"2028-02-29"} | 2028-02-29
          day      | {"v":{"year":2028,"month":2,"day":29}} | 2028-02-29
          text     | {"a":"urn:x","b":"7","c":"\\"","d":"words"} | urn:x 7 Optional["] words
          flat     | {"v":{"box_width":2}} | Extent[width=2]
          pet      | {"v":{"kind":"SampleTools$Cat","name":"a","lives":9}} | a 9
          containers | {"a":[9007199254740993.0],"b":[0.10],"c":["fast-mail"],"d":{"slow-mail":1.5},"e":1.10} | 9007199254740993 [0.10] [FAST] {SLOW=1.5} Optional[1.10]
          cached   | {"v":{"key":"a"}} | a
          shape    | {"v":{"type":"Group","shapes":[{"type":"Circle","radius":1}]}} | Group[shapes=[Circle[radius=1.0]]]
          """)
  void runsWithExactlyItsValues(String tool, String arguments, String values) {
    for (Route route : Route.values()) {
      for (Guardrails guard : List.of(GUARD, REPAIRING)) {
        SampleTools tools = new SampleTools();

        String told = route.call(guard, tools, tool, arguments);

        assertThat(tools.ran).as("%s: %s", route, told).containsExactly(values);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      textBlock =
          """
          order  | {"v":{}} | Missing required fields: v.item
          counts | {"v":{"a":"many"}} | v.a: expected an integer
          people | {"v":{"k":{}}} | Missing required fields: v.k.name
          people | {"v":{"k":{"name":"a","mail":"b"}}} | v.k.mail: expected an email address
          speed  | {"v":1} | SLOW
          speeds | {"v":[1]} | slow-mail
          speeds | {"v":["URGENT"]} | slow-mail
          speeds | {"v":["slow-mail","slow-mail","slow-mail"]} | v: expected at most 2 items
          parcel | {"v":{"zip_code":"1","speed":0,"price":1}} | slow-mail
          id     | {"v":"order-17"} | v: expected a UUID, such as "00000000-0000-4000-8000-000000000000"
          count  | {"v":3000000000} | v: expected an integer from -2147483648 to 2147483647
          count  | {"v":1,"w":6} | at most 5
          day    | {"v":{"year":2030,"month":2,"day":30}} | v: expected a real date
          day    | {"v":{"year":2030,"month":2,"day":4294967297}} | v: expected a real date
          day    | {"v":"2030-02-30"} | v: expected a real date, such as "2025-01-31"
          text   | {"a":"a b","b":"xy","d":1} | b: expected a single character
          title  | {"v":"<BLANK>"} | at least 1 character
          card   | {"v":"4111111111111112"} | v: expected a valid value (has a typing error)
          """)
  void tellsTheModelWhatIsWrong(String tool, String arguments, String words) {
    for (Route route : Route.values()) {
      SampleTools tools = new SampleTools();

      assertThat(route.call(GUARD, tools, tool, arguments))
          .as(route.name())
          .startsWith("⚠️ Invalid " + tool)
          .contains(words);
      assertThat(tools.ran).isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource
  void losesNoDigitInARepair(Route route) {
    SampleTools tools = new SampleTools();

    route.call(REPAIRING, tools, "amount", "{'v':1234567890123456.78,}");

    assertThat(tools.ran).containsExactly("1234567890123456.78");
  }

  @Test
  void losesNoDigitOfACallThatAHookMade() {
    SampleTools tools = new SampleTools();
    PreToolUseHook rewriting =
        call -> Decision.allow(ToolCall.of(call.name(), "{\"v\":1234567890123456.78}"));

    Mode.SYNC.run(
        GuardedAiServices.builder(Assistant.class, rewriting).tools(tools),
        new ScriptedModel().calls("amount", "{}"));

    assertThat(tools.ran).containsExactly("1234567890123456.78");
  }

  @ParameterizedTest
  @EnumSource
  void advertisesWhatBindsInEveryRound(Mode mode) {
    ScriptedModel model = new ScriptedModel().calls("id", "{}");

    mode.run(GuardedAiServices.builder(Assistant.class, GUARD).tools(new SampleTools()), model);

    List<ToolSpecification> stock = ToolSpecifications.toolSpecificationsFrom(SampleTools.class);
    assertThat(model.requests)
        .hasSize(2)
        .allSatisfy(
            request ->
                assertThat(request.toolSpecifications())
                    .filteredOn(tool -> !stock.contains(tool))
                    .extracting(ToolSpecification::name)
                    .containsExactlyInAnyOrder(
                        "flat",
                        "pet",
                        "containers",
                        "employee",
                        "note",
                        "page",
                        "order",
                        "parcel",
                        "speeds",
                        "text",
                        "cached"));
  }

  @Test
  void aStrictModelIsAskedForWhatBinds() {
    try (LocalServer server = new LocalServer()) {
      server.reply(
          "{\"choices\":[{\"message\":{\"content\":\"Done\"},\"finish_reason\":\"stop\"}]}");
      OpenAiChatModel strict =
          OpenAiChatModel.builder()
              .baseUrl(server.url())
              .modelName("scripted")
              .strictTools(true)
              .build();

      Mode.SYNC.ask(
          GuardedAiServices.builder(Assistant.class, GUARD)
              .chatModel(strict)
              .tools(new SampleTools())
              .build());

      Map<String, JsonNode> sent = new HashMap<>();
      server
          .request(0)
          .path("tools")
          .forEach(
              tool ->
                  sent.put(tool.at("/function/name").asText(), tool.at("/function/parameters")));
      assertThat(Json.write(sent.get("parcel").at("/properties/v/properties")))
          .isEqualTo(
              """
              {"zip_code":{"type":"string","description":"Where to"},\
              "speed":{"type":"string","enum":["slow-mail","fast-mail"]},"price":{"type":"number"}}\
              """);
      assertThat(Json.write(sent.get("employee").at("/$defs/Employee/properties/manager")))
          .isEqualTo("{\"anyOf\":[{\"$ref\":\"#/$defs/Employee\"},{\"type\":\"null\"}]}");
    }
  }

  @Test
  void reportsWhatCanNeverBindWhenTheServiceIsBuilt() {
    ScriptedModel model = new ScriptedModel().calls("remind", "{\"at\":\"2030-01-31T09:30:00Z\"}");
    AiServices<Assistant> builder =
        GuardedAiServices.builder(Assistant.class, GUARD).chatModel(model).tools(new Flawed());
    List<Assistant> built = new ArrayList<>();

    String start = "WARN Tool method " + Flawed.class.getName() + ".remind: ";
    assertThat(Logs.during(() -> built.add(builder.build())))
        .containsExactly(
            start
                + "No value can be bound to at, of type java.time.Instant. Add jackson-datatype-jsr310, or take a String.",
            start
                + "No value can be bound to visit.note, of type java.util.Optional. Add jackson-datatype-jdk8, or use @Nullable instead.",
            start
                + "LangChain4j binds box without its type arguments, so it will hold maps and plain values. Take a subclass that names them.");
    assertThat(Mode.SYNC.ask(built.get(0))).isEqualTo("Done");
    assertThat(model.texts().get(0)).contains("the tool cannot read one here");
  }

  @Test
  void guardsAMethodForWhichLangChain4jCanGenerateNoSchema() throws Exception {
    class Tally {
      @Tool
      int count(HashMap<String, Integer> v) {
        return v.size();
      }
    }
    ToolSpecification written =
        ToolSpecification.fromJson(
            "{\"name\":\"count\",\"parameters\":{\"type\":\"object\",\"properties\":{\"v\":{\"type\":\"object\"}}}}");
    ToolExecutor executor =
        new DefaultToolExecutor(new Tally(), Tally.class.getDeclaredMethod("count", HashMap.class));
    ScriptedModel model =
        new ScriptedModel().calls("count", "{\"v\":{\"a\":1}}", "count", "{\"v\":{\"a\":1.5}}");

    Mode.SYNC.run(
        GuardedAiServices.builder(Assistant.class, GUARD).tools(Map.of(written, executor)), model);

    assertThat(model.texts().get(0)).isEqualTo("1");
    assertThat(model.texts().get(1)).contains("v.a: expected an integer");
  }

  @Test
  void reportsParametersWithNoNamesWhenTheServiceIsBuilt() throws Exception {
    ToolExecutor nameless =
        new DefaultToolExecutor("text", String.class.getMethod("repeat", int.class));
    AiServices<Assistant> builder =
        GuardedAiServices.builder(Assistant.class, GUARD)
            .chatModel(new ScriptedModel())
            .tools(Map.of(ToolSpecification.builder().name("repeat").build(), nameless));

    assertThat(Logs.during(builder::build))
        .containsExactly(
            "WARN Tool method java.lang.String.repeat: The model sees no names for its parameters, only arg0. Compile with -parameters (in Kotlin, -java-parameters).");
  }
}
