package dev.toolguardrails.signatures.internal;

import static java.util.Objects.requireNonNull;

import java.lang.annotation.Annotation;
import java.net.IDN;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code @Pattern} and {@code @Email}. */
final class TextConstraints {
  private static final int LONGEST_LOCAL_PART = 64;
  private static final int LONGEST_DOMAIN = 255;
  private static final String ATOM = "[\\w!#$%&'*+/=?^`{|}~\\x{80}-\\x{10FFFF}-]++";
  private static final String WORD = "(?:" + ATOM + "|\"(?:[^\"\\\\\\p{Cntrl}]|\\\\[\"\\\\])++\")";
  private static final Pattern LOCAL_PART = Pattern.compile(WORD + "(?:\\." + WORD + ")*");
  private static final Pattern LABEL = Pattern.compile("(?!-)" + ATOM + "(?<!-)");
  private static final Pattern ADDRESS_LITERAL =
      Pattern.compile("\\[(?:\\d{1,3}(?:\\.\\d{1,3}){3}|IPv6:[\\p{XDigit}:.]+)]");

  private TextConstraints() {}

  static Constraint pattern(Annotation annotation) {
    JavaPattern pattern = patternOf(annotation);
    return Constraint.of("text that " + pattern.words(), value -> pattern.matches(value.asText()));
  }

  /** As with other providers, empty text passes, and so does a domain with no dot. */
  static Constraint email(Annotation annotation) {
    JavaPattern pattern = patternOf(annotation);
    boolean any = ".*".equals(Marks.attribute(annotation, "regexp"));
    return Constraint.of(
        any ? "an email address" : "an email address that " + pattern.words(),
        value -> {
          String text = value.asText();
          return (text.isEmpty() || isEmail(text)) && (any || pattern.matches(text));
        });
  }

  private static boolean isEmail(String text) {
    int at = text.lastIndexOf('@');
    if (at < 0 || at > LONGEST_LOCAL_PART || text.length() - at - 1 > LONGEST_DOMAIN) {
      return false;
    }
    String domain = text.substring(at + 1);
    return LOCAL_PART.matcher(text.substring(0, at)).matches()
        && (ADDRESS_LITERAL.matcher(domain).matches() || isDomain(domain));
  }

  private static boolean isDomain(String domain) {
    try {
      return Stream.of(domain.split("\\.", -1)).allMatch(LABEL.asMatchPredicate())
          && IDN.toASCII(domain).length() <= LONGEST_DOMAIN;
    } catch (IllegalArgumentException invalid) {
      return false;
    }
  }

  private static JavaPattern patternOf(Annotation annotation) {
    int flags = 0;
    for (Object flag : (Object[]) requireNonNull(Marks.attribute(annotation, "flags"))) {
      flags |= JavaPattern.flag(flag.toString());
    }
    return new JavaPattern(
        Pattern.compile(String.valueOf(Marks.attribute(annotation, "regexp")), flags));
  }
}
