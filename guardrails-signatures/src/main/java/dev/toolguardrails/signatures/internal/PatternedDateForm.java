package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Location;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.MonthDay;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.stream.Stream;

/** A date or time in the pattern of its {@code @JsonFormat}. Binders move 30 February elsewhere. */
record PatternedDateForm(String pattern, DateTimeFormatter formatter) implements Form {

  static Form of(String pattern) {
    try {
      return new PatternedDateForm(pattern, DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH));
    } catch (IllegalArgumentException ofAnotherFormatter) {
      return new OpaqueForm();
    }
  }

  @Override
  public ObjectNode schema(Schemas schemas) {
    return Schemas.ofType("string").put("description", "In the pattern " + pattern);
  }

  @Override
  public JsonNode exact(JsonNode value, Location at, Faults faults) {
    if (faults.areWanted() && isUnreal(value.asText())) {
      faults.expect(at, "a real date in the pattern " + pattern);
    }
    return value;
  }

  /** Text that this formatter cannot read is left to the binder, whose locale may differ. */
  private boolean isUnreal(String text) {
    TemporalAccessor fields = formatter.parseUnresolved(text, new ParsePosition(0));
    if (fields == null
        || !fields.isSupported(ChronoField.MONTH_OF_YEAR)
        || !fields.isSupported(ChronoField.DAY_OF_MONTH)) {
      return false;
    }
    try {
      MonthDay day = MonthDay.from(fields);
      return Stream.of(ChronoField.YEAR, ChronoField.YEAR_OF_ERA)
          .anyMatch(year -> fields.isSupported(year) && !day.isValidYear(fields.get(year)));
    } catch (DateTimeException unreal) {
      return true;
    }
  }
}
