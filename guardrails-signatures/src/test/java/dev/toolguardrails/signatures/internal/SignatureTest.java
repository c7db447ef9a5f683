package dev.toolguardrails.signatures.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import com.fasterxml.jackson.databind.annotation.JsonPOJOBuilder;
import dev.toolguardrails.internal.json.Json;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.net.URL;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Currency;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TimeZone;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each call goes through the guard and then through a real Jackson 2 and a real Jackson 3. */
class SignatureTest {
  record Employee(String name, Employee manager) {}

  record Team(String name, Lead lead) {}

  record Lead(String name, Team team) {}

  record Category(String name, List<Category> children) {}

  record Note(
      @Nullable String a, @org.jetbrains.annotations.Nullable String b, Optional<String> c) {}

  static class Page {
    public String query;
    public int offset = 0;
    public int limit = 10;
    public boolean exact = false;

    Page() {}

    Page(String query, boolean exact) {
      this.query = query;
      this.exact = exact;
    }

    @Override
    public String toString() {
      return query + "/" + offset + "/" + limit;
    }
  }

  static class Chained {
    public int size;

    Chained() {
      this(5);
    }

    private Chained(int size) {
      this.size = size;
    }

    @Override
    public String toString() {
      return "size " + size;
    }
  }

  record Address(
      @JsonProperty("zip_code") @JsonAlias("zip") String zipCode,
      @JsonProperty(required = false) String floor) {}

  @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
  @tools.jackson.databind.annotation.JsonNaming(
      tools.jackson.databind.PropertyNamingStrategies.SnakeCaseStrategy.class)
  record Snake(String firstName) {}

  @JsonDeserialize(builder = Built.Builder.class)
  @tools.jackson.databind.annotation.JsonDeserialize(builder = Built.Builder.class)
  record Built(String name, int size) {
    @JsonPOJOBuilder(withPrefix = "")
    @tools.jackson.databind.annotation.JsonPOJOBuilder(withPrefix = "")
    static class Builder {
      private String name;
      private int size = 3;

      public Builder name(String value) {
        name = value;
        return this;
      }

      public Builder size(int value) {
        size = value;
        return this;
      }

      public Built build() {
        return new Built(name, size);
      }
    }
  }

  enum Speed {
    @JsonProperty("slow-mail")
    SLOW,
    @JsonProperty("fast-mail")
    @JsonAlias("quick")
    FAST
  }

  enum Code {
    OK(200),
    GONE(410);

    @JsonValue final int number;

    Code(int number) {
      this.number = number;
    }
  }

  enum Colour {
    RED;

    @JsonCreator
    static Colour of(String text) {
      return text.equalsIgnoreCase("red") ? RED : null;
    }
  }

  enum Shown {
    ONE;

    @Override
    public String toString() {
      return "first";
    }
  }

  record Sku(@JsonValue String value) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    Sku {}
  }

  record Range(int from, int to, String token) {
    Range {
      if (from > to) {
        throw new IllegalArgumentException("from is after to, with " + token + ".");
      }
    }
  }

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "op")
  @JsonSubTypes({
    @JsonSubTypes.Type(value = Num.class, name = "num"),
    @JsonSubTypes.Type(value = Neg.class, name = "neg")
  })
  interface Term {}

  record Num(BigDecimal value) implements Term {}

  record Neg(Term of) implements Term {}

  record Stay(@JsonFormat(pattern = "dd.MM.yyyy") LocalDate on) {}

  record Prices(Map<LocalDate, BigDecimal> byDay) {}

  record Defaulted(@Schema(defaultValue = "x") String mode) {}

  record Nest<T>(T value, @Nullable Nest<List<T>> next) {}

  interface Tools {
    void employee(Employee v);

    void team(Team v);

    void category(Category v);

    void note(Note v);

    void page(Page v);

    void chained(Chained v);

    void address(Address v);

    void snake(Snake v);

    void built(Built v);

    void speeds(List<Speed> v);

    void code(Code v);

    void colour(Colour v);

    void shown(Shown v);

    void sku(Sku v);

    void ranges(List<Range> v);

    void term(Term v);

    void stay(Stay v);

    void prices(Prices v);

    void defaulted(Defaulted v);

    void nest(Nest<String> v);

    void amount(BigDecimal v);

    void whole(int v, Thread supplied);

    void big(long v);

    void small(byte v);

    void real(float v);

    void bytes(byte[] v);

    void id(UUID v);

    void day(LocalDate v);

    void old(Date v);

    void zone(TimeZone v);

    void jdk(Path a, URL b, Locale c, Currency d, YearMonth e, Duration f, char g);

    void counts(Map<String, Integer> v);

    void byId(Map<Integer, Speed> v);

    void anything(Map<String, Object> v);

    void optional(Optional<Integer> a, @org.jetbrains.annotations.Nullable String b);

    void sparse(
        List<@Nullable String> a,
        List<@org.jetbrains.annotations.Nullable String> b,
        List<String> c);

    void bounded(
        @Schema(minimum = "1", maximum = "5") int a,
        @ArraySchema(maxItems = 1, schema = @Schema(maxLength = 2)) List<String> b);

    void task(Runnable v);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      textBlock =
          """
          employee  | {"v":{"name":"a"}} | Employee[name=a, manager=null]
          employee  | {"v":{"name":"a","manager":{"name":"b","manager":null}}} | Employee[name=a, manager=Employee[name=b, manager=null]]
          team      | {"v":{"name":"a","lead":{"name":"b"}}} | Team[name=a, lead=Lead[name=b, team=null]]
          category  | {"v":{"name":"a"}} | Category[name=a, children=[]]
          note      | {"v":{"a":null}} | Note[a=null, b=null, c=Optional.empty]
          note      | {"v":{"c":"x"}} | Note[a=null, b=null, c=Optional[x]]
          page      | {"v":{"query":"q"}} | q/0/10
          page      | {"v":{"query":"q","offset":2,"limit":null}} | q/2/10
          chained   | {"v":{}} | size 5
          address   | {"v":{"zip":"1"}} | Address[zipCode=1, floor=null]
          snake     | {"v":{"first_name":"a"}} | Snake[firstName=a]
          built     | {"v":{"name":"a"}} | Built[name=a, size=3]
          speeds    | {"v":["slow-mail","quick"]} | [SLOW, FAST]
          code      | {"v":410} | GONE
          code      | {"v":"200"} | OK
          colour    | {"v":"Red"} | RED
          sku       | {"v":"a"} | Sku[value=a]
          term      | {"v":{"op":"neg","of":{"op":"num","value":1234567890123456.78}}} | Neg[of=Num[value=1234567890123456.78]]
          stay      | {"v":{"on":"29.02.2028"}} | Stay[on=2028-02-29]
          prices    | {"v":{"byDay":{"2030-01-31":10.50}}} | Prices[byDay={2030-01-31=10.50}]
          defaulted | {"v":{}} | Defaulted[mode=null]
          amount    | {"v":"1234567890123456.78"} | 1234567890123456.78
          amount    | {"v":1234567890123456.78} | 1234567890123456.78
          whole     | {"v":-2147483648} | -2147483648
          big       | {"v":9007199254740993.0} | 9007199254740993
          small     | {"v":-128} | -128
          bytes     | {"v":"AQI="} | [1, 2]
          bytes     | {"v":[1,2]} | [1, 2]
          day       | {"v":"2028-02-29"} | 2028-02-29
          jdk       | {"a":"a","b":"https://example.com/","c":"de","d":"EUR","e":"2030-01","f":"PT1H","g":"x"} | a, https://example.com/, de, EUR, 2030-01, PT1H, x
          byId      | {"v":{"7":"quick"}} | {7=FAST}
          anything  | {"v":{"a":[0.1,0.30000000000000004,null]}} | {a=[0.1, 0.30000000000000004, null]}
          optional  | {"a":3} | Optional[3], null
          sparse    | {"a":[null],"b":[null],"c":[]} | [null], [null], []
          bounded   | {"a":5,"b":["ab"]} | 5, [ab]
          """)
  void runsWithExactlyItsValues(String tool, String arguments, String values) {
    for (Binder binder : Binder.values()) {
      assertThat(binder.call(Tools.class, tool, arguments)).as(binder.name()).isEqualTo(values);
      assertThat(binder.signature(Tools.class, tool).problems()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      textBlock =
          """
          employee | {"v":{"name":"a","manager":{}}} | /v/manager/name MISSING_REQUIRED_FIELD
          page     | {"v":{}} | /v/query MISSING_REQUIRED_FIELD
          address  | {"v":{"zip":"1","zip_code":"2"}} | /v/zip: no value, as it is another name for zip_code
          built    | {"v":{}} | /v/name MISSING_REQUIRED_FIELD
          speeds   | {"v":[1]} | /v/0 INVALID_FIELD_TYPE
          speeds   | {"v":["1"]} | /v/0 INVALID_FIELD_VALUE
          code     | {"v":1} | /v INVALID_FIELD_VALUE
          colour   | {"v":"blue"} | /v: one of "RED"
          sku      | {"v":{"value":"a"}} | /v INVALID_FIELD_TYPE
          ranges   | {"v":[{"from":2,"to":1,"token":"hunter2-secret"}]} | /v/0: a value that the tool can read (from is after to, with …)
          term     | {"v":{"op":"neg"}} | /v/of MISSING_REQUIRED_FIELD
          stay     | {"v":{"on":"30.02.2028"}} | /v/on: a real date in the pattern dd.MM.yyyy
          stay     | {"v":{"on":"29.02.2027"}} | /v/on: a real date in the pattern dd.MM.yyyy
          amount   | {"v":"1,250.00"} | /v: a number in plain digits, such as 1250.75
          amount   | {"v":"1e999999999"} | /v: a number in plain digits, such as 1250.75
          whole    | {"v":3000000000} | /v: an integer from -2147483648 to 2147483647
          whole    | {} | /v MISSING_REQUIRED_FIELD
          small    | {"v":200} | /v: an integer from -128 to 127
          real     | {"v":1e39} | /v: a number from -3.4028234663852886E+38 to 3.4028234663852886E+38
          bytes    | {"v":"***"} | /v: Base64 text, or an array of bytes
          id       | {"v":"1-2-3-4-5"} | /v: a UUID, such as "00000000-0000-4000-8000-000000000000"
          day      | {"v":"2030-02-30"} | /v: a real date, such as "2025-01-31"
          old      | {"v":"2030-02-30T10:00:00Z"} | /v: a real date and time with its offset, such as "2025-01-31T09:30:00Z"
          zone     | {"v":"Europe/Pariss"} | /v: a time zone, such as "Europe/Paris"
          counts   | {"v":{"a":1.5}} | /v/a INVALID_FIELD_TYPE
          counts   | {"v":{"a":null}} | /v/a INVALID_FIELD_TYPE
          byId     | {"v":{"x":"quick"}} | /v: each key to be an integer from -2147483648 to 2147483647
          anything | {"v":{"a":[1234567890123456.78]}} | /v/a/0: this number as a string, as it would otherwise lose digits
          sparse   | {"a":[],"b":[],"c":[null]} | /c/0 INVALID_FIELD_TYPE
          bounded  | {"a":6,"b":["abc"]} | /a INVALID_FIELD_VALUE; /b/0 INVALID_FIELD_VALUE
          task     | {"v":{}} | /v: no value, as the tool cannot read one here; if it needs one, tell the user
          """)
  void tellsWhatIsWrong(String tool, String arguments, String told) {
    for (Binder binder : Binder.values()) {
      assertThat(binder.call(Tools.class, tool, arguments)).as(binder.name()).isEqualTo(told);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aRenamedFieldIsStillRequired(Binder binder) {
    assertThat(binder.call(Tools.class, "address", "{\"v\":{}}"))
        .contains("zip", "MISSING_REQUIRED_FIELD");
  }

  @Test
  void learnsAnEnumsNamesFromTheBinder() {
    assertThat(Binder.JACKSON_2.signature(Tools.class, "shown").advertisedSchema())
        .contains("[\"ONE\"]");
    assertThat(Binder.JACKSON_3.signature(Tools.class, "shown").advertisedSchema())
        .contains("[\"first\"]");
  }

  @ParameterizedTest
  @EnumSource
  void advertisesOneSpellingAndAnEndToRecursion(Binder binder) {
    assertThat(binder.signature(Tools.class, "employee").advertisedSchema())
        .isEqualTo(
            """
            {"type":"object","properties":{"v":{"$ref":"#/$defs/Employee"}},"required":["v"],\
            "$defs":{"Employee":{"type":"object","properties":{"name":{"type":"string"},\
            "manager":{"anyOf":[{"$ref":"#/$defs/Employee"},{"type":"null"}]}},"required":["name"]}}}\
            """);
    assertThat(binder.signature(Tools.class, "speeds").advertisedSchema())
        .contains("[\"slow-mail\",\"fast-mail\"]");
  }

  @ParameterizedTest
  @EnumSource
  void readsTheInputOfAFunction(Binder binder) {
    Signatures signatures = Signatures.of(binder);

    assertThat(
            Binder.told(
                signatures.readInput(Employee.class),
                "{\"name\":\"a\",\"manager\":{\"name\":\"b\"}}"))
        .isEmpty();
    assertThat(Binder.told(signatures.readInput(Map.class), "{\"a\":1}")).isEmpty();
    assertThat(Binder.told(signatures.readInput(Term.class), "{\"op\":\"num\",\"value\":1}"))
        .isEmpty();
    assertThat(Binder.told(signatures.readInput(Void.class), "{}")).isEmpty();
    assertThat(
            signatures
                .readInput(Range.class)
                .expectations(Json.parse("{\"from\":2,\"to\":1,\"token\":\"abc\"}")))
        .containsExactly(
            entry("", "Expected a value that the tool can read (from is after to, with …)."));
  }

  @ParameterizedTest
  @EnumSource
  void reportsATypeThatNothingBindsTo(Binder binder) {
    assertThat(binder.signature(Tools.class, "task").problems())
        .singleElement()
        .asString()
        .startsWith("No value can be bound to v, of type java.lang.Runnable. Cannot construct");
  }

  @Test
  void survivesATypeThatJacksonCannotRead() {
    assertThat(Binder.JACKSON_2.signature(Tools.class, "nest").problems())
        .singleElement()
        .asString()
        .endsWith(
            "Nest<java.lang.String>, which could not be read (java.lang.StackOverflowError).");
    assertThat(Binder.JACKSON_2.call(Tools.class, "nest", "{\"v\":{}}"))
        .isEqualTo("/v: a value that the tool can read");
  }

  @Test
  void reportsParametersWithNoNames() throws Exception {
    Method compiledWithout = String.class.getMethod("substring", int.class, int.class);

    assertThat(Signatures.of(Binder.JACKSON_2).read(compiledWithout).problems())
        .containsExactly(
            "The model sees no names for its parameters, only arg0, arg1. Compile with -parameters (in Kotlin, -java-parameters).");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"{ \"v\" : 12.5 }", "{\"v\":\"x\"}", "{\"v\":[{}]}", "[1]", "{\"v\":", ""})
  void leavesTextAloneThatItNeedNotOrCannotChange(String arguments) {
    assertThat(Binder.JACKSON_2.signature(Tools.class, "amount").toBinder(arguments))
        .isSameAs(arguments);
  }

  @Test
  void asksForAStringWhereNumbersAreRoundedOnTheirWay() {
    Dialect rounding =
        (Dialect)
            Proxy.newProxyInstance(
                Dialect.class.getClassLoader(),
                new Class<?>[] {Dialect.class},
                (proxy, method, values) ->
                    method.getName().equals("roundsNumbers")
                        ? true
                        : method.invoke(Binder.JACKSON_2, values));
    Signature signature = Signatures.of(rounding).read(Binder.method(Tools.class, "amount"));

    assertThat(signature.advertisedSchema()).contains("[\"number\",\"string\"]");
    assertThat(Binder.told(signature, "{\"v\":1234567890123.45}")).isEmpty();
    assertThat(Binder.told(signature, "{\"v\":1.2345678901234568E16}"))
        .isEqualTo("/v: a string with all its digits, as a number this long is rounded on its way");
  }
}
