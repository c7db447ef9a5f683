package dev.toolguardrails.internal.pattern;

import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The common values of JSON Schema's {@code format}. Every check is linear and stack-safe. */
public final class Formats {
  // java.util.regex recurses on a repeated group, so this package gives it none without a bound.
  private static final Pattern UUID =
      Pattern.compile("\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
  private static final Pattern BAD_POINTER_ESCAPE = Pattern.compile("~(?![01])");

  private static final Map<String, Format> FORMATS =
      Map.ofEntries(
          format("date-time", "2025-01-31T09:30:00Z", TimeFormats::isDateTime),
          format("date", "2025-01-31", TimeFormats::isDate),
          format("time", "09:30:00Z", TimeFormats::isTime),
          format("duration", "PT30M", TimeFormats::isDuration),
          format("email", "user@example.com", AddressFormats::isEmail),
          format("hostname", "example.com", AddressFormats::isHostname),
          format("ipv4", "192.0.2.1", AddressFormats::isIpv4),
          format("ipv6", "2001:db8::1", AddressFormats::isIpv6),
          format("uri", "https://example.com/", UriFormats::isUri),
          format("uri-reference", "https://example.com/", UriFormats::isUriReference),
          format("uuid", "00000000-0000-4000-8000-000000000000", UUID.asMatchPredicate()),
          format("json-pointer", "/example", Formats::isJsonPointer),
          format("regex", "^example$", Formats::isRegex));

  private Formats() {}

  /** Returns the thread-safe check for a format, or nothing if the format is not known. */
  public static Optional<Predicate<String>> checker(String format) {
    return Optional.ofNullable(FORMATS.get(format)).map(Format::checker);
  }

  /** Returns a valid, harmless value of a format, or nothing if the format is not known. */
  public static Optional<String> sample(String format) {
    return Optional.ofNullable(FORMATS.get(format)).map(Format::sample);
  }

  private static boolean isJsonPointer(String text) {
    return text.isEmpty() || (text.startsWith("/") && !BAD_POINTER_ESCAPE.matcher(text).find());
  }

  private static boolean isRegex(String text) {
    try {
      PatternParser.parse(text);
      return true;
    } catch (IllegalArgumentException invalid) {
      return false;
    }
  }

  private static Map.Entry<String, Format> format(
      String name, String sample, Predicate<String> checker) {
    return Map.entry(name, new Format(sample, checker));
  }

  private record Format(String sample, Predicate<String> checker) {}
}
