package dev.toolguardrails.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import dev.langchain4j.agent.tool.P;
import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.tool.ToolErrorHandlerResult;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.Violation;
import java.net.URI;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where the advertised schema and the binding disagree, the guard goes by the binding. */
class BindingTest {
  static class Entity {
    long id;
  }

  static final class Customer extends Entity {
    String name;
    Optional<String> nickname;
  }

  record Address(
      String street, @JsonProperty(value = "zip_code", required = true) String zipCode) {}

  @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
  record Snake(String firstName, @JsonAlias("surname") String lastName) {}

  @JsonIgnoreProperties(ignoreUnknown = true)
  static final class Lenient {
    String kept;
    @JsonIgnore String cached;
  }

  static final class Extensible {
    String kept;

    @JsonAnySetter
    void other(String name, Object value) {}
  }

  static final class Created {
    final String postalCode;

    @JsonCreator
    Created(@JsonProperty("zip") String zip) {
      postalCode = zip;
    }
  }

  record Sku(String value) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    Sku {}
  }

  enum Size {
    @JsonProperty("s")
    SMALL
  }

  static final class Flat {
    @JsonUnwrapped Entity entity;
  }

  record Box<T>(T content) {}

  record Parcel(Sku sku, Size size, LocalDate due, URI link, Box<String> label) {}

  static final class Folder extends Entity {
    List<Folder> children;
  }

  /** Jackson cannot bind this one, which must not affect the other tools. */
  static final class Conflicting {
    @JsonProperty("same")
    String first;

    @JsonProperty("same")
    String second;
  }

  sealed interface Shipping {}

  record Pickup(String shop) implements Shipping {}

  record Courier(Address to) implements Shipping {}

  static final class Tools {
    int runs;

    @Tool
    void customer(Customer value) {
      runs++;
    }

    @Tool
    void customers(List<Customer> value) {
      runs++;
    }

    @Tool
    void optional(Optional<Customer> value, @P(defaultValue = "3") int times) {
      runs++;
    }

    @Tool
    void address(@P(name = "to") Address value) {
      runs++;
    }

    @Tool
    void snake(Snake value) {
      runs++;
    }

    @Tool
    void lenient(Lenient value) {
      runs++;
    }

    @Tool
    void extensible(Extensible value) {
      runs++;
    }

    @Tool
    void created(Created value) {
      runs++;
    }

    @Tool
    void flat(Flat value) {
      runs++;
    }

    @Tool
    void parcel(Parcel value) {
      runs++;
    }

    @Tool
    void folder(Folder value) {
      runs++;
    }

    @Tool
    void shipping(Shipping value) {
      runs++;
    }

    @Tool
    void map(Map<String, Integer> value) {
      runs++;
    }

    @Tool
    void amount(AtomicLong value) {
      runs++;
    }

    @Tool
    void conflicting(Conflicting value) {
      runs++;
    }

    @Tool
    void anything(List<Object> value) {
      runs++;
    }

    @Tool
    void tree(JsonNode value) {
      runs++;
    }

    @Tool
    void date(LocalDate value) {
      runs++;
    }

    @Tool
    void moment(LocalDateTime value) {
      runs++;
    }

    @Tool
    void size(Size value) {
      runs++;
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          customer  | {"value":{"id":7,"name":"a"}}
          customer  | {"value":{"name":"a"}}
          customers | {"value":[{"id":7,"name":"a"}]}
          optional  | {}
          optional  | {"value":null,"times":null}
          optional  | {"value":{"id":7,"name":"a"}}
          address   | {"to":{"street":"a","zip_code":"1"}}
          snake     | {"value":{"first_name":"a","last_name":"b"}}
          snake     | {"value":{"first_name":"a","surname":"b"}}
          lenient   | {"value":{"kept":"a","other":1}}
          lenient   | {"value":{"kept":"a","cached":"b"}}
          extensible | {"value":{"kept":"a","other":1}}
          created   | {"value":{"zip":"1"}}
          flat      | {"value":{"id":7}}
          parcel    | {"value":{"sku":"a","size":"s","due":"2030-01-31","link":"urn:a","label":{"content":"a"}}}
          parcel    | {"value":{"sku":"a","size":"s","due":{"year":2030,"month":1,"day":31},"link":"urn:a","label":{"content":"a"}}}
          folder    | {"value":{"id":1,"children":[{"id":2,"children":[{"id":3,"children":[]}]}]}}
          shipping  | {"value":{"type":"Pickup","shop":"a"}}
          shipping  | {"value":{"type":"Courier","to":{"street":"a","zip_code":"1"}}}
          map       | {"value":{"a":1,"b":2}}
          map       | {"value":{}}
          amount    | {"value":7}
          anything  | {"value":[1,"a",{"b":2},[]]}
          tree      | {"value":[1,2]}
          date      | {"value":{"year":2030,"month":1,"day":31}}
          moment    | {"value":{"date":{"year":2030,"month":1,"day":31},"time":{"hour":9,"minute":0}}}
          size      | {"value":"SMALL"}
          """)
  void runsWhatStockBinds(String tool, String arguments) {
    Tools tools = new Tools();
    Mode.SYNC.run(
        AiServices.builder(Assistant.class).tools(tools),
        new ScriptedModel().calls(tool, arguments));
    assertThat(tools.runs).as("stock").isOne();

    assertThat(check(tools, tool, arguments).systemMessage()).isEmpty();
    assertThat(tools.runs).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          customer | {"value":{"id":7}}                                  | /value/name
          customer | {"value":{"id":7.5,"name":"a"}}                     | /value/id
          customer | {"value":{"name":"a","nickname":{"value":"b"}}}     | /value/nickname
          address  | {"to":{"street":"a","zipCode":"1"}}                 | /to/zip_code
          snake    | {"value":{"firstName":"a","last_name":"b"}}         | /value/first_name
          lenient  | {"value":{"other":1}}                               | /value/kept
          folder   | {"value":{"children":[{"children":[],"name":"a"}]}} | /value/children/0/name
          shipping | {"value":{"type":"Courier","to":{"street":"a"}}}    | /value/to/zip_code
          map      | {"value":[1]}                                       | /value
          size     | {"value":"s"}                                       | /value
          """)
  void stillBlocksWhatIsWrong(String tool, String arguments, String path) {
    Tools tools = new Tools();

    assertThat(check(tools, tool, arguments).violations())
        .extracting(Violation::path)
        .contains(path);
    assertThat(tools.runs).isZero();
  }

  @Test
  void requiresAFieldUnderOneOfItsNames() {
    assertThat(check(new Tools(), "snake", "{\"value\":{\"first_name\":\"a\"}}").outcome())
        .isEqualTo(Outcome.RETRY);
  }

  private static Decision check(Tools tools, String tool, String arguments) {
    RecordingHook guard = new RecordingHook(Guardrails.builder().rejectBrokenSchemas().build());
    Mode.SYNC.run(
        GuardedAiServices.builder(Assistant.class, guard)
            .tools(tools)
            .toolArgumentsErrorHandler((error, context) -> ToolErrorHandlerResult.text("unbound")),
        new ScriptedModel().calls(tool, arguments));
    return guard.decisions.get(0);
  }
}
