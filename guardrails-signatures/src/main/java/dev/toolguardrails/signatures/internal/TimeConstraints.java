package dev.toolguardrails.signatures.internal;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAccessor;
import java.util.Calendar;
import java.util.Date;

/** {@code @Past}, {@code @Future} and their kin, by the system's clock and time zone. */
final class TimeConstraints {
  private TimeConstraints() {}

  static Constraint of(String name, Form form) {
    int side = name.startsWith("Past") ? -1 : 1;
    boolean orNow = name.endsWith("Present");
    String words =
        "a date or time "
            + (orNow ? "that is not in the " : "in the ")
            + (side < 0 == orNow ? "future" : "past");
    Form text = form instanceof CalendarForm calendar ? calendar.text() : form;
    return Constraint.of(
        words,
        value ->
            text instanceof TextForm written
                && written
                    .probe()
                    .attempt(value)
                    .map(time -> Integer.signum(sinceNow(time)))
                    .filter(sign -> sign == side || (orNow && sign == 0))
                    .isPresent());
  }

  /** Negative for the past, and zero for the present at the value's own precision. */
  private static int sinceNow(Object time) {
    ZonedDateTime now = ZonedDateTime.now(ZoneId.systemDefault());
    if (time instanceof LocalDate date) {
      return date.compareTo(now.toLocalDate());
    } else if (time instanceof LocalDateTime moment) {
      return moment.compareTo(now.toLocalDateTime());
    } else if (time instanceof LocalTime clock) {
      return clock.compareTo(now.toLocalTime());
    } else if (time instanceof OffsetTime clock) {
      return clock.compareTo(OffsetTime.from(now));
    } else if (time instanceof Year year) {
      return year.compareTo(Year.from(now));
    } else if (time instanceof YearMonth month) {
      return month.compareTo(YearMonth.from(now));
    } else if (time instanceof MonthDay day) {
      return day.compareTo(MonthDay.from(now));
    }
    return instant(time).compareTo(now.toInstant());
  }

  private static Instant instant(Object time) {
    if (time instanceof Calendar calendar) {
      return calendar.toInstant();
    }
    return time instanceof Date date ? date.toInstant() : Instant.from((TemporalAccessor) time);
  }
}
