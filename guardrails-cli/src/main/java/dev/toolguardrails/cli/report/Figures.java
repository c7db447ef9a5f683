package dev.toolguardrails.cli.report;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Numbers and times as a report prints them, whatever the locale. */
final class Figures {
  static final String NONE = "–";

  private Figures() {}

  static String count(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  static String count(long number, String noun) {
    return count(number) + " " + noun + (number == 1 ? "" : "s");
  }

  /** Only all and none round to 100% and 0%. */
  static String percent(double share) {
    if (!Double.isFinite(share)) {
      return NONE;
    }
    double shown =
        share <= 0 || share >= 1 ? Math.min(share, 1) : Math.max(0.001, Math.min(0.999, share));
    return String.format(Locale.ROOT, "%.1f%%", 100 * shown);
  }

  static String percent(long part, long whole) {
    return percent((double) part / (double) whole);
  }

  static String time(Instant time, String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH)
        .withZone(ZoneOffset.UTC)
        .format(time);
  }

  /** A length of time in its largest whole unit. */
  static String length(Duration length) {
    if (length.toDays() > 0) {
      return count(length.toDays(), "day");
    }
    if (length.toHours() > 0) {
      return count(length.toHours(), "hour");
    }
    if (length.toMinutes() > 0) {
      return count(length.toMinutes(), "minute");
    }
    return length.toSeconds() > 0 ? count(length.toSeconds(), "second") : length.toMillis() + " ms";
  }

  /** {@code TOO_FEW_CALLS} becomes "too few calls". */
  static String words(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
