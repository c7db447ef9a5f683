package dev.toolguardrails.springai;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.toolguardrails.Guardrails;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Max;
import java.io.File;
import java.math.BigDecimal;
import java.net.URL;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.ai.chat.model.ToolContext;
import org.springframework.ai.support.ToolCallbacks;
import org.springframework.ai.tool.ToolCallback;
import org.springframework.ai.tool.annotation.Tool;
import org.springframework.ai.tool.annotation.ToolParam;
import org.springframework.ai.tool.definition.ToolDefinition;
import org.springframework.ai.tool.function.FunctionToolCallback;

/** Where the schema that Spring AI generates differs from what it binds, the binder is right. */
class SignaturesTest extends Conversation {
  private final List<String> ran = new ArrayList<>();

  record Tree(String name, List<Tree> children) {}

  record Address(String city) {}

  record Route(Address from, Address to) {}

  enum Size {
    @JsonProperty("s")
    SMALL,
    @JsonProperty("l")
    LARGE
  }

  enum Unit {
    METRE;

    @JsonValue
    String symbol() {
      return "m";
    }
  }

  record Sku(@JsonValue String code) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    Sku {}
  }

  record Contact(@JsonAlias("mail") @Email String email, Optional<String> phone) {}

  record Renamed(@JsonProperty("first_name") String firstName) {}

  @JsonIgnoreProperties(ignoreUnknown = true)
  record Loose(String name) {}

  static class Page {
    public int size = 20;

    @Schema(defaultValue = "asc")
    public String order;
  }

  static class Labels {
    private final Map<String, String> all = new TreeMap<>();

    @JsonAnySetter
    void put(String key, String value) {
      all.put(key, value);
    }
  }

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
  @JsonSubTypes({
    @JsonSubTypes.Type(value = Circle.class, name = "circle"),
    @JsonSubTypes.Type(value = Square.class, name = "square")
  })
  interface Shape {}

  record Circle(int radius) implements Shape {}

  record Square(int side) implements Shape {}

  final class Tools {
    @Tool
    void optional(Optional<String> street) {
      ran.add(street.toString());
    }

    @Tool
    void tree(Tree root) {
      ran.add(root.children().get(0).name());
    }

    @Tool
    void route(Route route) {
      ran.add(route.to().city());
    }

    @Tool
    void enums(List<Size> sizes, List<Unit> units) {
      ran.add(sizes + " " + units);
    }

    @Tool
    void files(Path path, File file, URL url) {
      ran.add(path + " " + file + " " + url);
    }

    @Tool
    void values(Locale locale, Currency currency, YearMonth month, Sku sku) {
      ran.add(locale + " " + currency + " " + month + " " + sku.code());
    }

    @Tool
    void bytes(byte flag, byte[] data) {
      ran.add(flag + " " + Arrays.toString(data));
    }

    @Tool
    void nullable(@ToolParam(description = "A note") @Nullable String note) {
      ran.add(String.valueOf(note));
    }

    @Tool
    void marked(@ToolParam(required = false) String note, @ToolParam(required = false) int count) {
      ran.add(note + " " + count);
    }

    @Tool
    void page(Page page) {
      ran.add(page.size + " " + page.order);
    }

    @Tool
    void contact(@Valid Contact contact) {
      ran.add(contact.email());
    }

    @Tool
    void open(Loose loose, Labels labels) {
      ran.add(loose.name() + " " + labels.all);
    }

    @Tool
    void renamed(Renamed person) {
      ran.add(person.firstName());
    }

    @Tool
    void bounded(@Max(10) int seats, @Schema(minimum = "1") int nights, LocalDate day) {
      ran.add(seats + " " + nights + " " + day);
    }

    @Tool
    void context(String name, ToolContext context) {
      ran.add(name + " " + context.getContext().get("user"));
    }

    @Tool
    void decorated(Path path, BigDecimal amount) {
      ran.add(path + " " + amount.toPlainString());
    }
  }

  record Decorator(ToolCallback inner) implements ToolCallback {
    @Override
    public ToolDefinition getToolDefinition() {
      return inner.getToolDefinition();
    }

    @Override
    public String call(String input) {
      return inner.call(input);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          optional  | {"street":"12 Main Street"}                       | Optional[12 Main Street]
          optional  | {}                                                | Optional.empty
          optional  | {"street":null}                                   | Optional.empty
          tree      | {"root":{"name":"a","children":[{"name":"b","children":[]}]}} | b
          enums     | {"sizes":["s"],"units":["m"]}                     | [SMALL] [METRE]
          files     | {"path":"a","file":"b","url":"https://example.com"} | a b https://example.com
          values    | {"locale":"fr","currency":"EUR","month":"2026-05","sku":"A1"} | fr EUR 2026-05 A1
          bytes     | {"flag":7,"data":"AQI="}                          | 7 [1, 2]
          nullable  | {}                                                | null
          marked    | {"count":2}                                       | null 2
          page      | {"page":{}}                                       | 20 null
          contact   | {"contact":{"mail":"a@example.com"}}              | a@example.com
          open      | {"loose":{"name":"a","x":1},"labels":{"k":"v"}}   | a {k=v}
          bounded   | {"seats":10,"nights":1,"day":"2026-02-28"}        | 10 1 2026-02-28
          context   | {"name":"a"}                                      | a kim
          decorated | {"path":"a","amount":"12345678901234567.89"}      | a 12345678901234567.89
          map       | {"k":"v"}                                         | {k=v}
          shape     | {"kind":"circle","radius":2}                      | Circle[radius=2]
          text      | "hello"                                           | hello
          text      | {"input":"hello"}                                 | hello
          numbers   | [1,2]                                             | [1, 2]
          written   | {"city":"Oslo"}                                   | {city=Oslo}
          """)
  void whatBindsRuns(String tool, String arguments, String received) {
    converse(tool, arguments);

    assertThat(ran).as("heard %s", server.heard()).containsExactly(received);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          tree      | {"root":{"name":"a","children":[{"children":[]}]}} | root.children[0].name
          route     | {"route":{"from":{"city":"a"},"to":{}}}            | route.to.city
          enums     | {"sizes":["SMALL"],"units":["m"]}                  | "s", "l"
          marked    | {}                                                 | Missing required fields: count.
          contact   | {"contact":{"email":"nobody"}}                     | contact.email: expected
          renamed   | {"person":{}}                                      | person.first_name
          bounded   | {"seats":11,"nights":1,"day":"2026-02-28"}         | seats: expected
          bounded   | {"seats":1,"nights":0,"day":"2026-02-28"}          | nights: expected
          bounded   | {"seats":1,"nights":1,"day":"next week"}           | day: expected
          decorated | {"path":"a","amount":12345678901234567.89}         | amount: expected a string
          shape     | {"kind":"circle"}                                  | radius
          numbers   | [1,"two"]                                          | input[1]: expected an integer
          written   | {"town":"Oslo"}                                    | city
          """)
  void whatWouldGoWrongIsBlocked(String tool, String arguments, String words) {
    converse(tool, arguments);

    assertThat(ran).isEmpty();
    assertThat(server.heard()).singleElement().asString().contains(words, "did not run");
  }

  private void converse(String tool, String arguments) {
    List<ToolCallback> tools = new ArrayList<>();
    for (ToolCallback method : ToolCallbacks.from(new Tools())) {
      boolean decorated = method.getToolDefinition().name().equals("decorated");
      tools.add(decorated ? new Decorator(method) : method);
    }
    tools.add(function("map", Map.class, String::valueOf).build());
    tools.add(function("shape", Shape.class, String::valueOf).build());
    tools.add(function("text", String.class, String::valueOf).build());
    tools.add(function("numbers", int[].class, Arrays::toString).build());
    tools.add(
        function("written", Map.class, String::valueOf)
            .inputSchema(
                "{\"type\":\"object\",\"properties\":{\"city\":{}},\"required\":[\"city\"]}")
            .build());
    server.turn(tool, arguments);

    client(Guardrails.builder().build())
        .prompt("Go.")
        .toolCallbacks(tools)
        .toolContext(Map.of("user", "kim"))
        .call()
        .content();
  }

  private <I> FunctionToolCallback.Builder<I, Boolean> function(
      String name, Class<I> input, Function<I, String> show) {
    Function<I, Boolean> code = value -> ran.add(show.apply(value));
    return FunctionToolCallback.builder(name, code).inputType(input);
  }
}
