package dev.toolguardrails.internal.pattern;

import java.time.Month;
import java.time.Year;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates, times and durations, by RFC 3339. */
final class TimeFormats {
  private static final int DATE_LENGTH = "2025-01-31".length();
  private static final int MINUTES_PER_DAY = 24 * 60;

  private static final Pattern DATE = Pattern.compile("(\\d{4})-(0[1-9]|1[0-2])-(\\d\\d)");
  private static final String CLOCK = "([01]\\d|2[0-3]):([0-5]\\d)";
  private static final Pattern TIME =
      Pattern.compile(CLOCK + ":([0-5]\\d|60)(?:\\.\\d++)?(?:[Zz]|([+-])" + CLOCK + ")");

  private static final String DAYS = "(?:\\d++Y(?:\\d++M(?:\\d++D)?)?|\\d++M(?:\\d++D)?|\\d++D)";
  private static final String HOURS = "T(?:\\d++H(?:\\d++M(?:\\d++S)?)?|\\d++M(?:\\d++S)?|\\d++S)";
  private static final Pattern DURATION =
      Pattern.compile("P(?:" + DAYS + "(?:" + HOURS + ")?|" + HOURS + "|\\d++W)");

  private TimeFormats() {}

  static boolean isDateTime(String text) {
    return text.regionMatches(true, DATE_LENGTH, "T", 0, 1)
        && isDate(text.substring(0, DATE_LENGTH))
        && isTime(text.substring(DATE_LENGTH + 1));
  }

  static boolean isDate(String text) {
    Matcher date = DATE.matcher(text);
    if (!date.matches()) {
      return false;
    }
    int day = number(date, 3);
    return day >= 1 && day <= Month.of(number(date, 2)).length(Year.isLeap(number(date, 1)));
  }

  static boolean isTime(String text) {
    Matcher time = TIME.matcher(text);
    return time.matches() && (number(time, 3) < 60 || isLastMinuteOfUtcDay(time));
  }

  static boolean isDuration(String text) {
    return DURATION.matcher(text).matches();
  }

  /** Only that minute can have a leap second. */
  private static boolean isLastMinuteOfUtcDay(Matcher time) {
    int minute = 60 * number(time, 1) + number(time, 2);
    if (time.group(4) != null) {
      int offset = 60 * number(time, 5) + number(time, 6);
      minute += time.group(4).equals("+") ? -offset : offset;
    }
    return Math.floorMod(minute, MINUTES_PER_DAY) == MINUTES_PER_DAY - 1;
  }

  private static int number(Matcher matcher, int group) {
    return Integer.parseInt(matcher.group(group));
  }
}
