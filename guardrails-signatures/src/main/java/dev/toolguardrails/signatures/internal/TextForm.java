package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Location;
import java.io.File;
import java.net.URI;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Currency;
import java.util.Date;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TimeZone;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A JDK type that is written as text. The binder says which texts it takes. */
record TextForm(Spelling spelling, Probe probe) implements Form {
  private static final Pattern STARTS_WITH_DATE = Pattern.compile("\\d{4}-\\d{2}-\\d{2}");
  private static final Pattern WHOLE_UUID =
      Pattern.compile("\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
  private static final String MOMENT = "a real date and time with its offset";
  private static final Map<Class<?>, Spelling> SPELLINGS =
      Stream.of(
              new Spelling(char.class, "a single character", "A"),
              new Spelling(Character.class, "a single character", "A"),
              new Spelling(UUID.class, "a UUID", "00000000-0000-4000-8000-000000000000"),
              new Spelling(URI.class, "a URI", "https://example.com/"),
              new Spelling(URL.class, "a URL", "https://example.com/"),
              new Spelling(Path.class, "a path", "notes/today.txt"),
              new Spelling(File.class, "a path", "notes/today.txt"),
              new Spelling(Locale.class, "a language tag", "en-US"),
              new Spelling(Currency.class, "a currency code", "EUR"),
              new Spelling(Charset.class, "the name of a character set", "UTF-8"),
              new Spelling(Pattern.class, "a Java regular expression", "[a-z]+"),
              new Spelling(TimeZone.class, "a time zone", "Europe/Paris"),
              new Spelling(ZoneId.class, "a time zone", "Europe/Paris"),
              new Spelling(ZoneOffset.class, "an offset", "+01:00"),
              new Spelling(LocalDate.class, "a real date", "2025-01-31"),
              new Spelling(LocalTime.class, "a time of day", "09:30:00"),
              new Spelling(
                  LocalDateTime.class,
                  "a real date and time with no offset",
                  "2025-01-31T09:30:00"),
              new Spelling(Instant.class, MOMENT, "2025-01-31T09:30:00Z"),
              new Spelling(OffsetDateTime.class, MOMENT, "2025-01-31T09:30:00+01:00"),
              new Spelling(ZonedDateTime.class, MOMENT, "2025-01-31T09:30:00+01:00"),
              new Spelling(Date.class, MOMENT, "2025-01-31T09:30:00Z"),
              new Spelling(Calendar.class, MOMENT, "2025-01-31T09:30:00Z"),
              new Spelling(OffsetTime.class, "a time of day with its offset", "09:30:00+01:00"),
              new Spelling(Year.class, "a year", "2025"),
              new Spelling(YearMonth.class, "a year and month", "2025-01"),
              new Spelling(MonthDay.class, "a real month and day", "--01-31"),
              new Spelling(Duration.class, "an ISO 8601 duration", "PT1H30M"),
              new Spelling(Period.class, "an ISO 8601 period", "P1M15D"))
          .collect(Collectors.toUnmodifiableMap(Spelling::type, spelling -> spelling));

  /** How a type is written. */
  record Spelling(Class<?> type, String noun, String sample) {
    String words() {
      return noun + ", such as \"" + sample + "\"";
    }
  }

  static Optional<Spelling> spellingOf(Class<?> type) {
    return Optional.ofNullable(SPELLINGS.get(type));
  }

  @Override
  public ObjectNode schema(Schemas schemas) {
    if (!schemas.isEnforced()) {
      String words = spelling.words();
      return Schemas.ofType("string").put("description", "A" + words.substring(1));
    }
    Class<?> type = spelling.type();
    ObjectNode schema =
        type == Year.class || type == Date.class || type == Calendar.class
            ? Schemas.ofType("string", "integer")
            : Schemas.ofType("string");
    schema.putArray("examples").add(spelling.sample());
    return schema;
  }

  @Override
  public JsonNode exact(JsonNode value, Location at, Faults faults) {
    if (faults.areWanted() && !(isStrict(value.asText()) && probe.takes(value))) {
      faults.expect(at, spelling.words());
    }
    return value;
  }

  /** Where a binder would make another value of it: 1-2-3-4-5, 30 February, an unknown zone. */
  private boolean isStrict(String text) {
    Class<?> type = spelling.type();
    if (type == UUID.class) {
      return WHOLE_UUID.matcher(text).matches();
    }
    if (type == TimeZone.class) {
      return text.startsWith("GMT")
          || text.equals("UTC")
          || !TimeZone.getTimeZone(text).getID().equals("GMT");
    }
    Matcher date = STARTS_WITH_DATE.matcher(text);
    if ((type == Date.class || type == Calendar.class) && date.lookingAt()) {
      try {
        return LocalDate.parse(date.group()).toString().equals(date.group());
      } catch (DateTimeException unreal) {
        return false;
      }
    }
    return true;
  }
}
