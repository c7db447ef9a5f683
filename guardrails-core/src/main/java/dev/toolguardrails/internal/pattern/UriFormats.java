package dev.toolguardrails.internal.pattern;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** URIs and references by RFC 3986. {@link java.net.URI} follows its predecessor, and differs. */
final class UriFormats {
  private static final String PLAIN = "\\w.~%!$&'()*+,;=\\-";
  private static final String HOST = "(?:\\[(?<literal>[^\\]]*+)\\]|[" + PLAIN + "]*+)";
  private static final String AUTHORITY = "//(?:[" + PLAIN + ":]*+@)?" + HOST + "(?::\\d*+)?";
  private static final String PATH = "[" + PLAIN + ":@/]*+";
  private static final String QUERY = "[" + PLAIN + ":@/?]*+";

  /** Without a scheme, the first segment of the path must hold no colon. */
  private static final String SCHEME = "(?:(?<scheme>[A-Za-z][A-Za-z0-9+.-]*+):|(?![^/?#:]*+:))";

  private static final Pattern REFERENCE =
      Pattern.compile(
          SCHEME
              + ("(?:" + AUTHORITY + "(?![^/?#])|(?!//))" + PATH)
              + ("(?:\\?" + QUERY + ")?(?:#" + QUERY + ")?"));
  private static final Pattern FUTURE_ADDRESS =
      Pattern.compile("[Vv]\\p{XDigit}++\\.[\\w.~!$&'()*+,;=:-]++");
  private static final Pattern BAD_ESCAPE = Pattern.compile("%(?!\\p{XDigit}{2})");

  private UriFormats() {}

  static boolean isUri(String text) {
    Matcher reference = REFERENCE.matcher(text);
    return isValid(reference, text) && reference.start("scheme") >= 0;
  }

  static boolean isUriReference(String text) {
    return isValid(REFERENCE.matcher(text), text);
  }

  private static boolean isValid(Matcher reference, String text) {
    if (!reference.matches() || BAD_ESCAPE.matcher(text).find()) {
      return false;
    }
    String literal = reference.group("literal");
    return literal == null
        || AddressFormats.isIpv6(literal)
        || FUTURE_ADDRESS.matcher(literal).matches();
  }
}
