package dev.toolguardrails.cli.recording;

import dev.toolguardrails.cli.json.RawJson;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a time as ISO 8601, in UTC unless it says otherwise, or as a count since 1970. */
final class Times {
  private static final Pattern COUNT = Pattern.compile("[1-9]\\d{8,18}(\\.\\d{1,9})?");
  private static final Pattern ZONED = Pattern.compile(".*T.*[Z+-].*");

  /** More seconds than this are milli-, micro- or nanoseconds. */
  private static final BigDecimal MOST_SECONDS = BigDecimal.TEN.pow(10);

  private Times() {}

  /** The time; null if the value is none, or is a stand-in such as the year 1. */
  static @Nullable Instant read(RawJson value) {
    String text = value.text();
    if (text == null) {
      return null;
    }
    if (COUNT.matcher(text).matches()) {
      BigDecimal seconds = new BigDecimal(text);
      while (seconds.compareTo(MOST_SECONDS) > 0) {
        seconds = seconds.movePointLeft(3);
      }
      return Instant.ofEpochSecond(
          seconds.longValue(), seconds.remainder(BigDecimal.ONE).movePointRight(9).longValue());
    }
    String iso = text.replace(' ', 'T');
    try {
      OffsetDateTime time = OffsetDateTime.parse(ZONED.matcher(iso).matches() ? iso : iso + "Z");
      return time.getYear() > 1970 && time.getYear() < 2200 ? time.toInstant() : null;
    } catch (DateTimeException e) {
      return null;
    }
  }
}
