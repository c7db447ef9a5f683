package dev.toolguardrails.signatures.internal;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.toolguardrails.internal.json.Json;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.ConstraintValidatorFactory;
import jakarta.validation.Payload;
import jakarta.validation.Valid;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import jakarta.validation.constraints.AssertFalse;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Future;
import jakarta.validation.constraints.FutureOrPresent;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Negative;
import jakarta.validation.constraints.NegativeOrZero;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Null;
import jakarta.validation.constraints.Past;
import jakarta.validation.constraints.PastOrPresent;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.PositiveOrZero;
import jakarta.validation.constraints.Size;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.hibernate.validator.constraints.Length;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValidationTest {
  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.PARAMETER, ElementType.FIELD, ElementType.TYPE_USE})
  @jakarta.validation.Constraint(validatedBy = InStock.class)
  @interface Stocked {
    String message() default "${validatedValue} is not in stock";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};
  }

  public static class InStock implements ConstraintValidator<Stocked, String> {
    Set<String> stock = Set.of("tea");

    @Override
    public boolean isValid(String item, ConstraintValidatorContext context) {
      return item == null || stock.contains(item);
    }
  }

  interface OnUpdate {}

  record Person(@NotBlank String name, @Email @JsonProperty("e_mail") String mail) {}

  record Line(@Stocked @JsonProperty("item_name") String item) {}

  record Stay(int from, int to) {
    @AssertTrue(message = "from must not be after to")
    boolean isOrdered() {
      return from <= to;
    }
  }

  public static class Account {
    private String nick;

    @Size(min = 2)
    public String getNick() {
      return nick;
    }

    public void setNick(String value) {
      nick = value;
    }
  }

  interface Api {
    void inherited(@Size(max = 1) String v);
  }

  static class Tools implements Api {
    Tools() {
      throw new AssertionError("never to be made");
    }

    @Override
    public void inherited(String v) {}

    void person(@Valid Person v) {}

    void unvalidated(Person v) {}

    void people(@Valid List<Person> a, Map<String, @Valid Person> b) {}

    void account(@Valid Account v) {}

    void elements(
        @Size(max = 2) List<@NotBlank String> a, Map<@Size(max = 1) String, @Min(1) Integer> b) {}

    void array(@Size(max = 1) String[] v) {}

    void insisted(@NotNull @Nullable String v) {}

    void optional(Optional<@NotBlank String> a, @Nullable @Stocked String b) {}

    void grouped(@Size(max = 1, groups = OnUpdate.class) String v) {}

    void repeated(
        @Pattern(regexp = "a.*") @Pattern(regexp = ".*Z", flags = Pattern.Flag.CASE_INSENSITIVE)
            String v) {}

    void java(@Pattern(regexp = "\\p{Alpha}++\\Q.\\E") String v) {}

    void prose(@Pattern(regexp = "([a-z]|\\s)*") String v) {}

    void slow(@Pattern(regexp = "((a+)+)+\\1b") String v) {}

    void amount(
        @DecimalMin(value = "0", inclusive = false) @Digits(integer = 4, fraction = 2)
            BigDecimal v) {}

    void due(@Future LocalDate v) {}

    void item(@Stocked String v, @NotNull Thread supplied) {}

    void lines(List<@Valid Line> a, Map<String, @Valid Line> b) {}

    void stay(@Valid Stay v) {}

    void vendor(@Length(max = 2) String v) {}

    static void skipped(@Stocked String v) {}
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      textBlock =
          """
          person      | {"v":{"name":"a","e_mail":"a@example.com"}} | ''
          person      | {"v":{"name":"a","e_mail":"a"}} | /v/e_mail: an email address
          unvalidated | {"v":{"name":"a","e_mail":"a"}} | ''
          people      | {"a":[{"name":"a","e_mail":"a"}],"b":{"k":{"name":"a","e_mail":"a"}}} | /a/0/e_mail: an email address; /b/k/e_mail: an email address
          account     | {"v":{"nick":"a"}} | /v/nick: at least 2 characters
          inherited   | {"v":"ab"} | /v: at most 1 character
          elements    | {"a":["a"," ","c"],"b":{}} | /a/1: text that is not blank; /a: at most 2 items
          elements    | {"a":[],"b":{"ab":1}} | /b: each key to be at most 1 character
          elements    | {"a":[],"b":{"a":0}} | /b/a INVALID_FIELD_VALUE
          array       | {"v":["long"]} | ''
          array       | {"v":["a","b"]} | /v: at most 1 item
          insisted    | {"v":null} | /v MISSING_REQUIRED_FIELD
          optional    | {} | ''
          optional    | {"a":" "} | /a: text that is not blank
          grouped     | {"v":"ab"} | ''
          repeated    | {"v":"az"} | ''
          repeated    | {"v":"bazb"} | /v: text that matches a.* as a whole, and text that matches .*Z as a whole, in any letter case
          java        | {"v":"ab."} | ''
          java        | {"v":"ab. "} | /v: text that matches \\p{Alpha}++\\Q.\\E as a whole
          amount      | {"v":"0"} | /v: a number above 0
          amount      | {"v":1.005} | /v: a number with at most 4 digits before the point and 2 after it
          due         | {"v":"2001-01-31"} | /v: a date or time in the future
          item        | {"v":"tea"} | ''
          item        | {"v":"secret-blend"} | /v: a valid value (… is not in stock)
          lines       | {"a":[{"item_name":"tea"},{"item_name":"gin"}],"b":{"k":{"item_name":"gin"}}} | /a/1/item_name: a valid value (… is not in stock); /b/k/item_name: a valid value (… is not in stock)
          stay        | {"v":{"from":2,"to":1}} | /v: a valid value (ordered: from must not be after to)
          """)
  void enforcesConstraints(String tool, String arguments, String told) {
    for (Binder binder : Binder.values()) {
      Signature signature = binder.signature(Tools.class, tool);

      assertThat(Binder.told(signature, arguments)).as(binder.name()).isEqualTo(told);
      assertThat(signature.problems()).isEmpty();
    }
  }

  @Test
  void enforcesAProvidersOwnConstraints() {
    assertThat(told("vendor", "abc")).startsWith("/v: a valid value (");
    assertThat(told("vendor", "ab")).isEmpty();
  }

  @Test
  void aPatternTakesLongTextAndNoTextHoldsIt() {
    assertThat(told("prose", "word ".repeat(10_000))).isEmpty();
    assertThat(told("slow", "a".repeat(60))).startsWith("/v: text that matches");
  }

  @Test
  void usesTheApplicationsValidator() {
    ConstraintValidatorFactory stock =
        Validation.byDefaultProvider().configure().getDefaultConstraintValidatorFactory();
    Validator validator =
        Validation.byDefaultProvider()
            .configure()
            .constraintValidatorFactory(
                new ConstraintValidatorFactory() {
                  @Override
                  public <T extends ConstraintValidator<?, ?>> T getInstance(Class<T> type) {
                    T made = stock.getInstance(type);
                    if (made instanceof InStock injected) {
                      injected.stock = Set.of("gin");
                    }
                    return made;
                  }

                  @Override
                  public void releaseInstance(ConstraintValidator<?, ?> instance) {}
                })
            .buildValidatorFactory()
            .getValidator();
    Signatures signatures = Signatures.of(Binder.JACKSON_2).withValidator(validator);

    Signature item = signatures.read(Binder.method(Tools.class, "item"));
    assertThat(Binder.told(item, "{\"v\":\"gin\"}")).isEmpty();
    assertThat(Binder.told(item, "{\"v\":\"tea\"}"))
        .isEqualTo("/v: a valid value (… is not in stock)");
    assertThat(
            Binder.told(
                signatures.read(Binder.method(Tools.class, "due")), "{\"v\":\"2001-01-31\"}"))
        .isEqualTo("/v: a date or time in the future");
  }

  @Test
  void refusesWhatIsNoValidator() {
    assertThatThrownBy(() -> Signatures.of(Binder.JACKSON_2).withValidator("text"))
        .hasMessage("java.lang.String is not a jakarta.validation.Validator");
  }

  @Test
  void reportsConstraintsThatNothingEnforces() {
    assertThat(Binder.JACKSON_2.signature(Tools.class, "skipped").problems())
        .containsExactly(
            "These constraints need a Jakarta Validator and are not enforced: @Stocked (java.lang.IllegalArgumentException: a validator skips static methods).");
  }

  /** One field for each built-in constraint. */
  static class BuiltIn {
    public @NotBlank String textNotBlank;
    public @NotEmpty String textNotEmpty;
    public @Null String textNull;
    public @Size(min = 2, max = 3) String textSize;
    public @Pattern(regexp = "(?i)a+\\d?") String textPattern;
    public @Email String textEmail;
    public @Email(regexp = ".*b") String textEmailPattern;
    public @DecimalMax("1") String textNumber;
    public @Min(1) BigDecimal numberMin;
    public @Max(1) BigDecimal numberMax;
    public @DecimalMin(value = "0.5", inclusive = false) BigDecimal numberAbove;
    public @DecimalMax(value = "0.5", inclusive = false) BigDecimal numberBelow;
    public @Positive Double numberPositive;
    public @PositiveOrZero BigDecimal numberPositiveOrZero;
    public @Negative BigDecimal numberNegative;
    public @NegativeOrZero Double numberNegativeOrZero;
    public @Digits(integer = 2, fraction = 1) BigDecimal numberDigits;
    public @Digits(integer = 2, fraction = 1) Double numberDoubleDigits;
    public @AssertTrue Boolean flagTrue;
    public @AssertFalse Boolean flagFalse;
    public @Size(min = 2) Set<Integer> listSet;
    public @NotEmpty List<Integer> listNotEmpty;
    public @Past Instant timePast;
    public @PastOrPresent OffsetDateTime timePastOrPresent;
    public @Future Date timeFuture;
    public @FutureOrPresent ZonedDateTime timeFutureOrPresent;
  }

  @Test
  void agreesWithHibernateValidatorOnTheBuiltInConstraints() {
    Validator reference = Validation.buildDefaultValidatorFactory().getValidator();
    Signature signature = Signatures.of(Binder.JACKSON_2).readInput(BuiltIn.class);
    Random random = new Random(12);
    for (Field field : BuiltIn.class.getFields()) {
      String name = field.getName();
      Set<Boolean> verdicts = new HashSet<>();
      for (String json : values(name, random)) {
        Object value = Binder.JACKSON_2.read(field.getGenericType(), json);
        boolean valid = reference.validateValue(BuiltIn.class, name, value).isEmpty();
        Map<String, String> found =
            signature.expectations(Json.parse("{\"" + name + "\":" + json + "}"));

        assertThat(!found.containsKey("/" + name)).as("%s = %s", name, json).isEqualTo(valid);
        verdicts.add(valid);
      }
      assertThat(verdicts).as(name).hasSize(2);
    }
  }

  private static List<String> values(String field, Random random) {
    List<String> values = new ArrayList<>(List.of("null"));
    String[] pieces = {
      "a", "A", "b", "1", "@", "@", ".", "-", " ", "é", "😀", "\"", "+", "_", "\t"
    };
    switch (field.substring(0, 4)) {
      case "text" -> {
        Stream.of(
                "",
                "a@b",
                "a@[10.0.0.1]",
                "\"a b\"@c",
                "a".repeat(65) + "@b",
                "a@" + "b".repeat(64))
            .forEach(text -> values.add(Json.write(text)));
        for (int i = 0; i < 300; i++) {
          values.add(
              Json.write(
                  random
                      .ints(1 + random.nextInt(5), 0, pieces.length)
                      .mapToObj(n -> pieces[n])
                      .collect(joining())));
        }
      }
      case "numb" ->
          values.addAll(
              List.of("-1", "0", "0.0", "0.5", "0.50", "0.55", "1", "1.01", "99.9", "100", "1e2"));
      case "flag" -> values.addAll(List.of("true", "false"));
      case "list" -> values.addAll(List.of("[]", "[1]", "[1,1]", "[1,2]"));
      default ->
          values.addAll(List.of("\"2001-01-31T09:30:00Z\"", "\"2999-01-31T09:30:00+01:00\""));
    }
    return values;
  }

  private static String told(String tool, String text) {
    return Binder.told(
        Binder.JACKSON_2.signature(Tools.class, tool), Json.write(Map.of("v", text)));
  }
}
